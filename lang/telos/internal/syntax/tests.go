package syntax

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
)

// A file named *_test that has no heading holds declarations alone. They go at
// the end of the main program's, so they can name all that it can. A routine among
// them that has the name of an external one is its body: a stub.

var testsBlock = blockKind{name: "a file of tests", barred: []part{labelPart, headerPart}}

// tests = {part}
func (p *parser) tests() {
	m := &Module{placed: p.here(), Kind: Tests}
	p.unfinished = m
	if m.Block = p.block(testsBlock); !p.is(endOfFile) {
		p.fail(p.here().at, "a file of tests has only declarations, and no statement part")
	}
	p.Modules, p.unfinished = append(p.Modules, m), nil
}

// IsTest reports whether an outermost declaration is that of a test.
func IsTest(d Decl) bool {
	r, ok := d.(*RoutineDecl)
	return ok && r.Name != nil && r.Kind == routineKinds["procedure"] && r.Params == nil && r.Block != nil && strings.HasPrefix(r.Name.Key, "test")
}

// WithTests puts the declarations of the modules of tests into the main program, which it makes if there is none.
func WithTests(modules []*Module) []*Module {
	var decls []Decl
	var main, environment *Module
	var at placed
	modules = slices.DeleteFunc(modules, func(m *Module) bool {
		switch {
		case m.Kind == Tests:
			decls, at = append(decls, m.Block.Decls...), m.placed
		case m.Kind == Program && main == nil:
			main = m
		case m.Kind == Declarations && environment == nil, m.Kind == Extend && (environment == nil || environment.Name.Key == m.Environment.Key):
			environment = m
		}
		return m.Kind == Tests
	})
	if at.at.File == nil {
		return modules
	}
	if main == nil {
		main = &Module{placed: at, Name: NameAt(at.at, "tests", "tests"), Block: &Block{Body: &Compound{placed: at}, End: at.at}}
		if modules = append(modules, main); environment != nil {
			main.Environment = environment.Name
		}
	}
	for _, d := range decls {
		m, external := externalFor(d, modules)
		switch {
		case external == nil:
		case m == main:
			external.Directive = NameAt(external.Directive.at, "forward", "forward")
		default: // an environment's routine has its body in a module of routines
			external.Directive = nil
			modules = append(modules, &Module{
				placed: placed{d.Pos()}, Kind: Routines, Environment: m.Name, Names: []*Name{external.Name}, Block: &Block{Decls: []Decl{d}},
			})
			continue
		}
		main.Block.Decls = append(main.Block.Decls, d)
	}
	return modules
}

// externalFor returns the external routine that a declaration is a stub of, and its module, or nils.
func externalFor(d Decl, modules []*Module) (*Module, *RoutineDecl) {
	stub, ok := d.(*RoutineDecl)
	for _, m := range modules {
		for _, other := range m.Block.Decls {
			if r, isRoutine := other.(*RoutineDecl); ok && isRoutine && r.Directive != nil && r.Directive.Key == "external" && r.Name.Key == stub.Name.Key {
				return m, r
			}
		}
	}
	return nil, nil
}

// Concatenation returns the expression that joins texts, which are strings, and the values of calls of a function on some names.
func Concatenation(at source.Pos, function *Name, parts ...any) (x Expr) {
	for _, part := range parts {
		var next Expr = &Literal{placed{at}, part}
		if name, ok := part.(*Name); ok {
			next = &Call{placed: placed{at}, X: function, Args: []Expr{name}}
		}
		if x != nil {
			next = &Binary{placed{at}, Plus, x, next}
		}
		x = next
	}
	return x
}
