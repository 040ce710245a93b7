package syntax

import (
	"strings"
)

func (p *parser) atBeginX() bool {
	return p.isWord("beginx") &&
		!p.nextIs(Becomes, leftParen, leftBracket, dot, arrow, colon, comma, Equal, semicolon, kwEnd, kwElse, kwUntil)
}

func (p *parser) startsStatement(l lexeme) bool {
	switch l.token {
	case identifier, intNumber, kwBegin, kwCase, kwFor, kwGoto, kwIf, kwRepeat, kwWhile, kwWith:
		return true
	}
	return false
}

// atClause reports whether Otherwise or Except is here, and is no variable or routine.
func (p *parser) atClause() bool {
	return p.isWord("otherwise", "except") && p.startsStatement(p.peek()) || p.scanner.Free && p.isWord("except", "finally")
}

// compound = "begin" statements "end" | "BeginX" statements "Except" handlers "End"
func (p *parser) compound() Stmt {
	s, open := &Compound{placed: p.here()}, p.lexeme
	if p.atBeginX() {
		p.advance()
		s.List = p.statements()
		p.expectWord("except", "Except")
		s.Handlers = p.handlers()
	} else {
		p.expect(kwBegin)
		s.List = p.statements()
		if p.isWord("except") {
			p.report(p.here().at, "Except belongs to a statement that starts with BeginX")
			p.advance()
			s.Handlers = p.handlers()
		}
	}
	p.closing(open, kwEnd)
	return s
}

// statements = statement {";" statement}
func (p *parser) statements() []Stmt {
	var list []Stmt
	for {
		p.item(func() { list = append(list, p.statement()) })
		switch {
		case p.accept(semicolon):
		case p.atListEnd():
			return list
		case p.startsStatement(p.lexeme) && strings.Contains(p.file.Text[p.previous.end:p.start], "\n"):
			p.missing(semicolon)
		case p.is(kwElse) && p.previous.token == semicolon:
			p.report(p.file.At(p.previous.start), `a ";" may not come before "else"`)
			p.advance()
		default:
			p.item(func() { p.expected(`";" or "end"`) })
		}
	}
}

func (p *parser) atListEnd() bool {
	return p.is(kwEnd, kwUntil, endOfFile, kwProcedure, kwFunction, rightHandlers) || p.atClause() ||
		p.is(dot) && p.previous.token == kwEnd
}

// statement = [label ":"] unlabeled
func (p *parser) statement() Stmt {
	defer p.noteRegion(Statement, p.start)
	defer p.backTo(p.deeper())
	at := p.here()
	if p.is(intNumber, identifier) && p.nextIs(colon) {
		label := p.label()
		p.advance()
		return &Labeled{at, label, p.unlabeled()}
	}
	return p.unlabeled()
}

func (p *parser) unlabeled() Stmt {
	at, open := p.here(), p.lexeme
	switch {
	case p.is(kwBegin) || p.atBeginX():
		return p.compound()
	case p.accept(kwGoto):
		return &Goto{at, p.label()}
	case p.accept(kwIf):
		s := &If{placed: at, Cond: p.expressionBefore(kwThen), Then: p.statement()}
		if p.accept(kwElse) {
			s.Else = p.statement()
		}
		return s
	case p.is(kwCase) || p.isPrefix("typecase"):
		return p.caseStatement()
	case p.accept(kwWhile):
		return &While{at, p.expressionBefore(kwDo), p.statement()}
	case p.accept(kwRepeat):
		list := p.statements()
		p.closing(open, kwUntil)
		return &Repeat{at, list, p.expression()}
	case p.accept(kwFor):
		return p.forStatement(at)
	case p.accept(kwWith):
		return p.with()
	case p.isPrefix("escape", "signal", "suspend", "continue", "forstep", "incontext"):
		return p.controlStatement()
	case p.scanner.Free && p.acceptWord("try"):
		return p.tryStatement(at, open)
	case p.scanner.Free && p.acceptWord("raise"):
		if !p.is(identifier) || p.atClause() {
			return &Raise{placed: at}
		}
		return &Raise{at, p.designator()}
	case p.isWord("try") && p.startsStatement(p.peek()) && !p.nextIsWord("otherwise", "except"):
		p.abandon("try belongs to Free Pascal's dialect: add uses SysUtils, or write BeginX … Except")
	case p.is(intNumber):
		p.fail(at.at, `a statement cannot start with a number, unless it is a label and ":" follows`)
	case !p.is(identifier) || p.atClause():
		return &Compound{placed: at}
	}
	x := p.designator()
	if p.accept(Becomes) {
		return &Assign{placed: at, Target: x, Value: p.expression()}
	}
	if op := p.token; p.is(Plus, Minus, Star, Slash) && p.nextIs(Equal) && p.peek().start == p.end {
		p.convenience(p.here().at, `assignment is written ":="`)
		p.advance()
		p.advance()
		return &Assign{at, x, p.expression(), op}
	}
	if p.is(Equal) {
		p.fail(p.here().at, `assignment is written ":="`)
	}
	if name, ok := x.(*Name); ok && !p.is(semicolon, kwElse) && !p.atListEnd() {
		p.misspeltWord(name)
	}
	return &CallStmt{at, x}
}

func (p *parser) expressionBefore(t Token) Expr {
	x := p.expression()
	if p.is(Becomes) {
		p.fail(p.here().at, `equality is written "="`)
	}
	p.expect(t)
	return x
}

// controlStatement = kind call | "Continue" x "Until" handlers "End" | ("ForStep" | "Incontext") x "do" statement
func (p *parser) controlStatement() Stmt {
	at, open := p.here(), p.lexeme
	p.advance()
	switch open.text {
	case "continue":
		s := &Continue{at, p.expressionBefore(kwUntil), p.handlers()}
		p.closing(open, kwEnd)
		return s
	case "forstep":
		return &ForStep{at, p.expressionBefore(kwDo), p.statement()}
	case "incontext":
		return &Incontext{at, p.expressionBefore(kwDo), p.statement()}
	}
	return &Cause{at, open.text, p.designator()}
}

// caseStatement = ("case" | "Typecase") x "of" arm {";" arm} [";"] ["Otherwise" statement] "end"
func (p *parser) caseStatement() Stmt {
	s, open := &Case{placed: p.here(), OnType: !p.is(kwCase)}, p.lexeme
	p.advance()
	s.X = p.expressionBefore(kwOf)
	atOtherwise := func() bool { return p.isWord("otherwise") && !p.nextIs(colon, comma) || p.is(kwElse) }
	for first := true; first || p.separator() && !p.is(kwEnd); first = false {
		if atOtherwise() {
			break
		}
		p.item(func() {
			arm := &Arm{Labels: listOf(p, comma, p.caseLabel)}
			p.expect(colon)
			arm.Body = p.statement()
			s.Arms = append(s.Arms, arm)
		})
		if p.is(identifier, intNumber, quoted) && !atOtherwise() {
			p.missing(semicolon)
			p.imply(semicolon)
		}
	}
	if at := p.here(); atOtherwise() {
		if p.is(kwElse) {
			p.convenience(at.at, "the last arm of a case statement is Otherwise, not else")
		}
		p.advance()
		s.Otherwise = &Compound{placed: at, List: p.statements()}
	}
	p.closing(open, kwEnd)
	return s
}

func (p *parser) caseLabel() Expr {
	x := p.constant()
	if p.is(dotDot) {
		p.convenience(p.here().at, "a case label is not a range")
		p.advance()
		return &Range{placed{x.Pos()}, x, p.constant()}
	}
	return x
}

// forStatement = name (":=" x ("to" | "downto") x | "in" x) "do" statement
func (p *parser) forStatement(at placed) Stmt {
	s := &For{placed: at, Var: p.name()}
	if p.is(dot, leftBracket, arrow) {
		p.fail(s.Var.at, "a control variable must be an entire variable")
	}
	if p.is(In) {
		p.convenience(p.here().at, "a for statement counts from one value to another")
		p.advance()
		return &ForIn{at, s.Var, p.expressionBefore(kwDo), p.statement()}
	}
	p.expect(Becomes)
	s.From = p.expression()
	if s.Down = p.accept(kwDownto); !s.Down && !p.accept(kwTo) {
		p.expected(`"to" or "downto"`)
	}
	s.To = p.expressionBefore(kwDo)
	s.Body = p.statement()
	return s
}

// tryStatement = "try" statements ("finally" statements | "except" ({on ";"} ["else" statements] | statements)) "end"
// on = "on" [name ":"] name "do" statement
func (p *parser) tryStatement(at placed, open lexeme) Stmt {
	list := func() Stmt { return &Compound{placed: p.here(), List: p.statements()} }
	s := &Try{placed: at, Body: list()}
	if p.acceptWord("finally") {
		s.Finally = list()
		p.closing(open, kwEnd)
		return s
	}
	p.expectWord("except", "except")
	for p.isPrefix("on") {
		p.advance()
		on := &On{Class: p.name()}
		if p.accept(colon) {
			on.Var, on.Class = on.Class, p.name()
		}
		p.expect(kwDo)
		on.Body, s.On = p.statement(), append(s.On, on)
		p.accept(semicolon)
	}
	if s.On == nil || p.accept(kwElse) {
		s.Except = list()
	}
	p.closing(open, kwEnd)
	return s
}

// with = designator [":" name] ("," with | "do" statement)
func (p *parser) with() Stmt {
	defer p.backTo(p.deeper())
	s := &With{placed: p.here(), X: p.designator()}
	if p.accept(colon) {
		s.Type = p.qualified()
	}
	if p.accept(comma) {
		s.Body = p.with()
	} else {
		p.expect(kwDo)
		s.Body = p.statement()
	}
	return s
}

// handlers = handler {";" handler} [";"]
// handler = qualified ":" statement | team [arguments]
func (p *parser) handlers() []*Handler {
	var list []*Handler
	for first := true; first || p.accept(semicolon) && !p.is(kwEnd, rightHandlers); first = false {
		p.item(func() {
			h := &Handler{Event: p.designator()}
			if p.accept(colon) {
				h.Body = p.statement()
			}
			list = append(list, h)
		})
		if p.is(identifier) {
			p.missing(semicolon)
			p.imply(semicolon)
		}
	}
	return list
}
