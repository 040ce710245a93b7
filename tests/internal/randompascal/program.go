// Package randompascal writes random ISO Pascal programs whose output the
// standard fixes: they end, cause no error, read no undefined value, and do not
// depend on the order in which operands are evaluated.
package randompascal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Every integer variable stays within ±limit, so that a product fits in 32 bits.
const limit = 30000

// budget is roughly the most statements that one call may run.
const budget = 3000

// A kind is one of the types that the prologue defines.
type kind string

const (
	integer kind = "integer"
	small   kind = "small"
	boolean kind = "boolean"
	char    kind = "char"
	colour  kind = "colour"
	real    kind = "real"
	bits    kind = "bits"
	letters kind = "letters"
	word    kind = "word"
	row     kind = "row"
	entry   kind = "entry"
	table   kind = "table"
)

var (
	simpleKinds = []kind{integer, integer, small, boolean, char, colour, real}
	allKinds    = slices.Concat(simpleKinds, []kind{bits, letters, word, row, entry, table})
	colours     = []string{"red", "green", "blue", "cyan", "black"}
)

const prologue = `program random(output);
type small = -20..100; colour = (red, green, blue, cyan, black);
  bits = set of 0..70; letters = set of 'a'..'z'; word = packed array [1..4] of char;
  row = array [-2..5] of integer;
  entry = record n: integer; s: small; c: char; x: real; b: bits; r: row; on: boolean end;
  table = array [colour] of entry;
var heap: ^entry;
`

// helpers print and clear each structured kind. Free Pascal cannot link some
// case statements whose selector it can fold, so same hides the selector.
const helpers = `function wrap(n, m: integer): integer; begin wrap := n mod m end;
function same(c: colour): colour; begin same := c end;
procedure showbits(b: bits); var i: integer; begin for i := 0 to 70 do if i in b then write(i:3); writeln end;
procedure showletters(l: letters); var c: char; begin for c := 'a' to 'z' do if c in l then write(c); writeln end;
procedure showrow(r: row); var i: integer; begin for i := -2 to 5 do write(r[i]:7); writeln end;
procedure showentry(e: entry); begin writeln(e.n:7, e.s:4, e.c:2, e.x:12:3, ord(e.on):2); showbits(e.b); showrow(e.r) end;
procedure showtable(t: table); var c: colour; begin for c := red to black do showentry(t[c]) end;
procedure clearrow(var r: row); var i: integer; begin for i := -2 to 5 do r[i] := i end;
procedure clearentry(var e: entry);
begin with e do begin n := 1; s := 2; c := 'c'; x := 0.5; b := [4]; clearrow(r); on := true end end;
procedure cleartable(var t: table); var c: colour; begin for c := red to black do clearentry(t[c]) end;
`

type variable struct {
	name     string
	kind     kind
	writable bool
}

type routine struct {
	name   string
	params []variable // a writable one is a var parameter
	result kind       // or ""
	cost   int
}

// A generator's fields describe the place being written.
type generator struct {
	*rand.Rand
	text      *strings.Builder
	names     *int
	variables []variable
	routines  []routine
	pure      bool // in a function, which changes only its own variables
	cost      *int
	repeats   int // how often the present statement may run in one call
	loops     int // around the present statement
	suffix    string
}

// Program returns the program for a seed.
func Program(seed uint64) string {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0)), text: &strings.Builder{}, names: new(int), cost: new(int), repeats: 1}
	g.text.WriteString(prologue)
	globals := g.declare(allKinds)
	g.text.WriteString(helpers)
	g.variables = append(slices.Clone(globals), variable{"heap^", entry, true})
	for range 8 {
		g.routines = append(g.routines, g.routine(2))
	}
	g.printf("begin\nnew(heap); clearentry(heap^);\n")
	g.clear(globals)
	for range 3 {
		for _, r := range g.routines {
			if r.result == "" {
				g.printf("%s;\n", g.call(r, 2))
			} else {
				g.show(r.result, g.call(r, 2))
			}
		}
	}
	for _, v := range g.variables {
		g.show(v.kind, v.name)
	}
	g.printf("end.\n")
	return g.text.String()
}

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(g.text, format, args...) }

func pick[T any](g *generator, list ...T) T { return list[g.IntN(len(list))] }

func (g *generator) fresh(prefix string) string {
	*g.names++
	return fmt.Sprint(prefix, *g.names)
}

func (g *generator) declare(kinds []kind) (list []variable) {
	for _, k := range kinds {
		v := variable{g.fresh("v"), k, true}
		g.printf("  %s: %s;\n", v.name, k)
		list = append(list, v)
	}
	return list
}

func (g *generator) clear(list []variable) {
	for _, v := range list {
		if v.kind == row || v.kind == entry || v.kind == table {
			g.printf("clear%s(%s);\n", v.kind, v.name)
		} else {
			g.printf("%s := %s;\n", v.name, g.literal(v.kind))
		}
	}
}

func (g *generator) show(k kind, x string) {
	switch k {
	case integer, small, char, word:
		g.printf("writeln(%s:%d);\n", x, 1+g.IntN(9))
	case boolean, colour:
		g.printf("writeln(ord(%s):1);\n", x)
	case real:
		g.printf("writeln(%s + 0.0:1:3);\n", x)
	default:
		g.printf("show%s(%s);\n", k, x)
	}
}

// routine writes a procedure or function, with routines nested up to depth within it.
func (g generator) routine(depth int) routine {
	r := routine{name: g.fresh("r")}
	g.variables, g.routines, g.cost, g.suffix = slices.Clone(g.variables), slices.Clone(g.routines), new(int), r.name
	if g.pure || g.IntN(3) == 0 {
		r.result, g.pure = pick(&g, simpleKinds...), true
		for i := range g.variables {
			g.variables[i].writable = false
		}
	}
	var sections []string
	for range 1 + g.IntN(4) {
		p := variable{g.fresh("p"), pick(&g, allKinds...), !g.pure && g.IntN(2) == 0}
		r.params, g.variables = append(r.params, p), append(g.variables, variable{p.name, p.kind, true})
		sections = append(sections, map[bool]string{true: "var "}[p.writable]+p.name+": "+string(p.kind))
	}
	if r.result == "" {
		g.printf("procedure %s(%s);\n", r.name, strings.Join(sections, "; "))
	} else {
		g.printf("function %s(%s): %s;\n", r.name, strings.Join(sections, "; "), r.result)
	}
	g.printf("label 9;\nvar i0%[1]s, i1%[1]s, i2%[1]s: integer;\n", r.name)
	locals := g.declare([]kind{integer, pick(&g, allKinds...), pick(&g, allKinds...)})
	g.variables = append(g.variables, locals...)
	for range g.IntN(depth + 1) {
		g.routines = append(g.routines, g.routine(depth-1))
	}
	g.printf("begin\n")
	g.clear(locals)
	g.statements(6, 3)
	g.printf("9:\n")
	if r.result != "" {
		g.printf("%s := %s\n", r.name, g.value(r.result, 3))
	}
	g.printf("end;\n")
	r.cost = *g.cost + 1
	return r
}

func (g *generator) statements(most, depth int) {
	for range 1 + g.IntN(most) {
		g.statement(depth)
	}
}

func (g generator) compound(depth int, head, tail string) {
	g.printf("%s begin\n", head)
	g.statements(3, depth-1)
	g.printf("%s\n", tail)
}

func (g generator) statement(depth int) {
	*g.cost += g.repeats
	choice := g.IntN(14)
	if depth == 0 {
		choice = g.IntN(7)
	}
	switch k := pick(&g, allKinds...); choice {
	case 0, 1, 2, 3:
		if target, ok := g.place(k, true, 2); ok {
			g.printf("%s := %s;\n", target, g.value(k, 3))
		}
	case 4:
		if k != table && !g.pure {
			g.show(k, g.value(k, 3))
		}
	case 5, 6:
		if r, ok := g.callable(""); ok && !g.pure {
			g.printf("%s;\n", g.call(r, 2))
		}
	case 7:
		g.compound(depth, "if "+g.value(boolean, 3)+" then", "end")
		g.compound(depth, "else", "end;")
	case 8:
		g.printf("case same(%s) of\n", g.value(colour, 2))
		order := g.Perm(len(colours))
		g.compound(depth, colours[order[0]]+", "+colours[order[1]]+":", "end;")
		g.compound(depth, colours[order[2]]+":", "end;")
		g.printf("%s, %s: end;\n", colours[order[3]], colours[order[4]])
	case 9:
		if record, ok := g.place(entry, true, 1); ok {
			g.variables = append(slices.Clone(g.variables), variable{"n", integer, true}, variable{"x", real, true}, variable{"r", row, true})
			g.compound(depth, "with "+record+" do", "end;")
		}
	case 10:
		g.printf("if %s and %s then goto 9;\n", g.value(boolean, 2), g.value(boolean, 1))
	default:
		g.loop(depth)
	}
}

func (g generator) loop(depth int) {
	i := fmt.Sprintf("i%d%s", g.loops, g.suffix)
	low, high := "wrap("+g.value(integer, 1)+", 4) - 2", "wrap("+g.value(integer, 1)+", 4)"
	g.loops++
	g.repeats *= 4
	g.variables = append(slices.Clone(g.variables), variable{i, integer, false})
	switch g.IntN(4) {
	case 0:
		g.compound(depth, fmt.Sprintf("for %s := %s to %s do", i, low, high), "end;")
	case 1:
		g.compound(depth, fmt.Sprintf("for %s := %s downto %s do", i, high, low), "end;")
	case 2:
		g.compound(depth, fmt.Sprintf("%s := %s; while (%[1]s < 3) and %[3]s do", i, low, g.value(boolean, 1)), fmt.Sprintf("%s := %[1]s + 1 end;", i))
	default:
		g.compound(depth, i+" := 0; repeat", fmt.Sprintf("end; %s := %[1]s + 1 until (%[1]s > 3) or %s;", i, g.value(boolean, 1)))
	}
}

// callable picks a routine with the given result that the budget allows.
func (g *generator) callable(result kind) (routine, bool) {
	for _, i := range g.Perm(len(g.routines)) {
		if r := g.routines[i]; r.result == result && *g.cost+r.cost*g.repeats < budget {
			*g.cost += r.cost * g.repeats
			return r, true
		}
	}
	return routine{}, false
}

func (g *generator) call(r routine, depth int) string {
	args := make([]string, len(r.params))
	for i, p := range r.params {
		if p.writable {
			args[i], _ = g.place(p.kind, true, depth)
		} else {
			args[i] = g.value(p.kind, depth)
		}
	}
	return r.name + "(" + strings.Join(args, ", ") + ")"
}
