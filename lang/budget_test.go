package lang_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang"
)

var repeat = strings.Repeat

// numbered repeats a text, with each number from 1 to n in place of #.
func numbered(n int, text string) string {
	var all strings.Builder
	for i := 1; i <= n; i++ {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return all.String()
}

func program(declarations, body string) lang.Source {
	return lang.Source{Name: "shape.tel", Text: `program p(output);
type link = ^link;
var i, j: integer; q: link;
function f(x: integer): integer; begin if x > 0 then f := f(x - 1) end;
` + declarations + "\nbegin " + body + " end."}
}

func nestedCalls(n int) lang.Source {
	return program("", "i := "+repeat("f(i) + (", n)+"1"+repeat(")", n))
}

func capsules(instances, statements int) lang.Source {
	return program("type c = capsule(item [:=]) header v: item; d: integer end; procedure op(var s: c) end;\n"+
		numbered(instances, "r# = 0..#; k# = c(r#); ")+
		"\ncapsule c; procedure op(var s: c); begin "+numbered(statements, "s.d := s.d * # + 1; ")+"end; end;\n"+
		"var "+numbered(instances, "x#: k#; "),
		numbered(instances, "k#$op(x#); "))
}

// Each shape once took time or memory that grew as the square of n, here or in wazero.
var shapes = map[string]struct {
	n    int
	text func(n int) lang.Source
}{
	"nested calls": {100, nestedCalls},
	"nested loops": {40, func(n int) lang.Source {
		return program("var v"+numbered(n, ", v#")+": integer;", numbered(n, "for v# := 1 to 1 do ")+"write(1)")
	}},
	"rows of loops": {3, func(n int) lang.Source {
		return program("", repeat(repeat("while i < j do ", 11)+"i := f(i);", n))
	}},
	"nested withs": {50, func(n int) lang.Source {
		return program("type r = record next: ^r end; var p: ^r;", "with p^ do "+repeat("with next^ do begin write(1); ", n)+repeat("end; ", n))
	}},
	"pointers":  {240, func(n int) lang.Source { return program("", "q := q"+repeat("^", n)) }},
	"instances": {20, func(n int) lang.Source { return capsules(n, 5) }},
}

// allocated returns the bytes that compiling a source to machine code asks for.
func allocated(t *testing.T, engine wazero.Runtime, source lang.Source) uint64 {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	p, err := lang.Compile(source)
	if err == nil {
		_, err = engine.CompileModule(t.Context(), image.Of((*image.Program)(p)).Modules[1])
	}
	if err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryGrowsInStepWithSource(t *testing.T) {
	engine := wazero.NewRuntime(t.Context())
	defer engine.Close(t.Context())
	for name, s := range shapes {
		t.Run(name, func(t *testing.T) {
			small, large := allocated(t, engine, s.text(s.n)), allocated(t, engine, s.text(4*s.n))
			if large > 6*small {
				t.Errorf("four times the source takes %d bytes, up from %d", large, small)
			}
		})
	}
}

func TestPastTheBudgetIsRefusedWithAPlace(t *testing.T) {
	manyCalls := "g(" + repeat("f(i), ", 249) + "1);\n"
	for name, c := range map[string]struct {
		budget int64
		source lang.Source
		line   int
	}{
		"in the back end": {0, program("procedure g(a"+numbered(249, ", a#")+": integer); begin g(a"+repeat(", a", 249)+") end;\n"+
			"procedure busy; begin "+repeat(manyCalls, 10)+"end;", "busy"), 6},
		"in the checker": {300_000, capsules(1000, 1000), 7},
		"in lowering":    {200_000, program("procedure deep; begin q := q"+repeat("^", 9000)+" end;\nprocedure idle; begin end;", "deep"), 5},
		"before parsing": {10, nestedCalls(1), 1},
		"in Lisp":        {10, lang.Source{Name: "shape.lisp", Text: "(print (+ 1 2 3))"}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := lang.Options{Budget: c.budget}.Compile(c.source)
			fault, placed := errors.AsType[*lang.Error](err)
			if !errors.Is(err, lang.ErrBudget) || !placed || fault.File != c.source.Name || fault.Line != c.line {
				t.Fatalf("got %.200v, want a refusal on line %d", err, c.line)
			}
			if c.budget == 0 && !strings.Contains(fault.Message, "budget of 3000000 units") {
				t.Errorf("the limit is not stated: %s", fault.Message)
			}
		})
	}
}

func TestATightBudgetGivesSmallerCode(t *testing.T) {
	source := program("procedure g; begin "+numbered(20, "while i < j do i := i * # + f(j);")+" end;", "while i < j do g")
	size := func(budget int64) int {
		p, err := lang.Options{Budget: budget}.Compile(source)
		if err != nil {
			t.Fatal(err)
		}
		return len(image.Of((*image.Program)(p)).Modules[1])
	}
	if ample, tight := size(0), size(16_000); tight >= ample {
		t.Errorf("%d bytes, against %d with the usual budget", tight, ample)
	}
}

func TestTheBudgetGrowsWithTheSource(t *testing.T) {
	long := lang.Source{Name: "long.tel", Text: "program p; {" + repeat(" ", 4<<20) + "} begin end."}
	if _, err := lang.Compile(long); err != nil {
		t.Error(err)
	}
	if _, err := (lang.Options{Budget: 20_000}).Compile(nestedCalls(3)); err != nil {
		t.Errorf("a short program does not fit a small budget: %v", err)
	}
}

// A lateContext ends once it has been asked so many times. It has no channel, so only asking can notice.
type lateContext struct {
	context.Context
	asked chan struct{}
}

func (lateContext) Done() <-chan struct{} { return nil }

func (c lateContext) Err() error {
	select {
	case c.asked <- struct{}{}:
		return nil
	default:
		return context.DeadlineExceeded
	}
}

func TestEveryStageHeedsTheContext(t *testing.T) {
	source := nestedCalls(60)
	whole := lateContext{t.Context(), make(chan struct{}, 1000)}
	if _, err := (lang.Options{}).CompileContext(whole, source); err != nil || len(whole.asked) < 5 {
		t.Fatalf("the context was asked %d times, with error %v", len(whole.asked), err)
	}
	for _, patience := range []int{0, len(whole.asked) / 4, len(whole.asked) / 2} {
		ctx := lateContext{t.Context(), make(chan struct{}, patience)}
		if p, err := (lang.Options{}).CompileContext(ctx, source); p != nil || !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("after %d looks: got %v", patience, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := (lang.Options{}).CompileContext(ctx, source); err != nil {
		t.Error(err)
	}
	cancel()
	if _, err := (lang.Options{}).CompileContext(ctx, source); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
