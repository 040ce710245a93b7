package coregen

import (
	"go/ast"
	"go/types"
	"slices"
)

// A hook is how a package calls one that imports it: a package variable of
// function type, under the directive "telos:hook". An init function assigns it
// once, and the generator makes that assignment itself, so each call is direct.
type hook struct {
	optional bool      // a core may leave it nil; a call then does nothing and gives 0
	target   *function // or nil
}

// declareHooks finds the hooks and what each is wired to.
func (g *generator) declareHooks() {
	g.eachDeclaration(func(_ *source, decl ast.Decl) {
		if d, ok := decl.(*ast.GenDecl); ok {
			g.declareHooksIn(d)
		}
	})
	g.eachDeclaration(func(_ *source, decl ast.Decl) {
		if d, ok := decl.(*ast.FuncDecl); ok && isInit(d) {
			for _, s := range d.Body.List {
				g.attempt(s.Pos(), func() { g.wire(s) })
			}
		}
	})
	for v, h := range g.hooks {
		if h.target == nil && !h.optional {
			g.attempt(v.Pos(), func() { g.refuse(v.Pos(), "nothing in this core wires the hook %s", v.Name()) })
		}
	}
}

func (g *generator) declareHooksIn(d *ast.GenDecl) {
	notes := directives(d.Doc)
	optional := slices.Contains(notes, "hook optional")
	if !optional && !slices.Contains(notes, "hook") {
		return
	}
	for _, spec := range d.Specs {
		for _, name := range spec.(*ast.ValueSpec).Names {
			g.hooks[g.info.Defs[name]] = &hook{optional: optional}
		}
	}
}

// wire makes the assignment s, if it is one to a hook.
func (g *generator) wire(s ast.Stmt) {
	assignment, ok := s.(*ast.AssignStmt)
	if !ok || len(assignment.Lhs) != 1 {
		return
	}
	h, to := g.hooks[g.named(assignment.Lhs[0])], assignment.Rhs[0]
	if h == nil {
		return
	}
	if h.target != nil {
		g.refuse(s.Pos(), "the hook is wired already, to %s", h.target.Name)
	}
	if h.target = g.functions[g.named(to)]; h.target == nil {
		g.refuse(s.Pos(), "a hook is wired to a declared function")
	}
	g.wirings[assignment] = true
}

// isWiring reports whether s wires a hook, and so needs no code. It refuses any other assignment to one.
func (g *generator) isWiring(s *ast.AssignStmt) bool {
	if g.wirings[s] {
		return true
	}
	for _, e := range s.Lhs {
		if g.hooks[g.named(e)] != nil {
			g.refuse(e.Pos(), "a hook is wired only by a statement of its own in an init function")
		}
	}
	return false
}

// named returns the package-level object or local variable that e names, or nil.
func (g *generator) named(e ast.Expr) types.Object {
	if selector, ok := e.(*ast.SelectorExpr); ok && g.info.Selections[selector] == nil {
		e = selector.Sel
	}
	if name, ok := e.(*ast.Ident); ok {
		return g.info.Uses[name]
	}
	return nil
}

func isInit(d *ast.FuncDecl) bool { return d.Name.Name == "init" && d.Recv == nil }
