// Package tests runs whole programs through the telos command.
package tests

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
)

func TestMain(m *testing.M) { suite.Main(m) }

var (
	update      = flag.Bool("update", false, "rewrite each program's .out file")
	stressSeed  = flag.Uint("stress-seed", 1, "the seed for when and how the stress modes collect")
	stressTimes = flag.Int64("stress-times", 5000, "about the most times that the stress modes collect in one run")
)

// A mode is another way to run a program, which must change nothing, not even its fuel.
type mode struct {
	name     string
	flags    []string
	stress   bool
	lispOnly bool
}

var modes = []mode{
	{name: "stress", stress: true},
	{name: "wazero-interpreter", flags: []string{"--wasm-interpreter"}},
	{name: "interpret", flags: []string{"--interpret"}, lispOnly: true},
	{name: "eager", flags: []string{"--eager"}, lispOnly: true},
	{name: "eager-loops", flags: []string{"--eager-loops"}, stress: true, lispOnly: true},
	{name: "eager-stress", flags: []string{"--eager"}, stress: true, lispOnly: true},
}

// TestPrograms has a subtest for each program and mode, as in
//
//	go test ./tests -run 'Programs/examples/queens/plain'
func TestPrograms(t *testing.T) {
	t.Parallel()
	for _, p := range suite.Programs(t) {
		t.Run(strings.TrimPrefix(p.Name, "tests/testdata/"), func(t *testing.T) {
			t.Parallel()
			plain := runProgram(t, p, "run", p.Path)
			if *update {
				p.Output = plain.Stdout
				suite.Write(t, filepath.Join(suite.Root(), p.Name+".out"), p.Output)
			}
			t.Run("plain", func(t *testing.T) { expectOf(t, p, plain) })
			if t.Failed() || testing.Short() {
				return
			}
			for _, m := range modes {
				if !m.lispOnly || p.Language != lang.TELOS {
					t.Run(m.name, func(t *testing.T) { m.test(t, p, plain) })
				}
			}
			if !limited(p) {
				t.Run("paused", func(t *testing.T) { testPaused(t, p, plain) })
			}
		})
	}
}

// limited reports whether p's own flags set a limit, which would stand in the way of pausing it.
func limited(p suite.Program) bool {
	return slices.ContainsFunc(p.Flags, func(f string) bool { return strings.HasPrefix(f, "--fuel") || strings.HasPrefix(f, "--timeout") })
}

func (m mode) test(t *testing.T, p suite.Program, plain outcome) {
	args := append([]string{"run", p.Path}, m.flags...)
	if m.stress {
		args = append(args, "--stress", fmt.Sprint("--stress-every=", 1 + plain.fuel / *stressTimes), fmt.Sprint("--stress-seed=", *stressSeed))
	}
	got := runProgram(t, p, args...)
	expectOf(t, p, got)
	expectSame(t, got, plain)
}

// testPaused stops the program at three places, and has a new process go on from each.
func testPaused(t *testing.T, p suite.Program, plain outcome) {
	snapshot := filepath.Join(t.TempDir(), "paused")
	pause := []string{"--snapshot", snapshot, "--fuel", fmt.Sprint(plain.fuel*3/10 + 1)}
	got := runProgram(t, p, append([]string{"run", p.Path}, pause...)...)
	p.Flags = withoutSourceFlags(p.Flags)
	for pauses := 1; got.Status == 4; pauses++ {
		if pauses == 3 {
			pause = nil
		}
		before := got.Stdout
		got = runProgram(t, p, append([]string{"resume", snapshot}, pause...)...)
		got.Stdout = before + got.Stdout
	}
	expectOf(t, p, got)
	expectSame(t, got, plain)
}

func withoutSourceFlags(flags []string) []string {
	text := regexp.MustCompile(`--strict|--interlisp|--lang[ =]\S+`).ReplaceAllString(strings.Join(flags, " "), "")
	return strings.Fields(text)
}

type outcome struct {
	suite.Result
	fuel int64
}

var statsLine = regexp.MustCompile(`time \S+, fuel (\d+), .*\n`)

// runProgram adds p's flags, in which $TMP stands for a folder that lasts as long as the test.
func runProgram(t *testing.T, p suite.Program, args ...string) outcome {
	t.Helper()
	args = append(args, "--stats")
	for _, f := range p.Flags {
		if strings.Contains(f, "$TMP") {
			f = strings.ReplaceAll(f, "$TMP", folderOf(t))
		}
		args = append(args, f)
	}
	var o outcome
	if slices.Contains(p.Flags, "--external") {
		o.Result = runAnswering(t, p.Input, args)
	} else {
		o.Result = suite.Telos(t, p.Input, args...)
	}
	if stats := statsLine.FindStringSubmatch(o.Stderr); stats != nil {
		o.fuel, _ = strconv.ParseInt(stats[1], 10, 64)
		o.Stderr = strings.Replace(o.Stderr, stats[0], "", 1)
	}
	return o
}

// folderOf returns the same new folder at each call in one test. Its name has the
// same length in every test, since handling the name takes fuel.
func folderOf(t *testing.T) string {
	parent := filepath.Dir(t.TempDir())
	folder := filepath.Join(parent, strings.Repeat("_", max(1, 160-len(parent))))
	suite.Check(t, os.MkdirAll(folder, 0o700))
	return folder
}

func expectOf(t *testing.T, p suite.Program, got outcome) {
	t.Helper()
	if got.Stdout != p.Output {
		t.Error(difference(got.Stdout, p.Output))
	}
	if (got.Status != 0) != p.Fails || strings.Contains(got.Stderr, "a bug in Telos") {
		t.Errorf("status %d, with\n%.3000s", got.Status, got.Stderr)
	}
	for line := range strings.Lines(p.Error) {
		if !strings.Contains(got.Stderr, strings.TrimSpace(line)) {
			t.Errorf("standard error lacks %q:\n%.3000s", line, got.Stderr)
		}
	}
}

func expectSame(t *testing.T, got, plain outcome) {
	t.Helper()
	// When memory runs out depends on when the collector ran.
	if got.Status != plain.Status || got.fuel != plain.fuel && plain.Status != 3 {
		t.Errorf("status %d and fuel %d, but a plain run gives %d and %d", got.Status, got.fuel, plain.Status, plain.fuel)
	}
}
