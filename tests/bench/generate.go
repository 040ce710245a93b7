package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A writer makes source whose statements vary, as a person's do. It is seeded,
// and keeps every value small, so that a program's result never overflows.
type writer struct {
	strings.Builder
	random *rand.Rand
}

func newWriter() *writer { return &writer{random: rand.New(rand.NewPCG(1, 2))} }

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.Builder, format+"\n", args...) }

// fill replaces each # with a small number, and each ? with a variable.
func (w *writer) fill(template string) {
	for _, c := range template {
		switch c {
		case '#':
			fmt.Fprint(&w.Builder, 2+w.random.IntN(60))
		case '?':
			w.WriteByte("abc"[w.random.IntN(3)])
		default:
			w.WriteRune(c)
		}
	}
	w.WriteByte('\n')
}

func (w *writer) oneOf(templates []string) { w.fill(templates[w.random.IntN(len(templates))]) }

var pascalStatements = []string{
	"  ? := (? * # + ?) mod 997;",
	"  if ? > ? + # then ? := ? div # else ? := #;",
	"  table[? mod 64] := ? + #;",
	"  ? := table[(? + #) mod 64] mod 997;",
	"  for i := 0 to # do table[i] := (table[i] + ?) mod 997;",
	"  while a > # do a := a div 2;",
	"  head^.weight := (head^.weight + ?) mod 997;",
	"  note(? + #);",
	"  if ? mod 64 in [0, 1, #] then note(?);",
	"  case ? mod 3 of 0: ? := #; 1: note(?); 2: ? := head^.weight end;",
	"  if head^.next <> nil then ? := head^.next^.weight;",
	"  if total < 0 then writeln('the total is wrong at ', #:1, ': ', ?);",
}

func (w *writer) pascalHead() {
	w.line(`program generated(input, output);
type link = ^cell; cell = record weight: integer; next: link end;
var table: array [0..63] of integer; head: link; total, k: integer;
procedure note(x: integer);
begin total := (total * 31 + x) mod 100003 end;`)
}

func (w *writer) pascalTail(body string) string {
	w.line(`begin
  for k := 0 to 63 do table[k] := k;
  new(head); head^.weight := 1; head^.next := head; read(total);
  %s;
  writeln(total:1)
end.`, body)
	return w.String()
}

// routine writes procedure pN, which ends by calling the one before it.
func (w *writer) routine(n, statements int) {
	w.line("procedure p%d(a, b: integer);\nvar c, i: integer;\nbegin\n  c := total mod 997;", n)
	for range statements {
		w.oneOf(pascalStatements)
	}
	if n > 0 {
		w.line("  p%d(b, c);", n-1)
	}
	w.line("  note(a + b + c)\nend;")
}

// manyRoutines returns a Pascal program of routines of 35 lines, a statement on nearly every line.
func manyRoutines(lines int) string {
	w := newWriter()
	w.pascalHead()
	for n := range lines / 35 {
		w.routine(n, 28)
	}
	return w.pascalTail(fmt.Sprintf("p%d(1, 2)", lines/35-1))
}

func longRoutine(lines int) string {
	w := newWriter()
	w.pascalHead()
	w.routine(0, lines)
	return w.pascalTail("p0(1, 2)")
}

func wideCase(arms int) string {
	w := newWriter()
	w.pascalHead()
	w.line("procedure dispatch(code, a, b, c: integer);\nvar i: integer;\nbegin\n  case code of")
	for arm := range arms {
		fmt.Fprintf(&w.Builder, "  %d:", arm)
		w.oneOf(pascalStatements)
	}
	w.line("  end;\n  note(a + b + c)\nend;")
	return w.pascalTail(fmt.Sprintf("for k := 0 to %d do dispatch(k, k mod 997, total mod 997, 3)", arms-1))
}

var lispForms = []string{
	"  (setq ? (remainder (+ (* ? #) ?) 997))",
	"  (if (> ? #) (setq ? #) (setq ? (quotient ? #)))",
	"  (setq ? (length (list ? ? #)))",
	"  (putprop 'seen 'last (cons ? #))",
}

// manyFunctions returns a Lisp program that calls each of its functions 300 times.
func manyFunctions(count int) string {
	w := newWriter()
	w.line("(de f0 (a b c) (+ a b c))")
	for n := 1; n < count; n++ {
		w.line("(de f%d (a b c)", n)
		w.oneOf(lispForms)
		w.oneOf(lispForms)
		w.line("  (f%d b c a))", n-1)
	}
	w.line("(print (for i from (read) to 300 sum (f%d i 2 3)))", count-1)
	return w.String()
}
