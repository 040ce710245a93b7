package syntax

import "github.com/telos/telos/lang/telos/internal/types"

// typeDef = name "=" (type | form | capsule)
func (p *parser) typeDef() *TypeDef {
	if p.isPrefix("generic") || p.nextIs(Less) {
		p.refuseStructure("generics: a capsule takes type parameters")
	}
	d := &TypeDef{Name: p.newName()}
	p.expect(Equal)
	switch {
	case p.is(kwProcedure, kwFunction),
		p.isWord("coroutine", "overseer", "matchroutine") && (p.nextIs(leftParen) || p.nextIsWord("matching")):
		d.Type = p.heading(false)
	case p.isWord("capsule") && !p.nextIs(semicolon, dotDot, leftBracket):
		d.Type = p.capsule()
	case p.isWord("class", "object", "interface") && !p.nextIs(semicolon, dotDot, leftBracket):
		p.refuseStructure(noClasses)
	default:
		d.Type = p.typeDenoter()
	}
	return d
}

// rangeAhead reports whether the type that starts here is a subrange, whose bounds may be expressions.
func (p *parser) rangeAhead() bool {
	for i, open, l := 0, 0, p.lexeme; ; i, l = i+1, p.lookAhead(i) {
		switch t := l.token; {
		case t == leftParen || t == leftBracket:
			open++
		case t == dotDot && open == 0:
			return true
		case t == rightParen || t == rightBracket:
			if open--; open < 0 {
				return false
			}
		case t == endOfFile, t == semicolon, t >= kwArray, open == 0 && (t == comma || t == Equal):
			return false
		}
	}
}

// typeName parses a type where only its name may stand, or one that is the
// same wherever it is written.
func (p *parser) typeName() Type {
	defer p.backTo(p.deeper())
	at := p.here()
	if p.is(kwArray) && p.nextIs(kwOf) {
		p.advance()
		return p.dynamicArray(at, p.typeName)
	}
	if p.is(arrow, leftParen, intNumber, kwArray, kwRecord, kwSet, kwFile, kwPacked) || p.is(identifier) && p.nextIs(arrow, dotDot) {
		p.fail(p.here().at, "only a type's name may stand here: define the type in a type part")
	}
	name := p.qualified()
	if p.is(leftParen) && !p.strict {
		return &Instance{at, name, bracketed(p, leftParen, comma, rightParen, p.typeName)}
	}
	return name
}

// dynamicArray = "array" "of" type
func (p *parser) dynamicArray(at placed, elem func() Type) Type {
	p.convenience(p.here().at, "an array needs an index type")
	p.expect(kwOf)
	return &Dynamic{at, elem()}
}

// typeDenoter = simple | pointer | reference | ["packed"] structured | instance | sized
func (p *parser) typeDenoter() Type {
	defer p.backTo(p.deeper())
	at := p.here()
	switch {
	case p.is(identifier, leftParen) && p.rangeAhead(), p.is(intNumber, realNumber, quoted, Plus, Minus):
		low := p.constant()
		p.expect(dotDot)
		return &Range{at, low, p.constant()}
	case p.is(leftParen):
		return &Enumeration{at, bracketed(p, leftParen, comma, rightParen, p.enumerated)}
	case p.isPrefix("specialize"):
		p.fail(at.at, lacking, "generics: a capsule takes type parameters")
	case p.accept(arrow):
		return p.pointer(at, types.Heap, 0)
	case p.isWord("db") && p.nextIs(arrow):
		return p.pointer(at, types.Object, 2)
	case p.isWord("dbc") && p.nextIs(arrow):
		return p.pointer(at, types.Component, 2)
	case p.isWord("pattern") && p.nextIsWord("matching"):
		return p.pointer(at, types.Pattern, 2)
	case p.isPrefix("routineref"):
		return p.pointer(at, types.Routine, 1)
	case p.isPrefix("processref"):
		return p.pointer(at, types.Process, 1)
	case p.accept(kwPacked):
		return p.structured(at, true)
	case p.is(kwArray, kwRecord, kwSet, kwFile) || p.isWord("parameters") && p.nextIs(kwOf):
		return p.structured(at, false)
	case !p.is(identifier):
		p.expected("a type")
	}
	first := p.qualified()
	switch {
	case p.is(leftBracket):
		return &Sized{at, first, bracketed(p, leftBracket, comma, rightBracket, p.size)}
	case p.is(leftParen):
		return &Instance{at, first, bracketed(p, leftParen, comma, rightParen, p.typeName)}
	}
	return first
}

func (p *parser) enumerated() *Name {
	if p.nextIs(Equal, Becomes) {
		p.fail(p.here().at, lacking, "enumerations with given values: declare constants")
	}
	return p.newName()
}

// size = type | number, which is the n of String[n]
func (p *parser) size() Type {
	if p.is(intNumber) && !p.rangeAhead() {
		return p.constant()
	}
	return p.typeDenoter()
}

// pointer = prefix name {"Or" name}, where the prefix has the given number of tokens.
func (p *parser) pointer(at placed, space types.Space, prefix int) Type {
	for range prefix {
		p.advance()
	}
	return &Pointer{at, space, listOf(p, Or, p.typeName)}
}

// structured = array | record | set | file | "Parameters" "of" name
func (p *parser) structured(at placed, packed bool) Type {
	open := p.lexeme
	switch {
	case p.accept(kwArray):
		if p.is(kwOf) {
			return p.dynamicArray(at, p.typeDenoter)
		}
		indexes := bracketed(p, leftBracket, comma, rightBracket, func() Type {
			p.deeper()
			return p.typeDenoter()
		})
		p.expect(kwOf)
		return &Array{at, packed, indexes, p.typeDenoter()}
	case p.accept(kwRecord):
		r := &Record{at, packed, p.fieldList()}
		p.closing(open, kwEnd)
		return r
	case p.accept(kwSet):
		p.expect(kwOf)
		return &Set{at, packed, p.typeDenoter()}
	case p.accept(kwFile):
		if p.is(semicolon) && p.scanner.Free {
			p.fail(at.at, lacking, "files without a type: write file of Byte")
		}
		p.expect(kwOf)
		return &File{at, p.typeDenoter()}
	case !p.acceptWord("parameters"):
		p.expected(`"array", "record", "set" or "file"`)
	}
	p.expect(kwOf)
	return &Parameters{at, p.typeName()}
}

// fieldList = {group ";"} [group | "case" [name ":"] name "of" variant {";" variant} [";"]]
func (p *parser) fieldList() *FieldList {
	defer p.backTo(p.deeper())
	l := &FieldList{}
	for p.is(identifier) {
		l.Fixed = append(l.Fixed, p.fieldGroup())
		if p.is(identifier, kwCase) {
			p.missing(semicolon)
		} else if !p.separator() {
			return l
		}
	}
	if !p.accept(kwCase) {
		return l
	}
	defer p.noteRegion(Variants, p.previous.start)
	if p.nextIs(colon) {
		l.Tag = p.newName()
		p.advance()
	}
	l.TagType = p.qualified()
	p.expect(kwOf)
	for first := true; first || p.separator() && !p.is(kwEnd, rightParen); first = false {
		v := &Variant{Labels: listOf(p, comma, p.caseLabel)}
		p.expect(colon)
		open := p.lexeme
		p.expect(leftParen)
		v.Fields = p.fieldList()
		p.closing(open, rightParen)
		l.Variants = append(l.Variants, v)
	}
	return l
}

// fieldGroup = names ":" type ["Index" ["Except" "(" constants ")"] | "Sequencer" | "Unstored"]
func (p *parser) fieldGroup() *FieldGroup {
	g := &FieldGroup{Names: listOf(p, comma, p.newName)}
	p.expect(colon)
	g.Type = p.typeDenoter()
	if p.isWord("index", "sequencer", "unstored") && !p.nextIs(colon, comma) {
		g.Attribute = p.name()
		if g.Attribute.Key == "index" && p.acceptWord("except") {
			g.Except = bracketed(p, leftParen, comma, rightParen, p.constant)
		}
		if p.isWord("index", "sequencer", "unstored", "except") && !p.nextIs(colon, comma) {
			p.fail(p.here().at, "a field has one attribute at most, and Except may only follow Index")
		}
	}
	return g
}

// capsule = "Capsule" ["(" typeParam {";" typeParam} ")"] ["Exports" exports ";"] block "End"
func (p *parser) capsule() Type {
	c, open := &Capsule{placed: p.here()}, p.lexeme
	p.advance()
	if bracket := p.lexeme; p.accept(leftParen) {
		for first := true; first || p.accept(semicolon) || p.accept(comma); first = false {
			c.Params = append(c.Params, p.typeParam())
		}
		p.closing(bracket, rightParen)
		p.accept(semicolon)
	}
	if p.acceptWord("exports") {
		if !p.is(semicolon) {
			c.Exports = listOf(p, comma, p.export)
		}
		p.terminator()
	}
	c.Block = p.block(specBlock)
	p.closing(open, kwEnd)
	return c
}

// typeParam = name ["[" requirement {";" requirement} "]"]
// requirement = operator | name ":" form
func (p *parser) typeParam() *TypeParam {
	t := &TypeParam{Name: p.newName()}
	open := p.lexeme
	if !p.accept(leftBracket) {
		return t
	}
	for first := true; !p.is(rightBracket) && (first || p.accept(semicolon) || p.accept(comma)); first = false {
		if p.token >= Equal && p.token <= Becomes {
			t.Operators = append(t.Operators, p.token)
			p.advance()
			continue
		}
		name := p.newName()
		p.expect(colon)
		h := p.heading(false)
		h.Name = name
		t.Routines = append(t.Routines, h)
	}
	p.closing(open, rightBracket)
	return t
}

// export = name ["(" export {"," export} ")"]
func (p *parser) export() *Export {
	defer p.backTo(p.deeper())
	e := &Export{Name: p.name()}
	if p.is(leftParen) {
		e.Inner = bracketed(p, leftParen, comma, rightParen, p.export)
	}
	return e
}
