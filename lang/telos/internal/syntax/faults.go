package syntax

import (
	"fmt"
	"slices"

	"github.com/telos/telos/internal/source"
)

// maxErrors is how many faults in one file are worth reading.
const maxErrors = 50

// giveUp is the panic that leaves the file.
type giveUp struct{}

// report records a fault, unless the parser has not moved since the last.
func (p *parser) report(at source.Pos, format string, args ...any) {
	if p.start == p.lastFault {
		if p.echoes++; p.echoes > maxErrors { // recovery is getting nowhere
			panic(giveUp{})
		}
		return
	}
	p.lastFault, p.echoes = p.start, 0
	if len(p.Errors) == maxErrors {
		p.Errors.Add(at, "too many errors; the rest of the file is not read")
		panic(giveUp{})
	}
	if c := p.scanner.suspect; len(p.Errors) == 0 && c.end > 0 && c.end <= p.start {
		line, _ := p.file.At(c.end).LineColumn()
		p.Errors.Add(p.file.At(c.start), "this comment may not be closed where you meant: it runs on past the start of another, to line %d", line)
		p.Sound = false
	}
	p.Errors.Add(at, format, args...)
}

func (p *parser) fail(at source.Pos, format string, args ...any) {
	p.report(at, format, args...)
	p.backingOut = true
	panic(p.Errors)
}

// abandon reports a fault after which nothing in the file is worth reading.
func (p *parser) abandon(format string, args ...any) {
	p.Errors.Add(p.here().at, format, args...)
	panic(giveUp{})
}

func (p *parser) expected(what string) {
	p.fail(p.here().at, "expected %s, found %s", what, p.found())
}

// missing reports a token left out after the previous one, and goes on as if it were there.
func (p *parser) missing(t Token) {
	p.report(p.file.At(p.previous.end), "expected %s before %s", t.describe(), p.found())
}

// convenience reports something that only the lenient language allows.
func (p *parser) convenience(at source.Pos, format string, args ...any) {
	if p.strict {
		p.report(at, "under --strict, %s", fmt.Sprintf(format, args...))
	}
}

func (p *parser) found() string {
	const longest = 40
	if p.is(identifier, intNumber, realNumber, arrow) && p.end-p.start <= longest {
		return `"` + p.spelling(p.lexeme) + `"`
	}
	return p.token.describe()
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

const notTurbo = "this is Turbo Pascal or one of its heirs, which have %s; TELOS extends ISO 7185 Pascal, which does not"

// imply makes t the current token, before the one that was.
func (p *parser) imply(t Token) {
	current := p.lexeme
	current.fault = ""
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

// item parses one item of a list of statements, arms or handlers. After a
// fault it skips to the item's end.
func (p *parser) item(parse func()) {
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
		case p.is(kwBegin, kwCase, kwRepeat, leftHandlers) || p.atBeginX() || p.isPrefix("typecase"):
			open++
		case p.isPrefix("continue"):
			open += 2 // its Until closes nothing
		case p.is(kwEnd, kwUntil, rightHandlers):
			open--
		}
	}
}

// misspeltWord fails if a name with more after it on its line is nearly a statement's first word.
func (p *parser) misspeltWord(name *Name) {
	if name.Key == "return" {
		p.fail(name.at, "there is no return statement: a function assigns its result to its own name")
	}
	if name.Key == "try" {
		p.abandon(notTurbo, "try statements")
	}
	words := slices.Values([]string{"begin", "case", "for", "goto", "while", "repeat", "until", "with", "else",
		"Typecase", "ForStep", "Escape", "Signal", "Suspend", "Continue", "Incontext"})
	if hint := source.Suggest(name.Text, words); hint != "" {
		p.fail(name.at, "no statement starts with %s%s", name.Text, hint)
	}
}
