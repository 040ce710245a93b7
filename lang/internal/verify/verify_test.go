package verify

import (
	"strings"
	"testing"

	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/irtest"
)

const sound = `func sum v0:ref v1:i32[0..9] -> f64
b0:
	jump 0:f64 v1 -> b1
b1: v2:f64 v3:i32
	v4:f64 = load.f64 v0 +8 @2
	v5:f64 = add v2 v4
	v6:i32 = call less v3 1:i64
	branch v6 -> b2 b3
b2:
	jump v5 v6 -> b1
b3: cold
	return v5
`

func parse(text string) *ir.Func {
	f := irtest.Parse("func less v0:i32 v1:i64 -> i32\n" + text).Funcs[1]
	flow.Order(f)
	return f
}

func TestPrintingGivesBackTheText(t *testing.T) {
	if got := parse(sound).String(); got != sound {
		t.Errorf("got\n%s", got)
	}
	for op := range ir.Trap {
		if op.String() == "" {
			t.Errorf("the operation after %v has no name", op-1)
		}
	}
}

func TestFaultsInTheText(t *testing.T) {
	if err := Func(parse(sound), SSA); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ right, wrong, want string }{
		{"add v2 v4", "add v2 v3", "its types are fi>f"},
		{"add v2 v4", "and v2 v4", "its types are ff>f"},
		{"load.f64", "load.i64", "not i>l"},
		{"v3 1:i64", "v3 1", "not il>i"},
		{"return v5", "return v6", "not f>"},
		{"jump v5 v6", "jump v5", "not fi>"},
		{"branch v6", "branch v5", "its types are f>"},
		{"-> b2 b3", "-> b1 b3", "only a jump"},
		{"-> b2 b3", "-> b2 b3 b3", "has 3 successors"},
		{"return v5", "poll\nreturn v5", "should have been lowered"},
		{"return v5", "return v5\ntrap", "only terminator"},
		{"return v5", "v4 = neg v5\nreturn v4", "assigns v4"},
		{"return v5", "1 = move 2\nreturn v5", "a constant is assigned"},
		{"add v2 v4", "add v5 v4", "v5 is not assigned on every path"},
		{"jump v5 v6 -> b1\nb3: cold\n\treturn v5", "v7:f64 = neg v5\njump v7 v6 -> b1\nb3: cold\nreturn v7", "v7 is not assigned on every path"},
		{"jump v5 v6 -> b1", "jump -> b0", "the entry has a predecessor"},
	} {
		err := Func(parse(strings.Replace(sound, c.right, c.wrong, 1)), SSA)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: got %v, want %q", c.wrong, err, c.want)
		}
	}
}

func TestFaultsInTheGraph(t *testing.T) {
	for want, damage := range map[string]func(f *ir.Func){
		"does not list b2":            func(f *ir.Func) { f.Blocks[1].Preds = f.Blocks[1].Preds[:1] },
		"a predecessor that it has":   func(f *ir.Func) { f.Blocks[3].Preds = append(f.Blocks[3].Preds, f.Blocks[0]) },
		"leads out of the function":   func(f *ir.Func) { f.Blocks[2].Succs[0] = &ir.Block{} },
		"no earlier block leads":      func(f *ir.Func) { f.NewJump(f.Blocks[3], false) },
		"is in place 0":               func(f *ir.Func) { f.Blocks[0].ID = 2 },
		"belongs to another function": func(f *ir.Func) { f.Blocks[3].Last().Args[0] = parse(sound).Vars[5] },
	} {
		f := parse(sound)
		damage(f)
		if err := Func(f, SSA); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEachFormPromisesMore(t *testing.T) {
	const tangled = "func f v0:i32\nb0:\nbranch v0 -> b1 b2\nb1:\njump -> b2\nb2:\njump -> b1\n"
	if err := Func(parse(tangled), Lowered); err != nil {
		t.Error(err)
	}
	if Func(parse(sound), Reducible) == nil {
		t.Error("a block may have parameters too early")
	}
	tuning.VerifyIR = true
	defer func() {
		if message, _ := recover().(string); !strings.HasPrefix(message, "after reduce: the loop at b1 has another entry\nfunc f") {
			t.Errorf("got %q", message)
		}
	}()
	After("reduce", parse(tangled), Reducible)
}
