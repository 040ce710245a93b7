package tools

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/telos/telos/tests/internal/suite"
)

func TestProfileIsExactAndRepeats(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"a.lisp": "(de fib (n)\n  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(print (fib 18))",
		"a.tel":  "Program a(output); Function fib(n: Integer): Integer; Begin\n  If n < 2 Then fib := n Else fib := fib(n - 1) + fib(n - 2) End;\nBegin writeln(fib(18):1) End.",
	} {
		dir := folder(t, name, text)
		plain := telos(t, dir, "", "run", "--stats", name)
		var files [2][]byte
		for i := range files {
			expect(t, telos(t, dir, "", "run", "--profile", "out", name), 0, "2584\n")
			files[i], _ = os.ReadFile(filepath.Join(dir, "out"))
		}
		if !bytes.Equal(files[0], files[1]) {
			t.Errorf("%s: two runs have different profiles", name)
		}
		p, err := profile.ParseData(files[0])
		suite.Check(t, err)
		var total, inFib int64
		for _, s := range p.Sample {
			if total += s.Value[0]; s.Location[0].Line[0].Function.Filename == name && s.Location[0].Line[0].Line <= 2 {
				inFib += s.Value[0]
			}
		}
		expect(t, plain, 0, fmt.Sprintf("fuel %d,", total))
		if inFib < total/2 {
			t.Errorf("%s: fib has %d of %d units", name, inFib, total)
		}
	}
}

func TestTime(t *testing.T) {
	t.Parallel()
	expect(t, telos(t, t.TempDir(), "(print (time (for i to 5000 sum i)))", "run", "--lang", "lisp", "-"), 0, " ms, 50", " fuel\n12502500\n")
}

func TestFailuresShowValues(t *testing.T) {
	t.Parallel()
	dir := folder(t, "a.lisp", "(de f (x y) (let ((z 1)) (+ z (g (list x y) \"s\"))))\n(de g (l s) (+ 1 (car (car l))))\n(f 1 2)",
		"escape.tel", "Program p; Escape Event found(x: Integer; s: String); Begin Escape found(3, 'a') End.",
		"suspend.tel", "Program p; Suspend Event want(x: Real); Coroutine c; Begin Suspend want(1.5) End; Begin ForStep c Do End.")
	for _, mode := range []string{"--interpret", "--eager", "--stress"} {
		expect(t, telos(t, dir, "", "run", mode, "a.lisp"), 1, "in G (a.lisp:2), with L = (1 2), S = \"s\"\n", "in F (a.lisp:1), with X = 1, Y = 2\n")
	}
	expect(t, telos(t, dir, "", "run", "escape.tel"), 1, "the escape event found(x: 3, s: 'a') has no handler")
	expect(t, telos(t, dir, "", "run", "suspend.tel"), 1, "the suspend event want(x: 1.5) occurred in a ForStep")
	expect(t, telos(t, dir, "(de f (n) (if (zerop n) (car 5) (+ 1 (f (- n 1)))))\n(f 9)\n:bt 2\n", "repl"), 0,
		"  1 F", "with N = 0\n  2 F", "with N = 1\n  and more")
	expect(t, telos(t, dir, "(de f (x) (* x 2))\n(break (f (> x 2)))\n(f 1)\n(f 3)\n(setq x 10)\n:retry\n(unbreak)\n(f 4)\n", "repl"), 0,
		"2\nF is called", "10\n20\n(F)\n8\n")
}
