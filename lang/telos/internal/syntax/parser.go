package syntax

import (
	"slices"

	"github.com/telos/telos/internal/source"
)

// MaxDepth limits the height of the tree. Each bracket, statement, type or
// routine within another counts, as does each operator or selector of a chain.
const MaxDepth = 10_000

// A Result is what Parse made of one file.
type Result struct {
	Modules []*Module
	Errors  source.Errors
	Dialect Dialect
	// Sound reports that any errors cost only statements and what is Lost, so that checking the
	// modules will find real faults and not echoes.
	Sound bool
}

// Parse reads the modules of a file. With strict, it refuses the conveniences
// and reserves the words that TELOS adds.
func Parse(file *source.File, strict bool) Result {
	return parse(file, strict, !strict && impliesFree(file.Text), nil)
}

// ParseFree is Parse for a file in Free Pascal's dialect, whether or not it says so.
func ParseFree(file *source.File) Result { return parse(file, false, true, nil) }

func parse(file *source.File, strict, free bool, outline *Outline) (result Result) {
	p := &parser{file: file, scanner: scanner{text: file.Text}, strict: strict, lastFault: -1, outline: outline}
	p.Sound, p.scanner.Free = true, free
	defer func() {
		if r := recover(); r != nil {
			if _, ok := r.(giveUp); !ok {
				panic(r)
			}
			if m := p.unfinished; m != nil && m.Block != nil {
				p.Modules = append(p.Modules, m)
			}
			p.Sound = false
		}
		result, result.Dialect = p.Result, p.scanner.Dialect
	}()
	p.advance()
	p.modules()
	return
}

type parser struct {
	Result
	file    *source.File
	scanner scanner
	strict  bool

	outline    *Outline // or nil, unless the tools want one
	unfinished *Module  // the one being parsed

	lexeme               // the current one
	ahead       []lexeme // scanned, but not yet current
	previous    lexeme
	depth       int
	passedWhole bool // the declaration that is failing has been passed to its end
	backingOut  bool // fail is panicking to the nearest try
	lastFault   int  // where the parser stood at its latest error
	echoes      int  // further errors there
	inConstant  bool // a dot selects no field, since it may end the module
	initial     bool // the expression is a variable's first value, which may be a list in brackets
}

func (p *parser) here() placed { return placed{p.file.At(p.start)} }

func (p *parser) advance() {
	p.previous = p.lexeme
	for {
		p.peek()
		p.lexeme, p.ahead = p.ahead[0], p.ahead[1:]
		if p.fault == "" {
			break
		}
		p.report(p.here().at, "%s", p.fault)
		if p.token == endOfFile {
			panic(giveUp{})
		}
		if p.text != harmless {
			break
		}
	}
	p.noteToken()
	if p.lenient != "" {
		p.convenience(p.here().at, "%s", p.lenient)
	}
	if p.strict && p.previous.end == p.start && (p.token == identifier || p.token >= And) &&
		(p.previous.token == intNumber || p.previous.token == realNumber) {
		p.report(p.here().at, "a space must separate a number from the word after it")
	}
}

// peek returns the lexeme after the current one.
func (p *parser) peek() lexeme {
	for i := 0; ; i++ {
		if l := p.lookAhead(i); l.token != illegal || l.text != harmless || i > maxErrors {
			return l
		}
	}
}

// lookAhead returns a lexeme after the current one, counting from 0.
func (p *parser) lookAhead(i int) lexeme {
	for len(p.ahead) <= i {
		p.ahead = append(p.ahead, p.scanner.next())
	}
	return p.ahead[i]
}

func (p *parser) is(tokens ...Token) bool { return slices.Contains(tokens, p.token) }

func (p *parser) nextIs(tokens ...Token) bool { return slices.Contains(tokens, p.peek().token) }

func (p *parser) accept(t Token) bool {
	if p.token != t {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(t Token) {
	if !p.accept(t) {
		p.expected(t.describe())
	}
}

func (p *parser) isWord(words ...string) bool {
	return p.token == identifier && slices.Contains(words, p.text)
}

func (p *parser) nextIsWord(words ...string) bool {
	return p.nextIs(identifier) && slices.Contains(words, p.peek().text)
}

// isPrefix reports whether one of the words comes before a name. Pascal never
// has two names in a row, so there the word must be TELOS's.
func (p *parser) isPrefix(words ...string) bool {
	return p.isWord(words...) && p.nextIs(identifier) && !p.nextIsWord("otherwise", "except")
}

func (p *parser) acceptWord(word string) bool { return p.isWord(word) && p.accept(identifier) }

func (p *parser) expectWord(word, shown string) {
	if !p.acceptWord(word) {
		p.expected(`"` + shown + `"`)
	}
}

// closing takes the token that ends what open began. When the text has plainly
// moved on, the fault is put at the opening.
func (p *parser) closing(open lexeme, t Token) {
	if p.accept(t) {
		p.noteRegion(Brackets, open.start)
		return
	}
	bracket := t < And
	if p.is(endOfFile) || bracket && (p.is(semicolon) || p.token >= kwArray) ||
		!bracket && p.is(dot, kwProcedure, kwFunction, kwEnd, kwUntil) {
		line, _ := p.here().at.LineColumn()
		p.fail(p.file.At(open.start), "this %q is not closed: expected %s before %s on line %d",
			p.spelling(open), t.describe(), p.found(), line)
	}
	p.expected(t.describe())
}

func (p *parser) spelling(l lexeme) string { return p.file.Text[l.start:l.end] }

// separator takes the semicolon between the items of a case or a record, and
// any more, which the thesis allows and the standard does not.
func (p *parser) separator() bool {
	if !p.accept(semicolon) {
		return false
	}
	for !p.strict && p.is(semicolon) {
		p.advance()
	}
	return true
}

// deeper counts one level of the tree, and returns the depth to go back to.
func (p *parser) deeper() int {
	if p.depth++; p.depth > MaxDepth {
		p.abandon("the program is nested too deeply here: the limit is %d levels, and each operator of a chain is one", MaxDepth)
	}
	return p.depth - 1
}

func (p *parser) backTo(depth int) { p.depth = depth }

// name parses an identifier.
func (p *parser) name() *Name {
	if p.token >= And {
		p.fail(p.here().at, "expected a name, found the reserved word %s", p.found())
	}
	n := &Name{p.here(), p.spelling(p.lexeme), p.text}
	p.expect(identifier)
	return n
}

// newName parses an identifier that is being declared.
func (p *parser) newName() *Name {
	switch {
	case !p.strict || p.token != identifier:
	case slices.Contains(addedWords, p.text):
		p.convenience(p.here().at, "%s is a reserved word", p.found())
	case p.text[0] == '_':
		p.convenience(p.here().at, "a name must start with a letter")
	}
	return p.name()
}

// listOf parses item {separator item}.
func listOf[T any](p *parser, separator Token, item func() T) []T {
	list := []T{item()}
	for p.accept(separator) {
		list = append(list, item())
	}
	return list
}

// bracketed parses open item {separator item} closer.
func bracketed[T any](p *parser, open, separator, closer Token, item func() T) []T {
	start := p.lexeme
	p.expect(open)
	list := listOf(p, separator, item)
	p.closing(start, closer)
	return list
}
