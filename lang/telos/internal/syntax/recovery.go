package syntax

import (
	"slices"

	"github.com/telos/telos/internal/source"
)

// declaration parses one declaration and its semicolon. After a fault it skips
// to where the next may start, and returns what was lost.
func (p *parser) declaration(parse func()) (lost Lost) {
	start := p.start
	defer p.noteRegion(Declaration, start)
	if p.try(func() { parse(); p.terminator() }) {
		return nil
	}
	if sound := p.Sound; p.passedWhole {
		lost = p.lostSince(start)
		p.Sound, p.passedWhole = sound, false
		p.accept(semicolon)
		return lost
	}
	if p.start == start && p.partHere() == noPart && !p.is(kwBegin) {
		p.advance()
	}
	records := p.unclosed(start, kwRecord, kwEnd)
	for !p.is(endOfFile, kwBegin) && p.partHere() == noPart && !p.isPrefix("event") {
		if p.is(kwRecord) {
			records++
		} else if p.is(kwEnd) {
			records--
		}
		if p.advance(); p.previous.token == semicolon && p.previous.start > start && p.is(identifier) &&
			(p.nextIs(Equal) || records <= 0 && p.nextIs(colon, comma)) {
			break
		}
	}
	if p.start == start && !p.is(kwBegin, endOfFile) && p.previous.token == semicolon {
		p.advance()
	}
	return p.lostSince(start)
}

// lexemesSince scans again what the parser has passed since an offset.
func (p *parser) lexemesSince(start int) (list []lexeme) {
	again := scanner{Dialect: Dialect{Free: p.scanner.Free, Mode: p.scanner.Mode}, text: p.file.Text[:p.start], at: start}
	for l := again.next(); l.token != endOfFile; l = again.next() {
		list = append(list, l)
	}
	return list
}

// unclosed counts the brackets of one kind that are still open since an offset.
func (p *parser) unclosed(start int, opener, closer Token) (n int) {
	for _, l := range p.lexemesSince(start) {
		switch l.token {
		case opener:
			n++
		case closer:
			n--
		}
	}
	return n
}

// lostSince lists the names of a faulty declaration. If a routine or statements
// went with it, the parser may be out of step.
func (p *parser) lostSince(start int) Lost {
	lost, leading, brackets := Lost{}, true, 0
	for i, l := range p.lexemesSince(start) {
		switch l.token {
		case identifier, intNumber:
			lost[l.text] = lost[l.text] || leading
		case Equal, colon, semicolon:
			leading = false
		case leftParen:
			leading, brackets = false, brackets+1
		case rightParen:
			brackets--
		case kwProcedure, kwFunction, kwBegin, Becomes:
			p.Sound = p.Sound && (i == 0 || brackets > 0)
		}
	}
	return lost
}

// skipHeading passes the rest of a faulty heading, so that the block is still read.
func (p *parser) skipHeading(start int) {
	for open := p.unclosed(start, leftParen, rightParen); !p.is(endOfFile, kwBegin); p.advance() {
		switch {
		case p.is(leftParen):
			open++
		case p.is(rightParen):
			open--
		case !p.is(semicolon):
		case p.previous.token == rightParen && open <= 1, p.nextIs(kwBegin, kwConst, kwType, kwLabel), p.nextIsWord("forward"),
			open <= 0 && p.nextIs(kwVar, kwProcedure, kwFunction):
			return
		}
	}
	p.imply(semicolon)
}

// lose notes what a block has lost. Only a program's or a routine's declarations
// are all used by their plain names, and so can be checked without some.
func (p *parser) lose(b *Block, kind blockKind, lost Lost) {
	if lost == nil {
		return
	}
	if p.Sound = p.Sound && kind.body; b.Lost == nil {
		b.Lost = Lost{}
	}
	for key, declared := range lost {
		b.Lost[key] = b.Lost[key] || declared
	}
}

// try runs parse, and reports whether it came to its end.
func (p *parser) try(parse func()) (ok bool) {
	depth := p.depth
	defer func() {
		p.depth = depth
		if p.backingOut { // to recover giveUp too, and panic again at each level, would take quadratic time
			_ = recover()
			p.backingOut = false
		}
	}()
	parse()
	return true
}

// item parses one item of a list of statements, arms or handlers. After a
// fault it skips to the item's end.
func (p *parser) item(parse func()) {
	defer p.noteRegion(Statement, p.start)
	if p.try(parse) {
		return
	}
	if p.previous.token == illegal || p.is(illegal) && p.file.Text[p.start] == '\'' {
		p.advance() // an unclosed string has taken its line's semicolon with it
		p.imply(semicolon)
		return
	}
	for open := 0; !p.is(endOfFile, kwProcedure, kwFunction); p.advance() {
		switch {
		case open == 0 && (p.is(semicolon) || p.atListEnd()):
			return
		case p.is(kwBegin, kwCase, kwRepeat, leftHandlers) || p.atBeginX() || p.isPrefix("typecase") || p.scanner.Free && p.isWord("try"):
			open++
		case p.isPrefix("continue"):
			open += 2 // its Until closes nothing
		case p.is(kwEnd, kwUntil, rightHandlers):
			open--
		}
	}
}

// imply makes t the current token, before the one that was.
func (p *parser) imply(t Token) {
	current := p.lexeme
	current.fault, current.lenient = "", ""
	p.ahead = slices.Insert(p.ahead, 0, current)
	p.lexeme = lexeme{token: t, start: current.start, end: current.start}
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

// misspeltWord fails if a name with more after it on its line is nearly a statement's first word.
func (p *parser) misspeltWord(name *Name) {
	if name.Key == "return" {
		p.fail(name.at, "there is no return statement: write Exit(value), or assign the result to the function's name")
	}
	if name.Key == "asm" {
		p.abandon(lacking, "assembler")
	}
	words := slices.Values([]string{"begin", "case", "for", "goto", "while", "repeat", "until", "with", "else",
		"Typecase", "ForStep", "Escape", "Signal", "Suspend", "Continue", "Incontext"})
	if hint := source.Suggest(name.Text, words); hint != "" {
		p.fail(name.at, "no statement starts with %s%s", name.Text, hint)
	}
}
