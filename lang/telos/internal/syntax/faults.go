package syntax

import (
	"fmt"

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

// lacking is the fault for what other Pascals have.
const lacking = "Telos does not have %s"

const noClasses = "classes and objects: a capsule hides a type behind its routines"
