package syntax

import "strconv"

// constant = [sign] (number | qualified) | string
func (p *parser) constant() Expr {
	at, sign := p.here(), p.token
	signed := p.accept(Plus) || p.accept(Minus)
	var x Expr
	switch {
	case p.is(identifier):
		x = p.qualified()
	case p.is(intNumber, realNumber, quoted):
		x = p.literal()
	default:
		p.expected("a constant")
	}
	if p.is(Plus, Minus, Star, Slash, Div, Mod) {
		p.fail(p.here().at, notTurbo, "expressions as constants")
	}
	if signed {
		return &Unary{at, sign, x}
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

// simple = [sign] term {("+" | "-" | "or") term}
func (p *parser) simple() Expr {
	at, sign := p.here(), p.token
	if p.accept(Plus) || p.accept(Minus) {
		return p.chain(&Unary{at, sign, p.term()}, p.term, Plus, Minus, Or)
	}
	return p.chain(p.term(), p.term, Plus, Minus, Or)
}

// term = factor {("*" | "/" | "div" | "mod" | "and") factor}
func (p *parser) term() Expr { return p.chain(p.factor(), p.factor, Star, Slash, Div, Mod, And) }

func (p *parser) chain(x Expr, operand func() Expr, operators ...Token) Expr {
	defer p.backTo(p.depth)
	for p.is(operators...) {
		at, op := p.here(), p.token
		p.deeper()
		p.advance()
		x = &Binary{at, op, x, operand()}
	}
	if p.isWord("shl", "shr", "xor") && p.nextIs(identifier, intNumber, leftParen) {
		p.fail(p.here().at, notTurbo, "shl, shr and xor")
	}
	return x
}

// factor = literal | designator | "(" expression ")" | "not" factor | set |
// "->" constructor | ("NewProcess" | "Clone") designator
func (p *parser) factor() Expr {
	at, open := p.here(), p.lexeme
	switch {
	case p.is(intNumber, realNumber, quoted, kwNil):
		return p.literal()
	case p.accept(leftParen):
		x := &Paren{at, p.expression()}
		p.closing(open, rightParen)
		return x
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
		if !p.is(leftObject) {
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
	case p.is(dollar):
		p.fail(at.at, notTurbo, "hexadecimal numbers")
	case p.is(Plus, Minus):
		p.fail(at.at, "a sign may not follow an operator: put the signed term in brackets")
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
	defer p.backTo(p.depth)
	start := p.here()
	x := p.qualified()
	if p.is(leftObject, leftPattern) {
		x = p.constructor(start, x)
	}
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
		case p.accept(dot):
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
		p.fail(p.here().at, "a call without arguments is written without brackets")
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
