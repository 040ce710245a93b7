package randompascal

import (
	"fmt"
	"strings"
)

var fields = map[kind]string{integer: "n", small: "s", char: "c", real: "x", bits: "b", row: "r", boolean: "on"}

// place writes a variable or a component of kind k. There is always one to
// read, and outside a function one to change.
func (g *generator) place(k kind, writable bool, depth int) (string, bool) {
	switch choice := g.IntN(4); {
	case choice == 0 && fields[k] != "":
		if record, ok := g.place(entry, writable, depth); ok {
			return record + "." + fields[k], true
		}
	case choice == 1 && k == integer && depth > 0:
		if array, ok := g.place(row, writable, depth-1); ok {
			return fmt.Sprintf("%s[wrap(%s, 8) - 2]", array, g.value(integer, depth-1)), true
		}
	case choice == 1 && k == entry && depth > 0:
		if array, ok := g.place(table, writable, depth-1); ok {
			return array + "[" + g.value(colour, depth-1) + "]", true
		}
	}
	for _, i := range g.Perm(len(g.variables)) {
		if v := g.variables[i]; v.kind == k && (v.writable || !writable) {
			return v.name, true
		}
	}
	return "", false
}

func (g *generator) literal(k kind) string {
	letter := func() string { return string(rune('a' + g.IntN(26))) }
	switch k {
	case integer:
		return fmt.Sprintf("(%d)", pick(g, 0, 1, -1, 2, 7, 255, 256, limit, -limit, g.IntN(2*limit)-limit))
	case small:
		return fmt.Sprintf("(%d)", g.IntN(121)-20)
	case boolean:
		return pick(g, "true", "false")
	case char:
		return "'" + letter() + "'"
	case colour:
		return pick(g, colours...)
	case real:
		return fmt.Sprintf("(%.3f)", float64(g.IntN(1600)-800)/8)
	case bits:
		return fmt.Sprintf("[%d, %d..%d]", g.IntN(20), 20+g.IntN(25), 45+g.IntN(26))
	case letters:
		return pick(g, "[]", "['"+letter()+"']", "['a', 'm'..'p']")
	case word:
		return "'" + pick(g, "ab", "zy") + letter() + letter() + "'"
	}
	x, _ := g.place(k, false, 0)
	return x
}

// forms gives the shapes of each kind's expressions. A kind in braces is an
// operand. Reals are multiples of 1/8, so that no precision can round them.
var forms = map[kind][]string{
	integer: {
		"(({integer} + {integer}) div 2)", "(({integer} - {small}) mod 29989)", "({integer} * {integer} mod 30001)",
		"({integer} * {small} div 101)", "({integer} div (abs({integer}) + 1))", "({integer} mod (abs({small}) + 1))",
		"({integer} div 8)", "({integer} mod 16)", "({integer} div (-3))", "(-{integer})", "abs({integer})", "sqr({small})",
		"{small}", "ord({char})", "ord({boolean})", "ord({colour})", "trunc({real})", "round({real} + 0.0625)", "(succ(wrap({integer}, 150)) * pred(wrap({small}, 150)))",
	},
	small: {"({integer} mod 121 - 20)", "({small} div 2)", "(ord({char}) - 97)"},
	boolean: {
		"({integer} < {integer})", "({integer} >= {small})", "({small} = {small})", "({integer} <> {integer})", "({real} <= {real})",
		"({real} > {small})", "({char} <= {char})", "({colour} > {colour})", "({word} < {word})", "({word} = {word})",
		"({boolean} and {boolean})", "({boolean} or {boolean})", "(not {boolean})", "({boolean} < {boolean})", "odd({integer})",
		"(wrap({integer}, 90) in {bits})", "({char} in {letters})", "({bits} <= {bits})", "({bits} <> {bits})", "({letters} >= {letters})",
	},
	char: {"chr(97 + {integer} mod 26)", "succ(chr(97 + {small} mod 25))"},
	real: {"({small} / 8)", "(trunc({real} * {small}) mod 1000 / 4)", "(-{real})", "abs({real})", "(trunc(({real} + {real}) * 4) / 8)", "(trunc({real} - {small}) mod 500 + 0.125)"},
	bits: {
		"({bits} + {bits})", "({bits} * {bits})", "({bits} - {bits})", "({bits} + [wrap({integer}, 71)])",
		"[wrap({integer}, 71)..wrap({small}, 71)]", "({bits} - [wrap({integer}, 200)])",
	},
	letters: {"({letters} + [{char}])", "({letters} - {letters})", "({letters} * [{char}..{char}])"},
}

// value writes an expression of kind k that is at most depth operators deep.
func (g *generator) value(k kind, depth int) string {
	switch choice := g.IntN(10); {
	case choice == 0:
		return g.literal(k)
	case choice == 1 && depth > 0:
		if r, ok := g.callable(k); ok {
			return g.call(r, depth-1)
		}
	case choice > 3 && depth > 0 && forms[k] != nil:
		var text strings.Builder
		for part := range strings.SplitSeq(pick(g, forms[k]...), "}") {
			before, operand, found := strings.Cut(part, "{")
			if text.WriteString(before); found {
				text.WriteString(g.value(kind(operand), depth-1))
			}
		}
		return text.String()
	}
	x, _ := g.place(k, false, depth)
	return x
}
