package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// A start is the whole time of `telos run`, without and with cached machine code.
type start struct{ cold, warm series }

// A growth is a shape of source, compiled at a quarter of its size and whole.
type growth struct {
	name, extension string
	size            int
	text            func(size int) string
	quarter, whole  series // less the start-up of hello
}

type startUp struct {
	hello   map[string]start // by contender
	large   start
	fpc     series // compiling and linking the large program
	growths []growth
}

const largeLines = 7000

var hellos = map[string]struct{ file, text string }{
	"telos": {"hello.pas", "program hello(output);\nbegin writeln('Hello') end.\n"},
	"lisp":  {"hello.lisp", "(print 'hello)\n"},
}

// saved writes a source into the scratch folder.
func (b *bench) saved(name, text string) string {
	path := filepath.Join(b.scratch, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.fail(err)
	}
	return path
}

// started makes an entry with a cache of its own, which holds just what running primer leaves there.
func (b *bench) started(path, primer string) *entry {
	cache := filepath.Join(b.scratch, "cache-"+filepath.Base(path)+"-"+filepath.Base(primer))
	run := func(path string) job {
		return job{command: []string{b.telos, "run", path}, input: "1", env: []string{"TELOS_CACHE=" + cache}}
	}
	primed := false
	return &entry{job: run(path), before: func() error {
		if primed {
			return nil
		}
		if err := os.RemoveAll(cache); err != nil || primer == "" {
			return err
		}
		primed = primer == path
		_, err := run(primer).run()
		return err
	}}
}

func (b *bench) measureStartUp() startUp {
	s := startUp{hello: map[string]start{}}
	primers := map[string]string{}
	for _, name := range ours {
		if b.entered(name) {
			path := b.saved(hellos[name].file, hellos[name].text)
			cold, warm := b.started(path, ""), b.started(path, path)
			b.race([]*entry{cold, warm}, 2*b.rounds+1)
			s.hello[name], primers[name] = start{cold.times, warm.times}, path
		}
	}
	if b.entered("telos") {
		s.large, s.fpc = b.measureLarge(primers["telos"])
	}
	for _, g := range []growth{
		{name: "lines of Pascal in small routines", extension: ".pas", size: 2 * largeLines, text: manyRoutines},
		{name: "lines in one routine", extension: ".pas", size: 5000, text: longRoutine},
		{name: "arms of a `case`", extension: ".pas", size: 2000, text: wideCase},
		{name: "Lisp functions", extension: ".lisp", size: 10000, text: manyFunctions},
	} {
		language := map[string]string{".pas": "telos", ".lisp": "lisp"}[g.extension]
		base := s.hello[language].warm
		if base == nil {
			continue
		}
		at := func(size int) *entry {
			return b.started(b.saved(fmt.Sprint("growth", size, g.extension), g.text(size)), primers[language])
		}
		quarter, whole := at(g.size/4), at(g.size)
		if b.race([]*entry{quarter, whole}, b.rounds); quarter.err == nil && whole.err == nil {
			g.quarter, g.whole = quarter.times.less(base), whole.times.less(base)
			s.growths = append(s.growths, g)
		}
	}
	return s
}

// measureLarge times a program that is new to an installed telos, then one that it has seen.
func (b *bench) measureLarge(hello string) (start, series) {
	path := b.saved("large.pas", manyRoutines(largeLines))
	binary := filepath.Join(b.scratch, "large.exe")
	cold, warm := b.started(path, hello), b.started(path, path)
	entries, fpc := []*entry{cold, warm}, &entry{}
	if c := b.contender("fpc"); c != nil {
		fpc.job.command = []string{c.tool, "-Miso", "-O2", "-v0", "-l-", "-o" + binary, path}
		entries = append(entries, fpc)
	}
	b.race(entries, b.rounds)
	if fpc.times != nil && cold.times != nil {
		if theirs, err := (job{command: []string{binary}, input: "1"}).run(); err != nil {
			b.fail(err)
		} else if theirs.output != cold.output {
			b.fail(fmt.Errorf("the large program: we print %q and fpc %q", cold.output, theirs.output))
		}
	}
	return start{cold.times, warm.times}, fpc.times
}
