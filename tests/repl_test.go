package tests

import (
	"bufio"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestReplOnAPipe(t *testing.T) {
	t.Parallel()
	broken := suite.File(t, "broken.lisp", "(de f () 'defined)\n(print limit)\n(print 'loaded)")
	for _, c := range []struct {
		name, input string
		args        []string
		want        []string
		status      int
	}{
		{"values", "(expt 2\n 70) \"s\"", nil, []string{"1180591620717411303424\n\"s\"\n"}, 0},
		{"repaired while loading", "(setq limit 3)\n:retry\n(f)", []string{broken}, []string{"LIMIT", "broken.lisp:2:", "3\n3\nLOADED\nDEFINED\n"}, 0},
		{"aborted while loading", ":abort\n(f)", []string{broken}, []string{"commands\nDEFINED\n"}, 0},
		{"cut short", "1 (car", nil, []string{"1\nerror: this bracket is never closed"}, 0},
		{"quit", ":help\n:quit\n(print 'unreached)", nil, []string{":quit         end the session\n"}, 0},
		{"limit", "'before (do nil)", []string{"--fuel", "1e6"}, []string{"BEFORE\n"}, 3},
	} {
		got := suite.Telos(t, c.input, append([]string{"repl"}, c.args...)...)
		for _, want := range c.want {
			if !strings.Contains(got.Stdout, want) || !strings.HasSuffix(got.Stdout, "\n") || got.Status != c.status || strings.Contains(got.Stdout, "UNREACHED") {
				t.Errorf("%s: want %q and status %d, got %v", c.name, want, c.status, got)
			}
		}
	}
}

func TestReplBreaksIntoRunningCode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	t.Parallel()
	for _, mode := range []string{"--seed=1", "--interpret"} {
		cmd := suite.Command(t, "repl", mode)
		cmd.Stdin = strings.NewReader(`(de spin (done) (print 'spinning) (until done) 'finished)
(spin nil)
(setq done t)
:retry
`)
		pipe, err := cmd.StdoutPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start telos", err)
		}
		out := bufio.NewReader(pipe)
		for line := ""; line != "SPINNING\n" && err == nil; {
			line, err = out.ReadString('\n')
		}
		suite.Check(t, cmd.Process.Signal(os.Interrupt))
		rest, _ := io.ReadAll(out)
		if err := cmd.Wait(); err != nil || !strings.HasPrefix(string(rest), "interrupted\nbreak 1 in SPIN") || !strings.HasSuffix(string(rest), "T\nFINISHED\n") {
			t.Errorf("%s: %v, after\n%s", mode, err, rest)
		}
	}
}
