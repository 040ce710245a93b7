package tests

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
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
		{"started again", "(de head (x) (print 'began) (car x))\n(list (head 3))\n(setq x '(a b))\n:retry", nil, []string{"(A B)\nBEGAN\n(A)\n"}, 0},
		{
			"defined anew", "(de half (n . more) (list (/ n two) more))\n(half 8 'x)\n(de half (n . more) (list (/ n 2) more))\n:retry\n:bt",
			nil, []string{"HALF\n(4 (X))\n:bt works only in a break\n"}, 0,
		},
		{
			"a caller started again", "(de f (x) (car x))\n(de g (y) (f y))\n(g 1)\n:frame 2\n(setq y '(b))\n:retry",
			nil, []string{"(B)\nB\n"}, 0,
		},
		{
			"endless recursion", "(de down (n) (add1 (down n)))\n(de kept () 7)\n(down 1)\n(car 1)\n(down 2)\n(kept)", []string{"--memory", "8MiB"},
			[]string{"KEPT\nerror: out of memory", "commands\nerror: out of memory", "definitions kept\n7\n"}, 0,
		},
		{
			"endless hoard", "(setq h nil)\n(do (push h h))\n(car 1)\n:top\n(null h)", []string{"--memory", "8MiB"},
			[]string{"only 1MiB more is left", "commands\nNIL\n"}, 0,
		},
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

func TestReplSavesWhatWasDefined(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	saved := filepath.Join(folder, "work.lisp")
	loaded := suite.File(t, "loaded.lisp", "(de from-file () 1)")
	session := suite.Telos(t, `(de area (r) (* pie r r))
(df quoted (x) x)
(defmacro twice (x) (list '+ x x))
(datatype point (x (y fixp)) x _ 5)
(record pair (a . b))
(setq pie 3 limits '(1 "two" 3.5) table (hasharray) ring (list 1))
(null (nconc ring ring))
(putprop 'apple 'colour 'red)
:save 7
:save `+strconv.Quote(loaded)+`
:save `+strconv.Quote(saved), "repl", "--dir", folder, loaded)
	for _, want := range []string{"in quotes", "not granted", "read back: (SETQ TABLE", "too large: (SETQ RING", "saved 8 forms"} {
		if !strings.Contains(session.Stdout, want) {
			t.Errorf("want %q, got %v", want, session)
		}
	}
	const use = "(list (twice (area 2)) (quoted a) (fetch x of (create point)) (fetch b of limits) (getprop 'apple 'colour) (getd 'from-file))"
	if got := suite.Telos(t, use, "repl", saved); got.Stdout != "(24 A 5 (\"two\" 3.5) RED NIL)\n" {
		t.Errorf("after loading it, %v", got)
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
