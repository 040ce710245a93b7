package syntax

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A part is one of the declaration parts, in the order that the thesis gives them.
type part int

const (
	noPart part = iota
	labelPart
	constPart
	typePart
	varPart
	relativePart
	headerPart
	eventPart
	routinePart
)

var partNames = [...]string{"", "label", "const", "type", "var", "Relative", "Header", "event", "routine"}

// A blockKind says what one kind of block may hold.
type blockKind struct {
	name     string
	barred   []part
	headings bool // its routines have no bodies
	body     bool // it has a statement part
}

var (
	programBlock     = blockKind{name: "a program", barred: []part{headerPart}, body: true}
	routineBlock     = blockKind{name: "a routine", barred: []part{relativePart, headerPart}, body: true}
	matchBlock       = blockKind{name: "a matchroutine", barred: []part{relativePart, headerPart, eventPart}}
	teamBlock        = blockKind{name: "a team", barred: []part{relativePart, headerPart, eventPart}}
	environmentBlock = blockKind{name: "an environment", barred: []part{labelPart, headerPart}, headings: true}
	routinesBlock    = blockKind{name: "a routine module", barred: []part{labelPart, relativePart, headerPart}}
	specBlock        = blockKind{name: "a capsule", barred: []part{labelPart, varPart, relativePart}, headings: true}
	capsuleBlock     = blockKind{name: "a capsule", barred: []part{labelPart, varPart, relativePart}}
)

var routineKinds = map[string]types.RoutineKind{
	"procedure": types.Procedure, "function": types.Function, "coroutine": types.Coroutine,
	"overseer": types.Overseer, "matchroutine": types.MatchRoutine, "team": types.Team,
}

// partHere tells which part starts at the current token.
func (p *parser) partHere() part {
	switch {
	case p.is(kwLabel):
		return labelPart
	case p.is(kwConst):
		return constPart
	case p.is(kwType):
		return typePart
	case p.is(kwVar):
		return varPart
	case p.isPrefix("relative"):
		return relativePart
	case p.isPrefix("header") || p.isWord("header") && p.nextIs(kwEnd):
		return headerPart
	case p.isWord("escape", "signal", "suspend") && p.nextIsWord("event"):
		return eventPart
	case p.is(kwProcedure, kwFunction) || p.isPrefix("coroutine", "overseer", "matchroutine", "team", "capsule"):
		return routinePart
	}
	return noPart
}

func (p *parser) atStatementPart() bool {
	return p.is(kwBegin) || p.atBeginX() || p.isWord("indexing") && (p.nextIs(kwBegin) || p.nextIsWord("beginx"))
}

// block = {part} [compound]
func (p *parser) block(kind blockKind) *Block {
	defer p.backTo(p.deeper())
	b := &Block{}
	last := noPart
	for {
		part := p.partHere()
		if part == noPart {
			if p.atStatementPart() || p.is(endOfFile) || !kind.body && p.is(kwEnd, dot) {
				break
			}
			if p.isPrefix("event") {
				p.declaration(func() {
					p.fail(p.here().at, "an event is declared with its kind: Escape Event, Signal Event or Suspend Event")
				})
			} else if !p.respelt() {
				p.declaration(func() { p.expected(`a declaration or "begin"`) })
			}
			continue
		}
		if slices.Contains(kind.barred, part) {
			p.report(p.here().at, "%s may not have a %s part", kind.name, partNames[part])
			p.Sound = false
		} else if part < last || part == last && part < eventPart {
			p.convenience(p.here().at, "a %s part may not follow a %s part", partNames[part], partNames[last])
		}
		last = part
		p.part(b, part, kind)
	}
	if kind.body {
		b.Body = p.compound()
	}
	b.End = p.file.At(p.previous.start)
	return b
}

// respelt reports a name that is nearly a word that starts a part of a block,
// and goes on as if it were that word.
func (p *parser) respelt() bool {
	if !p.is(identifier) || p.nextIs(Equal, colon, comma, Becomes) {
		return false
	}
	word := source.Nearest(p.text, slices.Values([]string{"label", "const", "type", "var", "procedure", "function", "begin"}))
	if word == "" {
		return false
	}
	p.report(p.here().at, "no declaration starts with %s; did you mean %s?", p.found(), word)
	p.token, p.text = symbols[word], word
	return true
}

func (p *parser) part(b *Block, part part, kind blockKind) {
	at := p.here()
	add := func(d Decl) { b.Decls = append(b.Decls, d) }
	switch part {
	case labelPart:
		p.advance()
		p.declaration(func() { add(&LabelDecl{at, listOf(p, comma, p.label)}) })
	case constPart:
		p.definitions(func() {
			name := p.newName()
			if p.is(colon) {
				p.fail(p.here().at, notTurbo, "typed constants")
			}
			p.expect(Equal)
			add(&ConstDecl{name.placed, name, p.constant()})
		})
	case typePart:
		defs := &TypePart{placed: at}
		add(defs)
		p.definitions(func() { defs.Defs = append(defs.Defs, p.typeDef()) })
	case varPart, relativePart:
		p.definitions(func() {
			names := listOf(p, comma, p.newName)
			p.expect(colon)
			add(&VarDecl{names[0].placed, names, p.typeDenoter(), part == relativePart})
			if p.is(Equal) {
				p.fail(p.here().at, notTurbo, "initialised variables")
			}
		})
	case headerPart:
		p.declaration(func() { add(p.header()) })
	case eventPart:
		p.declaration(func() { add(p.event()) })
	default:
		p.declaration(func() { add(p.routine(kind)) })
		if kind.headings {
			p.accept(comma)
		}
	}
}

// definitions = word definition ";" {definition ";"}
func (p *parser) definitions(definition func()) {
	p.advance()
	for first := true; first || p.is(identifier) && p.partHere() == noPart && !p.atStatementPart() && !p.isPrefix("event"); first = false {
		if !first && p.respelt() {
			return
		}
		p.declaration(definition)
	}
}

// declaration parses one declaration and its semicolon. After a fault it skips
// to where the next may start.
func (p *parser) declaration(parse func()) {
	start := p.start
	if p.try(func() { parse(); p.terminator() }) {
		return
	}
	p.Sound = false
	if p.start == start && p.partHere() == noPart && !p.is(kwBegin) {
		p.advance()
	}
	for !p.is(endOfFile, kwBegin) && p.partHere() == noPart && !p.isPrefix("event") {
		if p.accept(semicolon) {
			if p.is(identifier) && p.nextIs(Equal, colon, comma) && p.previous.start > start {
				return
			}
			continue
		}
		p.advance()
	}
	if p.start == start && !p.is(kwBegin, endOfFile) && p.previous.token == semicolon {
		p.advance()
	}
}

// terminator takes the semicolon after a declaration. The last one of a module
// or a capsule needs none, and headings may be separated by commas.
func (p *parser) terminator() {
	switch {
	case p.accept(semicolon), p.is(dot, kwEnd):
	case p.is(comma) && (p.nextIs(kwProcedure, kwFunction) || p.nextIsWord("coroutine", "overseer", "matchroutine", "team")):
	case p.partHere() != noPart || p.is(kwBegin) || p.is(identifier) && p.nextIs(Equal, colon, comma):
		p.missing(semicolon)
	default:
		p.expected(`";"`)
	}
}

// label = digits | name
func (p *parser) label() *Name {
	if p.is(identifier) {
		return p.name()
	}
	if !p.is(intNumber) {
		p.expected("a label")
	}
	digits := strings.TrimLeft(p.text[:len(p.text)-1], "0") + p.text[len(p.text)-1:]
	if len(digits) > 4 {
		p.convenience(p.here().at, "a label lies between 0 and 9999")
	}
	defer p.advance()
	return &Name{p.here(), digits, digits}
}

// header = "Header" fields "End"
func (p *parser) header() Decl {
	at, open := p.here(), p.lexeme
	p.advance()
	fields := p.fieldList()
	if fields.TagType != nil {
		p.report(fields.TagType.Pos(), "a capsule's header may not have variants")
	}
	p.closing(open, kwEnd)
	if !p.is(semicolon) { // the thesis's grammar has none here, but its example does
		p.imply(semicolon)
	}
	return &HeaderDecl{at, fields.Fixed}
}

// imply makes t the current token, before the one that was.
func (p *parser) imply(t Token) {
	current := p.lexeme
	current.fault = ""
	p.ahead = slices.Insert(p.ahead, 0, current)
	p.lexeme = lexeme{token: t, start: current.start, end: current.start}
}

// event = ("Escape" | "Signal" | "Suspend") "Event" qualified [parameters]
func (p *parser) event() Decl {
	d := &EventDecl{placed: p.here(), Kind: p.text}
	p.advance()
	p.advance()
	if p.nextIs(dollar) {
		d.Name = p.qualified()
	} else {
		d.Name = p.newName()
	}
	d.Params = p.parameters()
	return d
}

// routine = heading [";" (directive | block)] | "Capsule" name [";"] block "End"
func (p *parser) routine(within blockKind) Decl {
	at, open := p.here(), p.lexeme
	if p.acceptWord("capsule") {
		if within.headings {
			p.fail(at.at, "%s has only headings: a capsule's body goes among the routines", within.name)
		}
		body := &CapsuleBody{placed: at, Name: p.name()}
		p.accept(semicolon)
		body.Block = p.block(capsuleBlock)
		p.closing(open, kwEnd)
		return body
	}
	d := &RoutineDecl{placed: at}
	if !p.try(func() { d.Heading = p.heading(true) }) {
		p.skipHeading()
		d.Heading = &Heading{Kind: routineKinds[open.text]}
	}
	if within.headings {
		if p.is(semicolon) && p.nextIsWord("external") {
			p.advance()
			d.Directive = p.name()
		}
		return d
	}
	p.terminator()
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
	return d
}

// skipHeading passes the rest of a faulty heading, so that the block is still read.
func (p *parser) skipHeading() {
	p.Sound = false
	for !p.is(endOfFile, kwBegin) {
		if p.is(semicolon) && p.previous.token == rightParen || p.is(semicolon) && p.nextIs(kwBegin, kwConst, kwType, kwLabel) {
			return
		}
		p.advance()
	}
	p.imply(semicolon)
}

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
	if !ok || p.is(quoted) {
		p.expected("Procedure, Function, Coroutine, Overseer or MatchRoutine")
	}
	h := &Heading{placed: p.here(), Kind: kind}
	p.advance()
	if named {
		h.Name = p.newName()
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
		p.fail(p.here().at, "a routine without parameters is declared without brackets")
	}
	sections := []*Section{p.section()}
	for p.accept(semicolon) || p.accept(comma) {
		sections = append(sections, p.section())
	}
	p.closing(open, rightParen)
	return sections
}

// section = ["var" | "ReadOnly"] names ":" (name ["*"] | conformant) | heading
func (p *parser) section() *Section {
	s := &Section{}
	switch {
	case p.is(kwProcedure, kwFunction):
		p.convenience(p.here().at, "a routine may not be a parameter: pass a RoutineRef")
		h := p.heading(true)
		return &Section{Names: []*Name{h.Name}, Type: h}
	case p.is(kwConst):
		p.fail(p.here().at, "a const parameter is Turbo Pascal: write ReadOnly")
	case p.accept(kwVar):
		s.Mode = types.Var
	case p.isPrefix("readonly"):
		p.advance()
		s.Mode = types.ReadOnly
	}
	s.Names = listOf(p, comma, p.newName)
	p.expect(colon)
	s.Type = p.parameterType()
	s.AnySize = p.accept(Star)
	return s
}

// parameterType = name | ["packed"] "array" "[" bounds {";" bounds} "]" "of" parameterType
func (p *parser) parameterType() Type {
	if !p.is(kwPacked, kwArray) {
		return p.typeName()
	}
	defer p.backTo(p.deeper())
	packed := p.accept(kwPacked)
	p.expect(kwArray)
	if p.is(kwOf) {
		p.fail(p.here().at, notTurbo, "open arrays")
	}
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
