package browser

import (
	"strconv"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// each writes n copies of format, with # for the number of each.
func each(n int, format string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(format, "#", strconv.Itoa(i)))
	}
	return text.String()
}

func nested(before, inside, after string, n int) string {
	return strings.Repeat(before, n) + inside + strings.Repeat(after, n)
}

// agree checks that each program ends well, and alike on both targets.
func agree(t *testing.T, programs map[string]string) {
	worker := newWorker(t)
	for name, text := range programs {
		t.Run(name, func(t *testing.T) {
			path := suite.File(t, name, text)
			want := native(t, "", "run", path)
			if want.Status != 0 {
				t.Fatalf("%.500s", want.Report)
			}
			j := job{program: object{"sources": []object{{"name": path, "text": []byte(text)}}}}
			compare(t, worker.in(t).drive(nil, j.requests()...), want)
		})
	}
}

// A worker's native stack is small, and both the compiler and the guest use it.
func TestNativeStack(t *testing.T) {
	agree(t, map[string]string{
		"wide.pas": "program p; function f(n: integer): real; var " + each(200, "v#, ") + "r: real; begin " +
			each(200, "v# := n / (# + 1); ") + "if n > 0 then r := f(n - 1); f := " + each(200, "v# + ") + "r end; begin writeln(f(5000)) end.",
		"wide.lisp": "(DE F (N) (LET (" + each(200, "(V# N)") + ") (IF (> N 0) (+ (F (SUB1 N)) V199) 0))) (PRINT (F 5000))",
		"deep.pas":  "program p; var i: integer; begin " + nested("if i = 0 then begin ", "i := "+nested("(1 + ", "i", ")", 200), " end", 100) + "; writeln(i) end.",
		"deep.lisp": "(DE F (N) " + nested("(ADD1 ", "N", ")", 900) + ") (PRINT (FOR I TO 500 SUM (F I)))",
		"deep.idea": "print(" + nested("(1 + ", "1", ")", 200) + ")",
		"late.lisp": "(DE F (N) " + nested("(ADD1 ", "N", ")", 900) + ") (DE G () (FOR I TO 500 SUM (F I)))" +
			"(DE DOWN (N) (IF (> N 0) (ADD1 (DOWN (SUB1 N))) (G))) (PRINT (DOWN 1190))",
	})
}

// A browser refuses a function with over 1,000 parameters or 50,000 locals, or a
// table of over 65,520 branches, all of which wazero allows.
func TestEngineLimits(t *testing.T) {
	agree(t, map[string]string{
		"parameters.pas": "program p; var i: integer; procedure outer(var " + each(254, "p#, ") + "n: integer); var " + each(600, "v#, ") + "w: integer;" +
			"procedure inner(var " + each(254, "q#, ") + "k: integer); begin " + each(254, "q# := p#; ") + each(600, "w := v#; ") +
			"write(k); k := k - 1; if k > 0 then inner(" + each(254, "i, ") + "k) end;" +
			"begin inner(" + each(254, "i, ") + "n) end; begin i := 2; outer(" + each(254, "i, ") + "i) end.",
		"parameters.lisp": "(DE F (" + each(1100, "P# ") + "N) (IF (= N 0) P1099 (F " + each(1100, "P# ") + "(SUB1 N)))) (PRINT (F " + each(1100, "# ") + "500))",
		"locals.pas":      "program p; procedure q(n: integer); var " + each(51000, "v#, ") + "w: integer; begin " + each(51000, "v# := n;\n") + "writeln(v50999) end; begin q(1) end.",
		"labels.pas": "program p; var i: integer; begin for i := 1 to 4 do case 17000 * i + i mod 2 * 5 of " +
			each(7000, "#0, ") + "-1: write('a'); " + each(7000, "#5, ") + "-2: write('b') end end.",
	})
}
