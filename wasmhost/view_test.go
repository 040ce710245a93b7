package wasmhost_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/view"
)

func ExampleMachine_View() {
	ctx := context.Background()
	program := must(lang.Options{Debug: true}.Compile(lang.Source{Name: "sum.lisp", Text: `(DE SUM (L)
  (IF L (+ (CAR L) (SUM (CDR L)))
    (LENGTH L)))
(SUM '(4 5))`}))
	engine := must(wasmhost.NewEngine(ctx))
	defer engine.Close(ctx)
	m := must(engine.Start(ctx, program, wasmhost.Config{Step: func(s wasmhost.Step) bool { return s.Line == 3 }}))

	fmt.Println(m.Run(ctx))
	for _, b := range must(m.View(ctx)).BasicFrames {
		for _, v := range b.Variables {
			fmt.Println(b.Name, v.Name, v.Value)
		}
	}
	// Output:
	// paused before a step
	// SUM L (4 5)
	// SUM L (5)
	// SUM L NIL
}

// viewHere pauses at the first step on the line that says HERE.
func viewHere(t *testing.T, name, text string) *view.Machine {
	t.Helper()
	line := 1 + strings.Count(text[:strings.Index(text, "HERE")], "\n")
	program, err := lang.Options{Debug: true}.Compile(lang.Source{Name: name, Text: text})
	check(t, err)
	m := owned(t)(sharedEngine().Start(t.Context(), program, wasmhost.Config{Step: func(s wasmhost.Step) bool { return s.Line == line }}))
	if err := m.Run(t.Context()); !errors.Is(err, wasmhost.ErrStep) {
		t.Fatalf("the run gave %v", err)
	}
	v, err := m.View(t.Context())
	check(t, err)
	return v
}

// spell writes variables; a star marks one in a shared cell.
func spell(variables []view.Variable) (text string) {
	for _, v := range variables {
		if text += " " + v.Name + "=" + v.Value; v.Cell != 0 {
			text += "*"
		}
	}
	return text
}

// describe writes a view, one line for each thing.
func describe(v *view.Machine) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	basics, names := map[view.ID]view.BasicFrame{}, map[view.ID]string{0: "-"}
	for _, b := range v.BasicFrames {
		basics[b.ID] = b
	}
	for _, f := range v.Frames {
		names[f.ID] = fmt.Sprint(basics[f.Basic].Name, ":", f.Line)
	}
	for _, g := range v.Globals {
		add("global%s", spell([]view.Variable{g}))
	}
	for _, f := range v.Frames {
		add("frame %s to %s+%d via %s%s%s", names[f.ID], names[f.Control], f.Omitted, names[f.Access],
			spell(basics[f.Basic].Variables), spell(f.Variables))
	}
	for _, c := range v.Closures {
		add("closure %s%s", c.Name, spell(c.Variables))
	}
	add("cells %d", len(v.Cells))
	for _, p := range v.Processes {
		add("%s %s [%s] at %s%s", p.Name, p.State, p.Detail, names[p.Frame], spell(p.Variables))
	}
	for _, c := range v.Contexts {
		add("context %d under %d, current %t, hiding %d%s", c.ID, c.Parent, c.Current, c.Hidden, spell(c.Variables))
		for _, o := range c.Objects {
			add("context %d sees %s from %d, deleted %t", c.ID, o.Value, o.From, o.Deleted)
		}
	}
	return lines
}

func wantLines(t *testing.T, v *view.Machine, want string) {
	t.Helper()
	got := describe(v)
	for line := range strings.Lines(strings.TrimSpace(want)) {
		if line = strings.TrimSpace(line); !slices.Contains(got, line) {
			t.Errorf("the view lacks %q", line)
		}
	}
	if t.Failed() {
		t.Log("it is:\n" + strings.Join(got, "\n"))
	}
}

var viewCases = []struct{ file, source, want string }{
	{"links.lisp", `(DE OUTER (X)
  (LET ((Y '(1 "two" . 3.5))) (MIDDLE (FUNCTION INNER) 2)))
(DE MIDDLE (F X) (FUNCALL F))
(DE INNER ()
  (LIST 'HERE X))
(SETQ RING (LIST 'A)) (RPLACD RING RING)
(OUTER 1)`, `
		frame INNER:5 to MIDDLE:3+0 via OUTER:2
		frame MIDDLE:3 to OUTER:2+0 via OUTER:2 F=(FUNARG INNER ‹OUTER*›) X=2
		frame OUTER:2 to TOP-LEVEL:7+0 via TOP-LEVEL:7 X=1 Y=(1 "two" . 3.5)
		global RING=(A A A A A A A A A A A A A A A A A A A A A A A …)`},

	{"processes.lisp", `(SETQ GATE (SEMAPHORE 0))
(DE WAIT-AT (S) (OBTAIN S))
(SETQ WAITER (PROCESS '(WAIT-AT GATE)))
(SETQ QUICK (PROCESS 42))
(YIELD)
(SETQ LATE (PROCESS 1))
(LIST 'HERE)`, `
		main process running [] at TOP-LEVEL:7
		process 1 waiting [for #<SEMAPHORE 1>] at WAIT-AT:2
		process 2 done [with 42] at -
		process 3 ready [] at -
		global WAITER=‹process 1›`},

	{"contexts.lisp", `(SETQ RENT 9) (SETQ SAME 1) (ASSERT '(ON A B))
(SETQ WHAT-IF (NEWCONTEXT))
(INCONTEXT WHAT-IF (SETQ RENT 5) (ERASE '(ON A ?)) (ASSERT '(ON A C))
  (LIST 'HERE))`, `
		context 1 under 0, current false, hiding 0 RENT=9 WHAT-IF=‹context 2›
		context 2 under 1, current true, hiding 0 RENT=5
		context 1 sees (ON A B) from 1, deleted false
		context 2 sees (ON A B) from 2, deleted true
		context 2 sees (ON A C) from 2, deleted false`},

	{"cells.idea", "begin new make, pair;\n" +
		"make := ' formal n; formal unused; [' n := n + 1 `, ' n `] `;\n" +
		"pair := make(1, 2); pair[1]();\n" +
		`print("HERE") end`, `
		closure make
		closure procedure n=2*
		cells 1`},

	{"values.tel", `program values;
type colour = (red, green); link = ->node; node = record n: integer; next: link end;
  row = array [1..Maxint] of integer;
var c: colour; s: set of char; w: packed array [1..2] of char; x: real; b: boolean;
  ring, gone: link; long: array [1..999] of 0..9; sized: ->row;
procedure apply(procedure p; var v: array [lo..hi: integer] of integer);
begin p end;
procedure outer(k: integer);
var unused: integer; pair: array [1..2] of integer;
  procedure inner; begin
    k := k + 1 { HERE } end;
begin pair[2] := 8; apply(inner, pair) end;
begin
  c := green; s := ['a', 'z']; w := 'ok'; x := 2; b := true; new(sized, 1..3); sized->[3] := 4;
  new(ring); ring->.next := ring; new(gone); dispose(gone); outer(7)
end.`, `
		global c=green
		global s=['a', 'z']
		global w='ok'
		global x=2.0
		global b=true
		global sized=->[0, 0, 4]
		global ring=->(n: 0, next: ->(n: 0, next: ->(n: 0, next: ->…)))
		global gone=->disposed
		global long=[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, …]
		frame inner:11 to apply:7+0 via - k=7*
		frame apply:7 to outer:12+0 via - p=‹closure 1› v=[0, 8]
		frame outer:12 to values:15+0 via - k=7* unused=0 pair=[0, 8]
		closure inner k=7*`},

	{"dynamic.tel", `program dynamic;
var s, empty: String; a: array of String; t: Table(Char, Integer);
begin s := 'ab'; s[1] := 'c'; a := [s, 'd']; t['k'] := 1;
  s := s { HERE } end.`, `
		global s='cb'
		global empty=''
		global a=['cb', 'd']
		global t=[(key: 'k', value: 1)]`},

	{"processes.tel", `program processes;
var i: integer; c: ContextRef;
Coroutine count(n: integer);
begin Suspend Step;
  n := n + 1 { HERE } end;
Overseer boss;
var a, b, fresh: ProcessRef count;
begin
  a := NewProcess count(1); fresh := NewProcess count(2);
  Continue a Until Step: b := Clone a End;
  Continue b Until EOP: End
end;
begin for i := 1 to 100 do c := CreateContext(CurrentContext); boss end.`, `
		count 1 suspended [] at count:4 n=1
		count 2 new [] at - n=2
		count 3 running [] at count:5 n=1
		frame count:5 to boss:11+0 via - n=1
		context 1 under 0, current true, hiding 77`},
}

func TestView(t *testing.T) {
	for _, c := range viewCases {
		t.Run(c.file, func(t *testing.T) { wantLines(t, viewHere(t, c.file, c.source), c.want) })
	}
}

// Compiled Lisp shows its variables without Debug, and so does a machine at its limits.
func TestViewOfDeepCompiledCode(t *testing.T) {
	m := start(t, "deep.lisp", `(DE DOWN (N) (IF (= N 0) (SPIN 'BOTTOM) (ADD1 (DOWN (SUB1 N)))))
(DE SPIN (WHERE) (PROG () L (GO L)))
(DOWN 100000)`, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 1_000_000, Memory: 12 << 20}})
	if err := m.Run(t.Context()); !errors.Is(err, wasmhost.ErrFuel) {
		t.Fatal(err)
	}
	before := m.Stats()
	v, err := m.View(t.Context())
	check(t, err)
	wantLines(t, v, `
		frame SPIN:2 to DOWN:1+0 via DOWN:1 WHERE=BOTTOM
		frame DOWN:1 to DOWN:1+99994 via DOWN:1 N=4
		frame DOWN:1 to TOP-LEVEL:3+0 via TOP-LEVEL:3 N=100000`)
	if m.Stats() != before || !m.Paused() {
		t.Errorf("viewing changed the machine from %+v to %+v", before, m.Stats())
	}
}

func TestViewBeforeRunning(t *testing.T) {
	for name, text := range map[string]string{"a.lisp": "1", "a.tel": "program a; begin end."} {
		v, err := start(t, name, text, wasmhost.Config{}).View(t.Context())
		if check(t, err); len(v.Frames)+len(v.Globals)+len(v.Closures)+len(v.Processes) > 0 {
			t.Errorf("%s: %+v", name, v)
		}
	}
}
