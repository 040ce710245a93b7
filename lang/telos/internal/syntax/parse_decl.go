package syntax

import (
	"slices"
	"strings"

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
	case p.is(kwProcedure, kwFunction) || p.isPrefix("coroutine", "overseer", "matchroutine", "team", "capsule"),
		p.isPrefix("constructor", "destructor"), p.isWord("generic", "class") && p.nextIs(kwProcedure, kwFunction),
		p.isWord("operator") && p.nextIs(Plus, Minus, Star, Slash, Becomes):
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
	p.noteBlock(b)
	last := noPart
	for {
		part := p.partHere()
		if part == noPart {
			if p.atStatementPart() || p.is(endOfFile) || !kind.body && p.is(kwEnd, dot) {
				break
			}
			if p.isPrefix("event") {
				p.lose(b, kind, p.declaration(func() {
					p.fail(p.here().at, "an event is declared with its kind: Escape Event, Signal Event or Suspend Event")
				}))
			} else if !p.respelt() {
				p.Sound = false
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

func (p *parser) part(b *Block, part part, kind blockKind) {
	at := p.here()
	add := func(d Decl) { b.Decls = append(b.Decls, d) }
	declaration := func(parse func()) { p.lose(b, kind, p.declaration(parse)) }
	definitions := func(parse func()) { p.definitions(func() { declaration(parse) }) }
	switch part {
	case labelPart:
		p.advance()
		declaration(func() { add(&LabelDecl{at, listOf(p, comma, p.label)}) })
	case constPart:
		definitions(func() {
			name := p.newName()
			if p.accept(colon) {
				add(&ConstDecl{name.placed, name, p.typeDenoter(), p.initialValue()})
				return
			}
			p.expect(Equal)
			add(&ConstDecl{name.placed, name, nil, p.constantOf(p.expression)})
		})
	case typePart:
		defs := &TypePart{placed: at}
		add(defs)
		definitions(func() { defs.Defs = append(defs.Defs, p.typeDef()) })
	case varPart, relativePart:
		definitions(func() {
			names := listOf(p, comma, p.newName)
			p.expect(colon)
			d := &VarDecl{placed: names[0].placed, Names: names, Type: p.typeDenoter(), Relative: part == relativePart}
			if p.is(Equal) {
				d.Initial = p.initialValue()
			} else if p.isPrefix("absolute") {
				p.fail(p.here().at, lacking, "absolute variables: an untagged variant lays one value over another")
			}
			add(d)
		})
	case headerPart:
		declaration(func() { add(p.header()) })
	case eventPart:
		declaration(func() { add(p.event()) })
	default:
		if p.declaration(func() { p.routine(b, kind) }) != nil {
			p.Sound = false
		}
		if kind.headings {
			p.accept(comma)
		}
	}
}

// definitions = word definition ";" {definition ";"}
func (p *parser) definitions(definition func()) {
	defer p.noteRegion(Definitions, p.start)
	p.advance()
	for first := true; first || p.is(identifier) && p.partHere() == noPart && !p.atStatementPart() && !p.isPrefix("event"); first = false {
		if !first && p.respelt() {
			return
		}
		definition()
	}
}

// initialValue = "=" expression, in which brackets may hold a list
func (p *parser) initialValue() Expr {
	p.convenience(p.here().at, "a variable has no first value, and a constant no type")
	p.expect(Equal)
	p.initial = true
	defer func() { p.initial = false }()
	return p.expression()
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
