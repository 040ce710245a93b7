package opt

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/irtest"
	"github.com/telos/telos/lang/internal/verify"
)

var update = flag.Bool("update", false, "rewrite the results in testdata")

type pass struct {
	run      func(m *ir.Module, f *ir.Func)
	from, to verify.Form
}

func alone(run func(*ir.Func)) func(*ir.Module, *ir.Func) {
	return func(_ *ir.Module, f *ir.Func) { run(f) }
}

var passes = map[string]pass{
	"inline":    {func(m *ir.Module, f *ir.Func) { f.Busy = true; Inline(m, fullEffort) }, verify.Written, verify.Written},
	"rare":      {func(m *ir.Module, f *ir.Func) { f.Seldom = true; Inline(m, fullEffort) }, verify.Written, verify.Written},
	"tidy":      {alone(flow.Tidy), verify.Lowered, verify.Lowered},
	"duplicate": {alone(duplicateTests), verify.Lowered, verify.Lowered},
	"separate":  {alone(func(f *ir.Func) { separateSlowPaths(f, nil, Effort{Separate: 6}) }), verify.Lowered, verify.Lowered},
	"reduce":    {alone(func(f *ir.Func) { reduce(f, nil, Effort{PeelOne: 3, PeelAll: 3}) }), verify.Lowered, verify.Reducible},
	"firstturn": {alone(func(f *ir.Func) { splitFirstTurns(f, 100) }), verify.Reducible, verify.Reducible},
	"ssa":       {alone(toSSA), verify.Reducible, verify.SSA},
	"number":    {alone(func(f *ir.Func) { number(f); removeDead(f) }), verify.SSA, verify.SSA},
	"postpone":  {alone(func(f *ir.Func) { postponeRealChecks(f); removeDead(f) }), verify.SSA, verify.SSA},
	"carry":     {alone(func(f *ir.Func) { carryFloats(f); removeDead(f) }), verify.SSA, verify.SSA},
	"tags":      {alone(repeatTagTests), verify.SSA, verify.SSA},
	"dead":      {alone(removeDead), verify.SSA, verify.SSA},
	"branches":  {alone(splitHotBranches), verify.SSA, verify.SSA},
	"bounds":    {alone(func(f *ir.Func) { shareBounds(f, 4096) }), verify.SSA, verify.SSA},
}

// Each pass has a file in testdata. A case there is a comment, some functions,
// "=>", and what the pass makes of the last of them, or "unchanged".
func TestPasses(t *testing.T) {
	const between, becomes = "----\n", "=>\n"
	for name, p := range passes {
		t.Run(name, func(t *testing.T) {
			path := "testdata/" + name + ".ir"
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			cases := strings.Split(string(text), between)
			for i, c := range cases {
				input, want, _ := strings.Cut(c, becomes)
				got := p.apply(t, input)
				if cases[i] = input + becomes + got; got != want && !*update {
					t.Errorf("%sgave\n%swant\n%s", input, got, want)
				}
			}
			if *update {
				if err := os.WriteFile(path, []byte(strings.Join(cases, between)), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func (p pass) apply(t *testing.T, input string) string {
	m := irtest.Parse(input)
	f := m.Funcs[len(m.Funcs)-1]
	flow.Order(f)
	if err := verify.Func(f, p.from); err != nil {
		t.Fatalf("%sis not fit for the pass: %v", input, err)
	}
	before := f.String()
	p.run(m, f)
	if err := verify.Func(f, p.to); err != nil {
		t.Errorf("%sgave\n%vwhere %v", input, f, err)
	}
	if f.String() == before {
		return "unchanged\n"
	}
	return f.String()
}
