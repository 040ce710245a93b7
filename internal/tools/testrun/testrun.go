// Package testrun runs a program's tests, each in a fork of the machine that has
// run its top level, and reports as go test does.
package testrun

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// A Runner runs files of tests, and adds up what it finds.
type Runner struct {
	Engine *wasmhost.Engine
	Folder tools.Folder
	// Config is that of the top level and of each test, but for where they write.
	Config  wasmhost.Config
	Timeout time.Duration  // for each of those
	Filter  *regexp.Regexp // of the names of the tests to run
	Verbose bool
	// Coverage, if not nil, is told which lines run.
	Coverage *Coverage
	Out      io.Writer

	Passed, Failed int // a file that cannot be run counts as one failure
}

// A test is one of a file's, and the name by which Go calls it.
type test struct {
	*analysis.Object
	entry string
}

// File runs the tests of one file.
func (r *Runner) File(ctx context.Context, path string) {
	failed, passed := r.Failed, r.Passed
	coverage, err := r.run(ctx, path)
	if err != nil {
		r.Failed++
		fmt.Fprintf(r.Out, "%s\nFAIL\t%s\n", err, path)
		return
	}
	switch failed, passed = r.Failed-failed, r.Passed-passed; {
	case failed > 0:
		fmt.Fprintf(r.Out, "FAIL\t%s\t%d of %d failed%s\n", path, failed, failed+passed, coverage)
	case passed == 0:
		fmt.Fprintf(r.Out, "?   \t%s\tno tests to run\n", path)
	default:
		fmt.Fprintf(r.Out, "ok  \t%s\t%d passed%s\n", path, passed, coverage)
	}
}

func (r *Runner) run(ctx context.Context, path string) (coverage string, err error) {
	sources := r.Folder.Program(path, false)
	if sources == nil {
		return "", errors.New(path + " cannot be read")
	}
	a := r.Folder.Analyse(sources...)
	tests, entries := testsOf(a, path, r.Filter)
	options, config := r.Folder.Options.Options, r.Config
	if r.Coverage != nil {
		options.Debug, config.Step = true, r.Coverage.watch(a)
	}
	program, err := options.Compile(append(sources, entries...)...)
	if err != nil {
		return "", err
	}
	var output bytes.Buffer
	config.Stdout, config.Stderr, config.Funcs = &output, &output, Unstubbed(program)
	m, err := r.Engine.Start(ctx, program, config)
	if err != nil {
		return "", err
	}
	defer m.Close(ctx)
	if problem := r.attempt(ctx, m, func(ctx context.Context) error { return m.Run(ctx) }); problem != "" {
		return "", errors.New(output.String() + problem)
	}
	for _, t := range tests {
		if ctx.Err() != nil {
			return "", context.Cause(ctx)
		}
		r.test(ctx, m, config, t)
	}
	if r.Coverage != nil {
		coverage = r.Coverage.summary(a)
	}
	return coverage, nil
}

// Unstubbed returns a function that fails for each external, so that a test needs stubs only for those that it calls.
func Unstubbed(program *lang.Program) ffi.Funcs {
	funcs := ffi.Funcs{}
	for _, external := range image.Of((*image.Program)(program)).Externals {
		funcs[external.Name] = func(...any) (any, error) {
			return nil, errors.New("it is external, and has no stub: declare it again, with a body, in the file of tests")
		}
	}
	return funcs
}

// Find returns the program that runs one test of a file, and the function to call for it.
func Find(folder *tools.Folder, path, name string) (sources []lang.Source, entry string, err error) {
	if sources = folder.Program(path, false); sources != nil {
		a := folder.Analyse(sources...)
		if tests, entries := testsOf(a, path, regexp.MustCompile("(?i)^"+regexp.QuoteMeta(strings.ToValidUTF8(name, ""))+"$")); len(tests) > 0 {
			return append(sources, entries...), tests[0].entry, nil
		}
	}
	return nil, "", fmt.Errorf("%s has no test %s", path, name)
}

func testsOf(a *tools.Analysis, path string, filter *regexp.Regexp) (tests []test, entries []lang.Source) {
	var text strings.Builder
	for _, o := range a.Objects {
		if o.Kind != analysis.Test || o.Defined.File.Name != path || !filter.MatchString(o.Defined.Text()) {
			continue
		}
		t := test{o, "test " + o.Name}
		if a.Language == lang.TELOS {
			t.entry = "run__" + o.Name
			fmt.Fprintf(&text, "Function %s: Boolean; Begin %s; %[1]s := True End;\n", t.entry, o.Name)
		}
		tests = append(tests, t)
	}
	if text.Len() > 0 {
		entries = []lang.Source{{Name: tools.EntriesFile, Text: text.String()}}
	}
	return tests, entries
}

func (r *Runner) test(ctx context.Context, parent *wasmhost.Machine, config wasmhost.Config, t test) {
	var output bytes.Buffer
	config.Stdout, config.Stderr = &output, &output
	m, err := parent.ForkWith(ctx, config)
	problem := fmt.Sprint(err)
	if err == nil {
		defer m.Close(ctx)
		problem = r.attempt(ctx, m, func(ctx context.Context) error {
			finished, err := m.Call(ctx, t.entry)
			if err == nil && finished != true {
				err = errors.New("the program ended before the test did")
			}
			return err
		})
	}
	verdict := "PASS"
	if problem == "" {
		r.Passed++
	} else {
		verdict = "FAIL"
		r.Failed++
	}
	if problem != "" || r.Verbose {
		line, _ := t.Defined.Pos().LineColumn()
		fmt.Fprintf(r.Out, "--- %s: %s (%s:%d)\n", verdict, t.Defined.Text(), t.Defined.File.Name, line)
		for _, text := range []string{output.String(), problem} {
			for line := range strings.Lines(text) {
				fmt.Fprintln(r.Out, "   ", strings.TrimSuffix(line, "\n"))
			}
		}
	}
}

// attempt returns a report of why something failed, or "".
func (r *Runner) attempt(ctx context.Context, m *wasmhost.Machine, do func(context.Context) error) string {
	ctx, cancel := context.WithTimeoutCause(ctx, r.Timeout, fmt.Errorf("time limit reached (%s)", r.Timeout))
	defer cancel()
	err := do(ctx)
	if err == nil {
		return ""
	}
	failure, ok := errors.AsType[*wasmhost.RunError](err)
	if !ok {
		message := cmp.Or(context.Cause(ctx), err).Error()
		if failure, _ = m.Where(message); failure == nil {
			return message
		}
	}
	failure.Backtrace = slices.DeleteFunc(failure.Backtrace, func(f wasmhost.Frame) bool { return f.File == tools.EntriesFile })
	if len(failure.Backtrace) == 1 { // it is the test itself
		failure.Backtrace = nil
	}
	return failure.Report()
}
