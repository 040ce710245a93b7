package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// TELOS and IDEA have no EVAL, so the debugger works out their expressions from
// the text of each value: numbers exactly, and the rest by equality of their text.

var tokenPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`[\pL_][\pL\d_]*|\d+(\.\d+)?([eE][-+]?\d{1,3})?|'([^']|'')*'|"[^"]*"|<=|>=|<>|->|\S`)
})

// levels are the binary operators, from the loosest. Unlike Pascal's, and and or bind less tightly than a comparison.
var levels = [][]string{{"or"}, {"and"}, {"=", "<>", "<", "<=", ">", ">="}, {"+", "-"}, {"*", "/", "div", "mod"}}

const (
	comparisons = 2 // their level
	maxTokens   = 1000
)

type evaluator struct {
	tokens   []string
	variable func(name string) (Value, error)
	part     func(of Value, name string) (Value, error)
	skipping bool  // the value will not be used, so a fault in it does not count
	err      error // the first
}

func evaluate(text string, variable func(string) (Value, error), part func(Value, string) (Value, error)) (Value, error) {
	e := &evaluator{tokens: tokenPattern().FindAllString(text, maxTokens+1), variable: variable, part: part}
	if len(e.tokens) > maxTokens {
		return Value{}, errors.New("the expression is too long")
	}
	v := e.binary(0)
	if len(e.tokens) > 0 {
		e.err = cmp.Or(e.err, fmt.Errorf("%s cannot stand here; an expression has variables, their parts, constants and operators", e.tokens[0]))
	}
	if v.Path == nil && e.err == nil && isName(v.Value) && !slices.Contains([]string{"true", "false", "nil"}, strings.ToLower(v.Value)) {
		e.fail("there is no variable %s here", v.Value)
	}
	return v, e.err
}

func (e *evaluator) fail(format string, args ...any) Value {
	if e.err == nil && !e.skipping {
		e.err = fmt.Errorf(format, args...)
	}
	return Value{}
}

func (e *evaluator) accept(words ...string) string {
	if len(e.tokens) == 0 || !slices.Contains(words, strings.ToLower(e.tokens[0])) {
		return ""
	}
	return strings.ToLower(e.next())
}

func (e *evaluator) next() (token string) {
	if len(e.tokens) == 0 {
		e.err = cmp.Or(e.err, errors.New("the expression is cut short"))
		return ""
	}
	token, e.tokens = e.tokens[0], e.tokens[1:]
	return token
}

func (e *evaluator) expect(closer string) {
	if e.accept(closer) == "" {
		e.err = cmp.Or(e.err, fmt.Errorf("a %s is missing", closer))
	}
}

func constant(text any) (v Value) {
	v.Value = fmt.Sprint(text)
	return v
}

func isName(s string) bool {
	return s != "" && tokenPattern().FindString(s) == s && (s[0] == '_' || s[0]|0x20 >= 'a' && s[0]|0x20 <= 'z' || s[0] >= 0x80)
}

func (e *evaluator) binary(level int) Value {
	if level == len(levels) {
		return e.operand()
	}
	if level == comparisons && e.accept("not") != "" {
		return constant(!e.truth(e.binary(level)))
	}
	x := e.binary(level + 1)
	for operator := e.accept(levels[level]...); operator != ""; operator = e.accept(levels[level]...) {
		switch {
		case level < comparisons:
			left, was := e.truth(x), e.skipping
			settled := left == (operator == "or")
			e.skipping = was || settled
			right := e.truth(e.binary(level + 1))
			x, e.skipping = constant(settled && left || !settled && right), was
		case level == comparisons:
			x = e.compare(operator, x, e.binary(level+1))
		default:
			x = e.arithmetic(operator, e.number(x), e.number(e.binary(level+1)))
		}
	}
	return x
}

func (e *evaluator) truth(v Value) bool {
	if !strings.EqualFold(v.Value, "true") && !strings.EqualFold(v.Value, "false") {
		e.fail("%s is not true or false", v.Value)
	}
	return strings.EqualFold(v.Value, "true")
}

func (e *evaluator) number(v Value) *big.Rat {
	n, ok := new(big.Rat).SetString(v.Value)
	if !ok {
		e.fail("%s is not a number, nor a variable that holds one", v.Value)
		return new(big.Rat)
	}
	return n
}

func (e *evaluator) compare(operator string, x, y Value) Value {
	var order int
	switch _, numeric := new(big.Rat).SetString(x.Value); {
	case numeric || isName(x.Value) && x.Path == nil && !isName(y.Value) && !y.Opens:
		order = e.number(x).Cmp(e.number(y))
	case strings.HasPrefix(x.Value, "'") && strings.HasPrefix(y.Value, "'"):
		order = strings.Compare(strings.TrimRight(x.Value[:len(x.Value)-1], " "), strings.TrimRight(y.Value[:len(y.Value)-1], " "))
	case operator != "=" && operator != "<>":
		return e.fail("%s and %s have no order here", x.Value, y.Value)
	case !strings.EqualFold(strings.Trim(x.Value, `"`), strings.Trim(y.Value, `"`)):
		order = 1
	}
	return constant(order == 0 && strings.Contains(operator, "=") || order < 0 && strings.Contains(operator, "<") || order > 0 && strings.Contains(operator, ">"))
}

func (e *evaluator) arithmetic(operator string, x, y *big.Rat) Value {
	switch {
	case operator == "+":
		x.Add(x, y)
	case operator == "-":
		x.Sub(x, y)
	case operator == "*":
		x.Mul(x, y)
	case y.Sign() == 0:
		return e.fail("division by zero")
	case operator == "/":
		x.Quo(x, y)
	case !x.IsInt() || !y.IsInt():
		return e.fail("%s takes integers", operator)
	case operator == "div":
		x.SetInt(new(big.Int).Quo(x.Num(), y.Num()))
	default:
		x.SetInt(new(big.Int).Mod(x.Num(), y.Num()))
	}
	if x.IsInt() {
		return constant(x.Num())
	}
	nearest, _ := x.Float64()
	return constant(nearest)
}

// operand takes a name that is no variable for a constant, such as one of an enumeration.
func (e *evaluator) operand() (v Value) {
	switch token := e.next(); {
	case token == "-":
		return e.arithmetic("-", new(big.Rat), e.number(e.operand()))
	case token == "(":
		v = e.binary(0)
		e.expect(")")
	case isName(token):
		var err error
		if v, err = e.variable(token); v.Path == nil {
			v, e.err = constant(token), cmp.Or(e.err, err)
		}
	default:
		v = constant(token)
	}
	for {
		switch e.accept(".", "[", "->", "^") {
		case ".":
			v = e.partOf(v, e.next())
		case "[":
			for more := true; more; more = e.accept(",") != "" {
				v = e.partOf(v, "["+e.binary(0).Value+"]")
			}
			e.expect("]")
		case "":
			return v
		default: // a pointer to a record or an array has that one's parts
			if target, _ := e.part(v, "->"); v.Path != nil && target.Path != nil {
				v = target
			}
		}
	}
}

func (e *evaluator) partOf(of Value, name string) Value {
	if of.Path == nil {
		return e.fail("there is no variable %s here", of.Value)
	}
	v, err := e.part(of, name)
	if e.err = cmp.Or(e.err, err); v.Path == nil {
		return e.fail("%s is %s, which has no part %s", of.Name, of.Value, name)
	}
	return v
}
