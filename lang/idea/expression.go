package idea

import (
	"maps"
	"math/big"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
)

// The levels of precedence, loosest first.
const (
	levelOr = iota + 1
	levelAnd
	levelNot
	levelComparison
	levelSum
	levelProduct
	levelPrefix
)

var operators = map[string]struct {
	level    int
	function string
}{
	"or": {levelOr, "OR"}, "and": {levelAnd, "AND"},
	"=": {levelComparison, "EQUAL"}, "<>": {levelComparison, "EQUAL"},
	"<": {levelComparison, "LESSP"}, "<=": {levelComparison, "LEQ"},
	">": {levelComparison, "GREATERP"}, ">=": {levelComparison, "GEQ"},
	"+": {levelSum, "PLUS"}, "-": {levelSum, "DIFFERENCE"},
	"*": {levelProduct, "TIMES"}, "/": {levelProduct, "FQUOTIENT"},
	"div": {levelProduct, "IQUOTIENT"}, "mod": {levelProduct, "IMOD"},
}

// expression = binary [ ":=" expression ]
func (p *parser) expression() operand {
	left := p.binary(levelOr)
	if p.token.kind != ":=" {
		return left
	}
	sign := p.next()
	p.needPlace(left, sign)
	p.nest()
	right := p.expression()
	p.depth--
	return operand{form: assignment(sign, left, right.form)}
}

func (p *parser) needPlace(x operand, sign token) {
	if x.place == noPlace {
		p.faults.Add(sign.at, "%s needs a variable, an element v[i], or r. for a reference r", sign)
	}
}

// binary = prefix { operator prefix }, by precedence
func (p *parser) binary(level int) operand {
	depth := p.depth
	p.nest()
	left := p.prefix()
	for op := operators[p.token.kind]; op.level >= level; op = operators[p.token.kind] {
		sign := p.next()
		right := p.binary(op.level + 1)
		a, b := left.form, right.form
		if op.level <= levelAnd {
			a, b = left.condition(sign), right.condition(sign)
		}
		left = operand{form: call(sign, op.function, a, b), boolean: op.level <= levelComparison}
		if sign.kind == "<>" {
			left.form = call(sign, "NOT", left.form)
		}
		p.nest()
	}
	p.depth = depth
	return left
}

// prefix = ( "not" | "-" | "length" | "list" | "@" ) prefix | postfix
func (p *parser) prefix() operand {
	sign := p.token
	switch {
	case p.accept("not"):
		return operand{form: call(sign, "NOT", p.binary(levelNot).condition(sign)), boolean: true}
	case p.accept("-"):
		return operand{form: call(sign, "MINUS", p.binary(levelPrefix).form)}
	case p.accept("length"):
		return operand{form: call(sign, "%IDEA-LENGTH", p.binary(levelPrefix).form)}
	case p.accept("list"):
		return operand{form: call(sign, "ARRAY", p.binary(levelPrefix).form, wire.Value{}, undefined)}
	case p.accept("@"):
		x := p.binary(levelPrefix)
		p.needPlace(x, sign)
		return operand{form: reference(sign, x)}
	}
	return p.postfix()
}

// postfix = primary { "(" [ expressions ] ")" | "[" expression "]" | "." }
func (p *parser) postfix() operand {
	x := p.primary()
	for ; ; p.nest() {
		switch sign := p.token; {
		case p.accept("("):
			x = operand{form: application(sign, x.form, p.expressions(sign, ")"))}
		case p.accept("["):
			x = operand{form: call(sign, "ELT", x.form, p.expression().form), place: element}
			p.close(sign, "]")
		case p.accept("."):
			x = operand{form: call(sign, "%IDEA-FETCH", x.form), place: referent}
		default:
			return x
		}
	}
}

// expressions = [ expression { "," expression } ] closer
func (p *parser) expressions(opener token, closer string) []wire.Value {
	var forms []wire.Value
	for more := p.token.kind != closer; more; more = p.accept(",") {
		forms = append(forms, p.expression().form)
	}
	p.close(opener, closer)
	return forms
}

// primary = name | number | text | "true" | "false" | "(" expression ")" | "[" expressions "]"
// | "begin" block("end") | procedure | conditional | "while" expression "do" expression
func (p *parser) primary() operand {
	t := p.token
	switch {
	case p.accept(kindName):
		return p.name(t)
	case p.accept(kindNumber):
		return operand{form: p.number(t)}
	case p.accept(kindText):
		return operand{form: wire.OfString(t.text)}
	case p.accept("true"), p.accept("false"):
		return operand{form: wire.OfBool(t.kind == "true"), boolean: true}
	case p.accept("("):
		x := p.expression()
		p.close(t, ")")
		return x
	case p.accept("["):
		return operand{form: call(t, "%IDEA-VECTOR", p.expressions(t, "]")...)}
	case p.accept("begin"):
		return operand{form: p.block(t, "end")}
	case p.accept("'"):
		return operand{form: p.procedure(t)}
	case p.accept("if"):
		return operand{form: p.conditional(t)}
	case p.accept("while"):
		test := p.expression().condition(t)
		p.expect("do")
		return operand{form: loop(t, test, p.expression().form)}
	}
	p.fail("an expression")
	return operand{}
}

// conditional = "if" expression "then" expression [ "else" expression ]
func (p *parser) conditional(t token) wire.Value {
	test := p.expression().condition(t)
	p.expect("then")
	yes, no := p.expression().form, undefined
	if p.accept("else") {
		no = p.expression().form
	}
	return call(t, "COND", wire.OfList(test, yes), wire.OfList(wire.OfBool(true), no))
}

func (p *parser) name(t token) operand {
	switch same := p.visible[t.text]; {
	case same != nil:
		p.info.Use(t.span(), same[len(same)-1])
	case t.text == "print":
		p.info.Use(t.span(), printObject)
		return operand{form: printProcedure(t)}
	case reserved[strings.ToLower(t.text)]:
		p.faults.Add(t.at, "%s is not declared; IDEA's own words are in lower case", t.text)
	default:
		names := maps.Clone(p.visible)
		names["print"] = nil
		advice := source.Suggest(t.text, maps.Keys(names))
		if advice == "" {
			advice = "; write new " + t.text + " at the head of a block"
		}
		p.faults.Add(t.at, "%s is not declared%s", t.text, advice)
	}
	return operand{form: variable(t.text), place: name}
}

func (p *parser) number(t token) wire.Value {
	const maxDigits = 10_000
	if !strings.ContainsAny(t.text, ".eE") && len(t.text) <= maxDigits {
		n, _ := new(big.Int).SetString(t.text, 10)
		return wire.OfBig(n)
	}
	x, err := strconv.ParseFloat(t.text, 64)
	if err != nil {
		p.faults.Add(t.at, "this number is too large")
	}
	return wire.OfFloat(x)
}
