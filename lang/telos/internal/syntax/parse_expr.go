package syntax

import (
	"slices"
	"strconv"
)

// constant = simple
func (p *parser) constant() Expr { return p.constantOf(p.simple) }

// constantOf parses a constant, which under --strict is [sign] (number | qualified) | string.
func (p *parser) constantOf(expression func() Expr) Expr {
	if !p.is(identifier, intNumber, realNumber, quoted, Plus, Minus, Not, leftParen, leftBracket, kwNil) {
		p.expected("a constant")
	}
	p.inConstant = true
	defer func() { p.inConstant = false }()
	x := expression()
	plain := x
	if signed, ok := x.(*Unary); ok && signed.Op != Not {
		plain = signed.X
	}
	switch plain.(type) {
	case *Literal, *Name, *Qualified:
	default:
		p.convenience(plain.Pos(), "a constant is not an expression")
	}
	return x
}

func (p *parser) literal() Expr {
	x := &Literal{placed: p.here()}
	var err error
	switch p.token {
	case intNumber:
		x.Value, err = strconv.ParseInt(p.text, 10, 64)
	case realNumber:
		x.Value, err = strconv.ParseFloat(p.text, 64)
	case quoted:
		if x.Value = p.text; p.text == "" {
			p.convenience(x.at, "a string needs at least one character")
		}
	}
	if err != nil {
		p.fail(x.at, "this number is too large")
	}
	if p.advance(); p.is(dot) && p.previous.token == intNumber && p.previous.end == p.start {
		p.fail(x.at, "a real number needs a digit after its point")
	}
	return x
}

// qualified = name {"$" name}
func (p *parser) qualified() Expr {
	defer p.backTo(p.depth)
	at := p.here()
	var x Expr = p.name()
	for p.accept(dollar) {
		p.deeper()
		x = &Qualified{at, x, p.name()}
	}
	return x
}

// expression = simple [relation simple]
func (p *parser) expression() Expr {
	defer p.backTo(p.deeper())
	x := p.simple()
	if p.atRelation() {
		at, op := p.here(), p.token
		p.advance()
		x = &Binary{at, op, x, p.simple()}
		if p.atRelation() {
			p.fail(p.here().at, `comparisons do not chain, and bind less tightly than "and" and "or": put each in brackets`)
		}
	}
	return x
}

func (p *parser) atRelation() bool { return p.token >= Equal && p.token <= GreaterEqual || p.is(In) }

// simple = [sign] term {("+" | "-" | "or" | "xor" | "><") term}
func (p *parser) simple() Expr {
	at, sign := p.here(), p.token
	if p.accept(Plus) || p.accept(Minus) {
		return p.chain(&Unary{at, sign, p.term()}, p.term, Plus, Minus, Or, Xor, SymmetricDifference)
	}
	return p.chain(p.term(), p.term, Plus, Minus, Or, Xor, SymmetricDifference)
}

// power = factor {"**" factor}
func (p *parser) power() Expr { return p.chain(p.factor(), p.factor, Power) }

// term = power {("*" | "/" | "div" | "mod" | "and" | "shl" | "shr") power}
func (p *parser) term() Expr {
	return p.chain(p.power(), p.power, Star, Slash, Div, Mod, And, Shl, Shr)
}

func (p *parser) chain(x Expr, operand func() Expr, operators ...Token) Expr {
	defer p.backTo(p.depth)
	for slices.Contains(operators, p.operator()) {
		at, op := p.here(), p.operator()
		if op >= Shl {
			p.convenience(at.at, "there is no %s", op)
		}
		if op >= Power {
			p.advance()
		}
		p.deeper()
		p.advance()
		x = &Binary{at, op, x, operand()}
	}
	return x
}

// operator is the current token, where an operator may stand.
func (p *parser) operator() Token {
	if p.token == identifier && wordOperators[p.text] != 0 && p.nextIs(identifier, intNumber, leftParen, Not, Minus) {
		return wordOperators[p.text]
	}
	if p.is(Star) && p.nextIs(Star) && p.peek().start == p.end {
		return Power
	}
	if p.is(Greater) && p.nextIs(Less) && p.peek().start == p.end {
		return SymmetricDifference
	}
	return p.token
}

// bracket = "(" expression ")", or in a first value "(" item {("," | ";") item} [";"] ")"
func (p *parser) bracket() Expr {
	at, open := p.here(), p.lexeme
	p.advance()
	list := &Constructor{placed: at}
	for first := true; first || p.initial && (p.accept(comma) || p.accept(semicolon) && !p.is(rightParen)); first = false {
		item := &Item{}
		if p.initial && p.is(identifier) && p.nextIs(colon) {
			item.Label = p.name()
			p.advance()
		}
		item.Value, list.Items = p.expression(), append(list.Items, item)
	}
	p.closing(open, rightParen)
	if len(list.Items) == 1 && list.Items[0].Label == nil {
		return &Paren{at, list.Items[0].Value}
	}
	return list
}

// factor = literal | designator | "(" expression ")" | "not" factor | set |
// "->" constructor | ("NewProcess" | "Clone") designator
func (p *parser) factor() Expr {
	at, open := p.here(), p.lexeme
	switch {
	case p.is(intNumber, realNumber, quoted, kwNil):
		return p.literal()
	case p.is(leftParen):
		return p.bracket()
	case p.accept(Not):
		defer p.backTo(p.deeper())
		return &Unary{at, Not, p.factor()}
	case p.is(leftBracket) && p.nextIs(rightBracket):
		p.advance()
		p.advance()
		return &SetOf{placed: at}
	case p.is(leftBracket):
		return &SetOf{at, bracketed(p, leftBracket, comma, rightBracket, p.member)}
	case p.accept(arrow):
		name := p.qualified()
		if !p.is(leftObject) && p.spelling(open) == "@" && !p.strict {
			return &Address{at, p.selectors(at, name)}
		} else if !p.is(leftObject) {
			p.fail(at.at, "%s before a name starts a constructor, ->T[! … !]; there is no address operator", p.spelling(open))
		}
		c := p.constructor(at, name)
		c.Pointer = true
		return c
	case p.isPrefix("newprocess"):
		p.advance()
		return &NewProcess{at, p.designator()}
	case p.isPrefix("clone"):
		p.advance()
		return &Clone{at, p.designator()}
	case p.is(dot) && p.nextIs(intNumber, realNumber):
		p.fail(at.at, "a real number needs a digit before its point")
	case p.is(Plus, Minus):
		p.convenience(at.at, "a sign may not follow an operator: put the signed term in brackets")
		defer p.backTo(p.deeper())
		p.advance()
		return &Unary{at, open.token, p.factor()}
	case !p.is(identifier):
		p.expected("an expression")
	}
	return p.designator()
}

// member = expression [".." expression]
func (p *parser) member() Expr {
	at, x := p.here(), p.expression()
	if p.accept(dotDot) {
		return &Range{at, x, p.expression()}
	}
	return x
}

// designator = qualified [constructor] {"[" expressions "]" | "." name | "->" | arguments | "[*" handlers "*]"}
func (p *parser) designator() Expr {
	start := p.here()
	x := p.qualified()
	if p.is(leftObject, leftPattern) {
		x = p.constructor(start, x)
	}
	return p.selectors(start, x)
}

func (p *parser) selectors(start placed, x Expr) Expr {
	defer p.backTo(p.depth)
	for {
		at, open := p.here(), p.lexeme
		switch {
		case p.is(leftBracket):
			bracketed(p, leftBracket, comma, rightBracket, func() Expr {
				p.deeper()
				x = &Index{start, x, p.expression()}
				return x
			})
			continue
		case !p.inConstant && p.accept(dot):
			x = &Select{start, x, p.name()}
		case p.accept(arrow):
			x = &Deref{at, x}
		case p.is(leftParen):
			x = p.arguments(&Call{placed: start, X: x})
		case p.accept(leftHandlers):
			call, ok := x.(*Call)
			if !ok || call.Handlers != nil {
				call = &Call{placed: start, X: x}
			}
			p.deeper()
			x, call.Handlers = call, p.handlers()
			p.closing(open, rightHandlers)
		default:
			return x
		}
		p.deeper()
	}
}

// arguments = "(" argument {"," argument} [";" argument {"," argument}] ")"
func (p *parser) arguments(call *Call) *Call {
	open := p.lexeme
	p.advance()
	if p.is(rightParen) {
		p.convenience(p.here().at, "a call without arguments is written without brackets")
		p.advance()
		return call
	}
	call.Args = listOf(p, comma, p.argument)
	if p.is(semicolon) && p.closesAhead() {
		p.advance()
		call.Rest = listOf(p, comma, p.argument)
	}
	p.closing(open, rightParen)
	return call
}

// closesAhead tells a semicolon within arguments from one that ends a statement
// whose bracket was left open, by whether a bracket closes before the next
// assignment or statement.
func (p *parser) closesAhead() bool {
	const reach = 1000
	for i, open := 0, 0; i < reach; i++ {
		switch t := p.lookAhead(i).token; {
		case t == leftParen || t == leftHandlers:
			open++
		case t == rightParen || t == rightHandlers:
			if open--; open < 0 {
				return true
			}
		case t == endOfFile, open == 0 && (t == semicolon || t == Becomes || t >= kwArray && t != kwNil):
			return false
		}
	}
	return true
}

// argument = member | expression ":" expression [":" expression]
func (p *parser) argument() Expr {
	at, x := p.here(), p.member()
	if !p.accept(colon) {
		return x
	}
	w := &Width{placed: at, X: x, Width: p.expression()}
	if p.accept(colon) {
		w.Digits = p.expression()
	}
	return w
}

// constructor = "[!" [":" expression ":"] [item {"," item}] "!]" | "[?" [item {"," item}] "?]"
// item = [name ":"] expression
func (p *parser) constructor(at placed, name Expr) *Constructor {
	c, open, closer := &Constructor{placed: at, Type: name, Pattern: p.is(leftPattern)}, p.lexeme, p.token+1
	p.advance()
	if !c.Pattern && p.accept(colon) {
		c.Low = p.expressionBefore(colon)
	}
	if !p.is(closer) {
		c.Items = listOf(p, comma, func() *Item {
			item := &Item{}
			if p.is(identifier) && p.nextIs(colon) {
				item.Label = p.name()
				p.advance()
			}
			item.Value = p.expression()
			return item
		})
	}
	p.closing(open, closer)
	return c
}
