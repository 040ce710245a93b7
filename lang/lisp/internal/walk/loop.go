package walk

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/lisptext"
	"github.com/telos/telos/internal/sexpr"
)

// A clause is one word of a loop and its operands.
type clause struct {
	word     string
	operands []*node
}

func isArrow(n *node) bool { return n.Symbol() == "_" || n.Symbol() == "←" }

// clausesOf divides a loop. What comes just after a word is an operand, though it may be spelt like one.
func clausesOf(loop *node) (clauses []clause) {
	for i, item := range loop.Items {
		word := lisptext.LoopWord(item)
		if last := len(clauses) - 1; i > 0 && (word == "" || len(clauses[last].operands) == 0 || isArrow(loop.Items[i-1])) {
			clauses[last].operands = append(clauses[last].operands, item)
		} else {
			clauses = append(clauses, clause{word: word})
		}
	}
	return clauses
}

// loop walks the ranges and first values, which see the bindings outside, and then binds the variables for the rest.
func (w *walker) loop(n *node) {
	var variables, inside []*node
	for _, c := range clausesOf(n) {
		operands := c.operands
		old := len(operands) > 0 && strings.ToUpper(operands[0].Symbol()) == "OLD"
		if old {
			operands = operands[1:]
		}
		switch c.word {
		case "FOR", "FIND", "AS", "BIND":
			if old && len(operands) > 0 {
				w.guess(operands[:1])
				operands = operands[1:]
			}
			variables = append(variables, w.loopVariables(operands)...)
		case "IN", "ON", "FROM", "TO", "OUTOF":
			if len(operands) > 1 && !w.saved {
				w.warn(operands[1], "%s takes one form, so a word such as DO must come before %s", c.word, w.text(operands[1]))
				operands = operands[:1]
			}
			w.forms(operands)
		default:
			inside = append(inside, operands...)
		}
	}
	defer w.restore(w.scope)
	for _, name := range variables {
		w.bind(name, n)
	}
	w.forms(inside)
}

// loopVariables takes x, x _ value, (x _ value), (x value) and lists of names, and walks the values.
func (w *walker) loopVariables(items []*node) (names []*node) {
	for i := 0; i < len(items); i++ {
		switch item := items[i]; {
		case isArrow(item):
			if i++; i < len(items) {
				w.form(items[i])
			}
		case item.Token != sexpr.Open:
			names = append(names, item)
		case len(item.Items) == 2 && !slices.ContainsFunc(item.Items, isArrow) && (item.Items[1].Symbol() == "" || isConstant(item.Items[1].Word)):
			w.form(item.Items[1])
			names = append(names, item.Items[0])
		default:
			names = append(names, w.loopVariables(item.Items)...)
		}
	}
	return names
}
