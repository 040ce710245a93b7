package syntax

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/types"
)

// routine = heading [";" (directive | block)] | "Capsule" name [";"] block "End"
func (p *parser) routine(b *Block, within blockKind) {
	at, open := p.here(), p.lexeme
	if p.acceptWord("capsule") {
		if within.headings {
			p.fail(at.at, "%s has only headings: a capsule's body goes among the routines", within.name)
		}
		body := &CapsuleBody{placed: at, Name: p.name()}
		p.accept(semicolon)
		body.Block = p.block(capsuleBlock)
		p.closing(open, kwEnd)
		b.Decls = append(b.Decls, body)
		return
	}
	d := &RoutineDecl{placed: at}
	if p.try(func() { d.Heading = p.heading(true) }) {
		b.Decls = append(b.Decls, d)
	} else {
		p.skipHeading(open.start)
		p.lose(b, within, p.lostSince(open.start))
		d.Heading = &Heading{Kind: routineKinds[open.text]}
	}
	if within.headings {
		if p.is(semicolon) && p.nextIsWord("external") {
			p.advance()
			d.Directive = p.name()
		}
		return
	}
	p.terminator()
	for p.isWord(hints...) && p.nextIs(semicolon) {
		p.convenience(p.here().at, "%s is not a directive", p.found())
		d.Overload = d.Overload || p.text == "overload"
		p.advance()
		p.advance()
	}
	switch {
	case p.is(identifier) && p.nextIs(semicolon, dot, kwEnd) && p.partHere() == noPart:
		d.Directive = p.name()
	case d.Kind == types.MatchRoutine:
		d.Block = p.matchBlock()
	case d.Kind == types.Team:
		d.Block = p.teamBlock()
	default:
		d.Block = p.block(routineBlock)
	}
}

// hints may follow a heading in Free Pascal. Only overload changes what a program means.
var hints = strings.Fields("overload inline cdecl register stdcall pascal far near")

// matchBlock = {part} ["Indexing" compound ";"] compound
func (p *parser) matchBlock() *Block {
	b := p.block(matchBlock)
	if p.acceptWord("indexing") {
		b.Indexing = p.compound()
		p.terminator()
	}
	b.Body = p.compound()
	b.End = p.file.At(p.previous.start)
	return b
}

// teamBlock = {part} "begin" handlers "end"
func (p *parser) teamBlock() *Block {
	b := p.block(teamBlock)
	at, open := p.here(), p.lexeme
	p.expect(kwBegin)
	b.Body = &Compound{placed: at, Handlers: p.handlers()}
	b.End = p.here().at
	p.closing(open, kwEnd)
	return b
}

// heading = kind [name] [parameters] [":" type | "Matching" [name ":"] type] ["Form" name]
func (p *parser) heading(named bool) *Heading {
	defer p.backTo(p.deeper())
	kind, ok := routineKinds[p.text]
	if p.isWord("constructor", "destructor", "class") {
		p.fail(p.here().at, lacking, noClasses)
	} else if p.isWord("operator", "generic") {
		p.fail(p.here().at, lacking, p.text+" routines")
	} else if !ok || p.is(quoted) {
		p.expected("Procedure, Function, Coroutine, Overseer or MatchRoutine")
	}
	h := &Heading{placed: p.here(), Kind: kind}
	p.advance()
	if named {
		if h.Name = p.newName(); p.is(dot) && p.nextIs(identifier) && !p.moduleAhead() {
			p.fail(p.here().at, lacking, noClasses)
		}
	}
	h.Params = p.parameters()
	switch {
	case kind == types.Function && p.accept(colon):
		h.Result = p.typeName()
	case kind == types.MatchRoutine && (!named || !p.is(semicolon)):
		p.expectWord("matching", "Matching")
		if named || p.nextIs(colon) {
			h.Object = p.newName()
			p.expect(colon)
		}
		h.Matching = p.typeName()
	case p.is(colon):
		p.fail(p.here().at, "only a function has a result type")
	}
	if named && p.acceptWord("form") {
		h.Form = p.qualified()
	}
	return h
}

// parameters = ["(" section {";" section} ")"]. The thesis separates a form's
// sections by commas, so those are taken too.
func (p *parser) parameters() []*Section {
	open := p.lexeme
	if !p.accept(leftParen) {
		return nil
	}
	if p.is(rightParen) {
		p.convenience(p.here().at, "a routine without parameters is declared without brackets")
		p.advance()
		return nil
	}
	sections := []*Section{p.section()}
	for p.accept(semicolon) || p.accept(comma) {
		sections = append(sections, p.section())
	}
	p.closing(open, rightParen)
	return sections
}

// section = ["var" | "ReadOnly" | "const" | "out"] names ":" (name ["*"] | conformant) ["=" expression] | heading
func (p *parser) section() *Section {
	s := &Section{}
	switch {
	case p.is(kwProcedure, kwFunction):
		p.convenience(p.here().at, "a routine may not be a parameter: pass a RoutineRef")
		h := p.heading(true)
		return &Section{Names: []*Name{h.Name}, Type: h}
	case p.is(kwConst) || p.isPrefix("constref"):
		p.convenience(p.here().at, "a parameter is not const: write ReadOnly")
		p.advance()
		s.Const = true
	case p.isPrefix("out") && !p.strict:
		p.advance()
		s.Mode = types.Var
	case p.accept(kwVar):
		s.Mode = types.Var
	case p.isPrefix("readonly"):
		p.advance()
		s.Mode = types.ReadOnly
	}
	s.Names = listOf(p, comma, p.newName)
	if p.is(semicolon, rightParen) && p.scanner.Free {
		p.fail(p.here().at, lacking, "parameters without a type")
	}
	p.expect(colon)
	s.Type = p.parameterType()
	s.AnySize = p.accept(Star)
	if p.is(Equal) {
		p.convenience(p.here().at, "a parameter has no default")
		p.advance()
		s.Default = p.expression()
	}
	return s
}

// parameterType = name | ["packed"] "array" "[" bounds {";" bounds} "]" "of" parameterType
func (p *parser) parameterType() Type {
	if !p.is(kwPacked, kwArray) || p.nextIs(kwOf) {
		return p.typeName()
	}
	defer p.backTo(p.deeper())
	packed := p.accept(kwPacked)
	p.expect(kwArray)

	dimensions := bracketed(p, leftBracket, semicolon, rightBracket, func() *Conformant {
		p.deeper()
		if !p.is(identifier) {
			p.fail(p.here().at, "a parameter's type must be a name, or a conformant array such as array [low..high: Integer] of T")
		}
		c := &Conformant{placed: p.here(), Packed: packed, Low: p.newName()}
		p.expect(dotDot)
		c.High = p.newName()
		p.expect(colon)
		c.Index = p.typeName()
		return c
	})
	p.expect(kwOf)
	elem := p.parameterType()
	if _, inner := elem.(*Conformant); packed && (inner || len(dimensions) > 1) {
		p.report(dimensions[0].at, "only the last dimension of a conformant array may be packed")
	}
	for _, c := range slices.Backward(dimensions) {
		c.Elem, elem = elem, c
	}
	return elem
}

// ParseHeading reads the heading of one of the library's routines, which has no fault.
func ParseHeading(text string) *Heading {
	p := &parser{file: &source.File{Name: "library", Text: text}, scanner: scanner{text: text}, lastFault: -1}
	p.advance()
	return p.heading(true)
}
