package tree

// A Walker is shown the direct parts of a node, in order, and may replace them.
// A part whose field is a *Call or a *Block must stay one. The routines of
// handlers are not parts.
type Walker struct {
	Expr func(*Expr)
	Stmt func(*Stmt)
}

// Inspect calls visit on node and, unless that returns false, on all within it.
func Inspect(node any, visit func(node any) bool) {
	var w Walker
	enter := func(node any) {
		if visit(node) {
			w.Parts(node)
		}
	}
	w = Walker{Expr: func(e *Expr) { enter(*e) }, Stmt: func(s *Stmt) { enter(*s) }}
	enter(node)
}

// Parts walks the parts of an Expr or a Stmt that are not nil.
func (w Walker) Parts(node any) {
	if s, ok := node.(Stmt); ok {
		w.stmtParts(s)
	} else {
		w.exprParts(node)
	}
}

func (w Walker) exprParts(node any) {
	switch e := node.(type) {
	case *Index:
		w.exprs(&e.Array, &e.Index)
	case *Select:
		w.exprs(&e.Record)
	case *Deref:
		w.exprs(&e.Context, &e.Pointer)
	case *Buffer:
		w.exprs(&e.File)
	case *Bound:
		w.exprs(&e.Array)
	case *Binary:
		w.exprs(&e.X, &e.Y)
	case *Bitwise:
		w.exprs(&e.X, &e.Y)
	case *SetOf:
		w.members(e.Members)
	case *Convert:
		w.exprs(&e.X)
	case *Call:
		w.exprs(&e.Callee)
		w.list(e.Args)
	case *Builtin:
		w.list(e.Args)
	case *New:
		w.exprs(&e.Subpool, &e.Value)
		w.members(e.Bounds)
	case *After:
		w.stmts(&e.Do)
		w.exprs(&e.Value)
	case *RecordOf:
		w.fields(e.Fields)
	case *ArrayOf:
		w.exprs(&e.Low)
		w.list(e.Elems)
	case *NewProcess:
		w.call(&e.Call)
	case *Clone:
		w.exprs(&e.Process)
	case *ProcessParam:
		w.exprs(&e.Process)
	case *MatchValue:
		w.exprs(&e.Value)
	case *MatchObject:
		w.fields(e.Fields)
		w.exprs(&e.Component)
	case *Runtime:
		w.list(e.Args)
	case *Whole:
		w.exprs(&e.X)
	case *Element:
		w.exprs(&e.Index, &e.Of)
	case *Length:
		w.exprs(&e.Of)
	case *Lent:
		w.exprs(&e.X)
	case *Library:
		w.list(e.Args)
	case *Located:
		w.exprs(&e.X)
	case *Relative:
		w.exprs(&e.Context)
	}
}

func (w Walker) stmtParts(node Stmt) {
	switch s := node.(type) {
	case *Block:
		for i := range s.List {
			w.stmts(&s.List[i])
		}
	case *Assign:
		w.exprs(&s.Value, &s.Target)
	case *Do:
		w.exprs(&s.X)
	case *If:
		w.exprs(&s.Cond)
		w.stmts(&s.Then, &s.Else)
	case *Case:
		w.exprs(&s.X)
		for i := range s.Arms {
			w.stmts(&s.Arms[i].Body)
		}
		w.stmts(&s.Otherwise)
	case *While:
		w.exprs(&s.Cond)
		w.stmts(&s.Body)
	case *Repeat:
		var body Stmt = s.Body
		w.stmts(&body)
		s.Body = body.(*Block)
		w.exprs(&s.Until)
	case *For:
		w.exprs(&s.From, &s.To)
		w.stmts(&s.Body)
	case *With:
		w.exprs(&s.Place)
		w.stmts(&s.Body)
	case *Typecase:
		w.exprs(&s.X)
		for i := range s.Arms {
			w.stmts(&s.Arms[i].Body)
		}
		w.stmts(&s.Otherwise)
	case *Handle:
		w.handlers(s.Handlers)
		w.stmts(&s.Body)
	case *Cause:
		w.list(s.Args)
	case *Install:
		w.handlers(s.Handlers)
	case *Enable:
		w.call(&s.Team)
	case *ForStep:
		w.exprs(&s.Generator)
		w.handlers(s.Handlers)
		w.stmts(&s.Body)
	case *Continue:
		w.exprs(&s.Process)
		w.handlers(s.Handlers)
	case *Incontext:
		w.exprs(&s.Context)
		w.stmts(&s.Body)
	}
}

func (w Walker) exprs(parts ...*Expr) {
	for _, e := range parts {
		if *e != nil {
			w.Expr(e)
		}
	}
}

func (w Walker) stmts(parts ...*Stmt) {
	for _, s := range parts {
		if *s != nil {
			w.Stmt(s)
		}
	}
}

func (w Walker) list(list []Expr) {
	for i := range list {
		w.exprs(&list[i])
	}
}

func (w Walker) members(list []Member) {
	for i := range list {
		w.exprs(&list[i].Low, &list[i].High)
	}
}

func (w Walker) fields(list []FieldValue) {
	for i := range list {
		w.exprs(&list[i].Value)
	}
}

func (w Walker) handlers(list []Handler) {
	for i := range list {
		if list[i].Team != nil {
			w.call(&list[i].Team)
		}
	}
}

func (w Walker) call(call **Call) {
	var e Expr = *call
	w.Expr(&e)
	*call = e.(*Call)
}
