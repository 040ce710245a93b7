package coregen

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/telos/telos/lang/internal/ir"
)

// A lowerer writes one function.
type lowerer struct {
	*generator
	*ir.Builder
	f       *function
	locals  map[*types.Var]*ir.Var
	results []*ir.Var // if they are named
	labels  map[string]*ir.Block
	label   string // of the statement being lowered
	targets []target
}

// A target is a statement that break or continue can name.
type target struct {
	label             string
	end, next, fallTo *ir.Block
}

func (g *generator) newLowerer(f *function) *lowerer {
	return &lowerer{generator: g, Builder: g.m.Build(f.Func), f: f, locals: map[*types.Var]*ir.Var{}, labels: map[string]*ir.Block{}}
}

func (g *generator) lower(f *function) {
	l := g.newLowerer(f)
	for i, p := range parameters(f.signature) {
		l.locals[p] = f.Params[i]
	}
	for i, t := range f.Results {
		l.results = append(l.results, l.Var(t))
		l.locals[f.signature.Results().At(i)] = l.results[i]
	}
	l.stmt(f.body)
	if f.Results == nil && !f.NoReturn {
		l.Return()
	}
}

func (l *lowerer) stmts(list []ast.Stmt) {
	for _, s := range list {
		l.stmt(s)
	}
}

func (l *lowerer) stmt(s ast.Stmt) {
	label := l.label
	l.label = ""
	switch s := s.(type) {
	case nil, *ast.EmptyStmt:
	case *ast.BlockStmt:
		l.stmts(s.List)
	case *ast.ExprStmt:
		l.call(ast.Unparen(s.X).(*ast.CallExpr))
	case *ast.DeclStmt:
		l.declaration(s.Decl.(*ast.GenDecl))
	case *ast.IncDecStmt:
		p, operator := l.place(s.X), token.ADD
		if s.Tok == token.DEC {
			operator = token.SUB
		}
		l.store(p, l.binary(operator, p.typ, l.load(p, s.Pos()), l.constant(constant.MakeInt64(1), p.typ, s.Pos())))
	case *ast.AssignStmt:
		if l.isWiring(s) {
			return
		}
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			l.assign(s.Lhs, s.Rhs)
			return
		}
		p, y := l.place(s.Lhs[0]), l.expr(s.Rhs[0])
		l.store(p, l.binary(s.Tok-token.ADD_ASSIGN+token.ADD, p.typ, l.load(p, s.Pos()), y))
	case *ast.ReturnStmt:
		if s.Results == nil {
			l.Return(l.results...)
		} else {
			l.Return(l.values(s.Results)...)
		}
	case *ast.IfStmt:
		l.stmt(s.Init)
		l.either(s.Cond, func() { l.stmt(s.Body) }, func() { l.stmt(s.Else) })
	case *ast.ForStmt:
		l.stmt(s.Init)
		l.loop(label, func(body, end *ir.Block) {
			if s.Cond != nil {
				l.branch(s.Cond, body, end)
			}
		}, func() { l.stmt(s.Body) }, func() { l.stmt(s.Post) })
	case *ast.RangeStmt:
		l.rangeLoop(label, s)
	case *ast.SwitchStmt:
		l.switchStmt(label, s)
	case *ast.LabeledStmt:
		l.Enter(l.labelled(s.Label.Name))
		l.label = s.Label.Name
		l.stmt(s.Stmt)
	case *ast.BranchStmt:
		l.Jump(l.destination(s))
	default:
		l.refuse(s.Pos(), "the core has no such statement")
	}
}

func (l *lowerer) declaration(d *ast.GenDecl) {
	if d.Tok != token.VAR {
		return
	}
	for _, spec := range d.Specs {
		spec := spec.(*ast.ValueSpec)
		var names []ast.Expr
		for _, name := range spec.Names {
			names = append(names, name)
			if spec.Values == nil {
				v := l.place(name).local
				l.Set(v, ir.Const(v.Type, 0))
			}
		}
		if spec.Values != nil {
			l.assign(names, spec.Values)
		}
	}
}

// values evaluates a list, or the one call that stands for it.
func (l *lowerer) values(list []ast.Expr) (values []*ir.Var) {
	for _, e := range list {
		if _, several := l.info.TypeOf(e).(*types.Tuple); several {
			return l.call(ast.Unparen(e).(*ast.CallExpr))
		}
		values = append(values, l.expr(e))
	}
	return values
}

func isBlank(e ast.Expr) bool {
	name, ok := e.(*ast.Ident)
	return e == nil || ok && name.Name == "_"
}

func (l *lowerer) assign(left, right []ast.Expr) {
	places := make([]place, len(left))
	for i, e := range left {
		if !isBlank(e) {
			places[i] = l.place(e)
		}
	}
	values := l.values(right)
	if len(values) > 1 {
		for i, v := range values {
			values[i] = l.Copy(v)
		}
	}
	for i, p := range places {
		if p.typ != nil {
			l.store(p, values[i])
		}
	}
}

func (l *lowerer) loop(label string, test func(body, end *ir.Block), body, step func()) {
	head, first, next, end := l.NewBlock(), l.NewBlock(), l.NewBlock(), l.NewBlock()
	l.Enter(head)
	test(first, end)
	l.Enter(first)
	l.targets = append(l.targets, target{label: label, end: end, next: next})
	body()
	l.targets = l.targets[:len(l.targets)-1]
	l.Enter(next)
	step()
	l.Jump(head)
	l.Enter(end)
}

func (l *lowerer) rangeLoop(label string, s *ast.RangeStmt) {
	var over place
	var count *ir.Var
	t := l.info.TypeOf(s.X)
	switch {
	case is(t, types.IsInteger):
		count = l.Copy(l.expr(s.X))
	case is(t, types.IsString):
		l.refuse(s.Pos(), "the core has no runes; range over the string's length")
	default:
		over = l.holder(s.X)
		count, t = l.length(over), types.Typ[types.Int]
	}
	i := l.Var(count.Type)
	l.Set(i, ir.Const(i.Type, 0))
	l.loop(label, func(body, end *ir.Block) { l.Branch(l.binary(token.LSS, t, i, count), body, end) }, func() {
		if !isBlank(s.Key) {
			l.store(l.place(s.Key), i)
		}
		if !isBlank(s.Value) {
			l.store(l.place(s.Value), l.load(l.element(over, i, false), s.Pos()))
		}
		l.stmt(s.Body)
	}, func() { l.Set(i, l.OpN(ir.Add, i, 1)) })
}

func (l *lowerer) switchStmt(label string, s *ast.SwitchStmt) {
	l.stmt(s.Init)
	end := l.NewBlock()
	otherwise := end
	var clauses []*ast.CaseClause
	var arms []*ir.Block
	for _, c := range s.Body.List {
		clauses, arms = append(clauses, c.(*ast.CaseClause)), append(arms, l.NewBlock())
		if c.(*ast.CaseClause).List == nil {
			otherwise = arms[len(arms)-1]
		}
	}
	var tag *ir.Var
	if s.Tag != nil {
		tag = l.Copy(l.expr(s.Tag))
	}
	if tag == nil || tag.Type != ir.I32 || !l.jumpTable(tag, clauses, arms, otherwise) {
		for i, c := range clauses {
			for _, e := range c.List {
				next := l.NewBlock()
				if tag == nil {
					l.branch(e, arms[i], next)
				} else {
					l.Branch(l.binary(token.EQL, l.info.TypeOf(s.Tag), tag, l.expr(e)), arms[i], next)
				}
				l.Enter(next)
			}
		}
		l.Jump(otherwise)
	}
	arms = append(arms, end)
	for i, c := range clauses {
		l.Enter(arms[i])
		l.targets = append(l.targets, target{label: label, end: end, fallTo: arms[i+1]})
		l.stmts(c.Body)
		l.targets = l.targets[:len(l.targets)-1]
		l.Jump(end)
	}
	l.Enter(end)
}

// jumpTable lowers a switch on many constants that lie close together.
func (l *lowerer) jumpTable(tag *ir.Var, clauses []*ast.CaseClause, arms []*ir.Block, otherwise *ir.Block) bool {
	cases := map[int64]*ir.Block{}
	for i, c := range clauses {
		for _, e := range c.List {
			value := l.info.Types[e].Value
			if value == nil || value.Kind() != constant.Int {
				return false
			}
			cases[integerBits(value)] = arms[i]
		}
	}
	keys := slices.Sorted(maps.Keys(cases))
	if len(keys) < 5 || keys[len(keys)-1]-keys[0] > int64(8*len(keys)) {
		return false
	}
	table := slices.Repeat([]*ir.Block{otherwise}, int(keys[len(keys)-1]-keys[0]+1))
	for key, arm := range cases {
		table[key-keys[0]] = arm
	}
	l.Switch(l.OpN(ir.Sub, tag, keys[0]), table, otherwise)
	return true
}

func (l *lowerer) labelled(name string) *ir.Block {
	if l.labels[name] == nil {
		l.labels[name] = l.NewBlock()
	}
	return l.labels[name]
}

func (l *lowerer) destination(s *ast.BranchStmt) *ir.Block {
	if s.Tok == token.GOTO {
		return l.labelled(s.Label.Name)
	}
	for _, t := range slices.Backward(l.targets) {
		to := map[token.Token]*ir.Block{token.BREAK: t.end, token.CONTINUE: t.next, token.FALLTHROUGH: t.fallTo}[s.Tok]
		if to != nil && (s.Label == nil || s.Label.Name == t.label) {
			return to
		}
	}
	return nil // the type checker has seen to it that there is one
}
