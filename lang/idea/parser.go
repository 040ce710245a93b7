package idea

import (
	"slices"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
)

const (
	maxNesting = 2000
	maxFaults  = 20
)

// A parser translates as it goes. After a syntax error it panics with skip,
// which the innermost sequence takes, or once it has stopped the outermost call.
type parser struct {
	scanner
	token    token
	info     *analysis.Info
	declared []*analysis.Object            // the names in scope, innermost last
	visible  map[string][]*analysis.Object // likewise, by name
	depth    int
	stopped  bool
	open     int // begins and quotes that have been passed and not closed
}

type skip struct{}

func (p *parser) stop() {
	p.stopped = true
	panic(skip{})
}

// translate also adds what it finds to an analysis.
func translate(file *source.File, info *analysis.Info) (form wire.Value, faults source.Errors) {
	p := &parser{scanner: scanner{file: file, line: 1, column: 1}, info: info, visible: map[string][]*analysis.Object{}}
	defer func() {
		if r := recover(); r != nil && r != (skip{}) {
			panic(r)
		}
		slices.SortStableFunc(p.faults, func(a, b *source.Error) int { return a.Pos.Offset - b.Pos.Offset })
		faults, info.Comments = p.faults, append(info.Comments, p.comments...)
	}()
	p.next()
	start := p.token
	return call(start, "PROGN", call(start, "%IDEA-START"), p.block(start, kindEnd)), nil
}

func (p *parser) next() token {
	if len(p.faults) >= maxFaults {
		p.stop()
	}
	t := p.token
	switch t.kind {
	case "begin", "'":
		p.open++
	case "end", "`":
		p.open--
	}
	p.token = p.scan()
	return t
}

func (p *parser) accept(kind string) bool {
	if p.token.kind != kind {
		return false
	}
	p.next()
	return true
}

// fail reports that something else was wanted here.
func (p *parser) fail(wanted string) {
	p.missing(wanted)
	panic(skip{})
}

func (p *parser) missing(wanted string) {
	if p.token.kind != kindUnknown && (p.token.kind != kindEnd || !p.cutShort) {
		p.faults.Add(p.token.at, "expected %s, but found %s", wanted, p.token)
	}
}

func (p *parser) expect(kind string) {
	if !p.accept(kind) {
		p.fail(`"` + kind + `"`)
	}
}

func (p *parser) close(opener token, closer string) {
	switch {
	case p.accept(closer):
	case p.token.kind == kindUnknown:
		panic(skip{})
	case p.token.kind == kindEnd && p.cutShort:
		p.stop()
	case p.token.kind == kindEnd:
		p.faults.Add(opener.at, "this %s is never closed by %q", opener, closer)
		p.stop()
	default:
		p.faults.Add(p.token.at, "expected %q to close the %s on line %d, but found %s", closer, opener, opener.note>>32, p.token)
		panic(skip{})
	}
}

func (p *parser) nest() {
	if p.depth++; p.depth > maxNesting {
		p.faults.Add(p.token.at, "expressions are nested or chained more than %d deep here, which is the limit", maxNesting)
		p.stop()
	}
}

func (p *parser) atCloser() bool {
	return p.token.kind == "end" || p.token.kind == "`" || p.token.kind == kindEnd
}

// attempt parses one part of a sequence, and after an error moves to its end.
func (p *parser) attempt(part func()) {
	depth, open, scope := p.depth, p.open, len(p.declared)
	defer func() {
		if p.stopped {
			return
		}
		if r := recover(); r == nil {
			return
		} else if r != (skip{}) {
			panic(r)
		}
		p.depth = depth
		if p.open > open {
			p.leave(scope)
		}
		for p.token.kind != kindEnd && (p.open > open || p.token.kind != ";" && !p.atCloser()) {
			p.next()
		}
	}()
	part()
}

// declarations = { word name { "," name } ";" }
func (p *parser) declarations(word string) []wire.Value {
	var variables []wire.Value
	here := map[string]bool{}
	for p.accept(word) {
		p.attempt(func() {
			for more := true; more; more = p.accept(",") {
				if p.token.kind != kindName {
					p.fail("a name")
				}
				name := p.next()
				if here[name.text] {
					p.faults.Add(name.at, "%s is declared twice", name.text)
				}
				here[name.text] = true
				o := p.info.Define(&analysis.Object{
					Name: name.text, Kind: analysis.Variable, Signature: word + " " + name.text, Defined: name.span(),
					Scope: analysis.Span{File: p.file, Start: name.at.Offset, End: len(p.file.Text)},
				})
				p.declared, p.visible[name.text] = append(p.declared, o), append(p.visible[name.text], o)
				variables = append(variables, variable(name.text))
			}
		})
		if !p.accept(";") && !p.atCloser() {
			p.missing(`";"`)
		}
	}
	return variables
}

// leave forgets all but the first so many names.
func (p *parser) leave(scope int) {
	for _, o := range p.declared[scope:] {
		o.Scope.End = p.token.at.Offset
		if same := p.visible[o.Name]; len(same) > 1 {
			p.visible[o.Name] = same[:len(same)-1]
		} else {
			delete(p.visible, o.Name)
		}
	}
	p.declared = p.declared[:scope]
}

// block = declarations("new") [ expression ] { ";" [ expression ] } closer
func (p *parser) block(opener token, closer string) wire.Value {
	scope := len(p.declared)
	var bindings, body []wire.Value
	for _, v := range p.declarations("new") {
		bindings = append(bindings, wire.OfList(v, undefined))
	}
	for {
		switch {
		case p.accept(";"):
		case p.atCloser() && closer == kindEnd && p.token.kind != kindEnd:
			p.faults.Add(p.token.at, "this %s closes nothing", p.token)
			p.next()
		case p.atCloser():
			p.leave(scope)
			p.close(opener, closer)
			if body == nil {
				body = []wire.Value{undefined}
			}
			return call(opener, "LET", append([]wire.Value{wire.OfList(bindings...)}, body...)...)
		case p.token.kind == "new" || p.token.kind == "formal":
			p.faults.Add(p.token.at, "%s belongs at the head of a %s", p.token, map[string]string{"new": "block", "formal": "procedure"}[p.token.kind])
			p.declarations(p.token.kind)
		default:
			p.attempt(func() { body = append(body, p.statement()) })
		}
	}
}

func (p *parser) statement() wire.Value {
	p.info.Steps = append(p.info.Steps, p.token.at)
	form := p.expression().form
	if p.token.kind == ";" || p.atCloser() {
		return form
	}
	if p.missing(`";"`); p.token.kind != kindName && p.token.kind != "while" && p.token.kind != "if" && p.token.kind != "begin" {
		panic(skip{})
	}
	return form
}

// procedure = "'" declarations("formal") block("`")
func (p *parser) procedure(quote token) wire.Value {
	scope := len(p.declared)
	formals := p.declarations("formal")
	body := p.block(quote, "`")
	p.leave(scope)
	return procedure(quote, formals, body)
}
