package syntax

import "github.com/telos/telos/internal/analysis"

// modules = module {module}. Other text after a module's final dot is ignored.
func (p *parser) modules() {
	switch {
	case analysis.IsTestFile(p.file.Name) && (p.partHere() != noPart || p.is(endOfFile)):
		if !p.try(p.tests) {
			panic(giveUp{})
		}
		return
	case p.is(endOfFile):
		p.abandon("there is no program here: a file starts with program, Declarations, Extend or Environment")
	case p.is(leftParen, semicolon):
		p.abandon("this looks like Lisp, not TELOS: name the file .lisp, or give --lang lisp")
	case p.isPrefix("unit", "library"):
		p.abandon(lacking, "units of one's own: write Declarations and Routines modules")
	}
	for {
		if !p.try(p.module) {
			panic(giveUp{})
		}
		if !p.moduleAhead() {
			return
		}
		p.advance()
	}
}

func (p *parser) moduleAhead() bool {
	return p.nextIs(kwProgram) || p.nextIsWord("declarations", "extend", "environment")
}

// module = (declarations | extension | [environment] program | environment routines) "."
func (p *parser) module() {
	m := &Module{placed: p.here()}
	p.unfinished = m
	switch {
	case p.acceptWord("declarations"):
		m.Kind, m.Name = Declarations, p.environmentNames(1)[0]
		m.Block = p.block(environmentBlock)
	case p.acceptWord("extend"):
		names := p.environmentNames(2)
		m.Kind, m.Environment, m.Name = Extend, names[0], names[1]
		m.Block = p.block(environmentBlock)
	case p.acceptWord("environment"):
		m.Environment = p.environmentNames(1)[0]
		if !p.acceptWord("routines") {
			p.program(m)
			break
		}
		m.Kind, m.Names = Routines, bracketed(p, leftParen, comma, rightParen, p.name)
		p.expect(semicolon)
		m.Block = p.block(routinesBlock)
	default:
		p.program(m)
	}
	if m.Kind != Program && p.is(kwEnd) {
		p.convenience(p.here().at, "a module ends with a dot alone")
		p.advance()
	}
	if !p.is(dot) && len(p.Errors) > 0 {
		panic(giveUp{}) // an earlier fault has put the parser out of step
	} else if !p.is(dot) {
		p.fail(p.file.At(p.previous.end), `expected the final ".", found %s`, p.found())
	}
	p.Modules, p.unfinished = append(p.Modules, m), nil
}

// environmentNames = "(" name {"," name} ")" ";"
func (p *parser) environmentNames(count int) []*Name {
	names := bracketed(p, leftParen, comma, rightParen, p.name)
	if len(names) != count {
		p.fail(names[0].at, "this heading names %s", [...]string{1: "one environment", 2: "the old environment and the new"}[count])
	}
	p.expect(semicolon)
	return names
}

// program = [heading] ["uses" names ";"] block
func (p *parser) program(m *Module) {
	if p.partHere() == noPart && !p.is(kwBegin) && !p.isPrefix("uses") || p.strict {
		p.programHeading(m)
	} else {
		m.Name = NameAt(m.at, "program", "program")
	}
	if p.isPrefix("uses") {
		p.convenience(p.here().at, "a program uses no units")
		p.advance()
		p.scanner.Units = append(p.scanner.Units, listOf(p, comma, p.name)...)
		p.terminator()
	}
	m.Block = p.block(programBlock)
}

// heading = "program" name ["(" names ")"] ";"
func (p *parser) programHeading(m *Module) {
	p.expect(kwProgram)
	m.Name = p.newName()
	if p.is(leftParen) {
		m.Names = bracketed(p, leftParen, comma, rightParen, p.name)
	} else {
		p.convenience(p.here().at, "a program's heading must list its files")
	}
	p.terminator()
}
