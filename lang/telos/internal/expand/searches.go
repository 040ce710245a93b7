package expand

import (
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// generator returns the call of a coroutine that does a standard one's work.
func (x *expander) generator(e *tree.Builtin) tree.Expr {
	params := []*types.Param{param(e.Args[0].Type())}
	for _, arg := range e.Args[1:] {
		params = append(params, variable(arg.Type()))
	}
	if e.Op == tree.FindEach || e.Op == tree.FindContext {
		x.noteObject(matchedBy(e.Args[0]))
	}
	if e.Op == tree.PatternGet {
		for _, t := range e.Args[1].Type().(*types.Pointer).Targets {
			x.noteObject(t)
		}
	}
	coroutine := x.write(purpose{"generate", e}, &types.Form{Kind: types.Coroutine, Params: params}, func(r *routine) tree.Stmt {
		switch e.Op {
		case tree.FindEach:
			return x.findEach(r)
		case tree.FindContext:
			return x.findContext(r)
		case tree.Subcontexts:
			return x.eachContext(r, r.param(0), false, func(c tree.Expr) tree.Stmt { return x.step(r.param(1), c) })
		default:
			return x.patternGet(r, e.Args[0])
		}
	})
	return placedAt(e.Pos(), call(coroutine, e.Args...))
}

// step gives a generator's variable a value, and suspends.
func (x *expander) step(to, value tree.Expr) tree.Stmt {
	return block(set(to, converted(value, tree.Widen, to.Type())), &tree.Cause{Event: x.program.Events[tree.Step]})
}

// query makes s a new query for a pattern.
func (x *expander) query(s, pattern tree.Expr) tree.Stmt {
	return block(set(s, core(search, "NewSearch")), do(call(x.describer(matchedBy(pattern)), pattern, s)))
}

// locked tests a candidate of search s, while the database is locked.
func locked(s, test tree.Expr) tree.Expr {
	return core(types.Boolean, "Unlock", s, core(types.Int64, "Lock"), test)
}

func fetched(pointer tree.Expr) tree.Expr {
	object := pointee(pointer)
	return builtin(types.PointerTo(types.Heap, object.Type()), tree.Fetch, nil, object)
}

// stepper returns the function that gives the next match of a search under way, or Nil.
func (x *expander) stepper(t types.Type) *tree.Routine {
	pointer := types.PointerTo(types.Object, t)
	return x.write(purpose{"next", t}, form(pointer, param(search), param(types.PointerTo(types.Pattern, t))), func(r *routine) tree.Stmt {
		s, found := r.param(0), use(r.Result)
		return &tree.Repeat{
			Body: block(r.gives(core(pointer, "NextCandidate", s))),
			Until: either(either(isNil(found), core(types.Boolean, "IsExact", s)),
				locked(s, call(x.matcher(t), r.param(1), pointee(fetched(found))))),
		}
	})
}

// first sets found to the first match of a pattern, whose query is s.
func (x *expander) first(found, s, pattern tree.Expr) tree.Stmt {
	t := matchedBy(pattern)
	choice := when(core(types.Boolean, "IsExact", s), set(found, core(found.Type(), "FirstCandidate", s, described(t))))
	choice.Else = block(
		do(core(nil, "StartSearch", s, described(t))),
		set(found, call(x.stepper(t), s, pattern)),
		do(method(nil, "Stop", s)))
	return choice
}

// finder returns Find for a type.
func (x *expander) finder(t types.Type) *tree.Routine {
	x.noteObject(t)
	return x.write(purpose{"find", t}, form(types.PointerTo(types.Object, t), param(types.PointerTo(types.Pattern, t))), func(r *routine) tree.Stmt {
		s := r.local(search)
		return block(
			x.query(s, r.param(0)),
			x.first(use(r.Result), s, r.param(0)),
			when(core(types.Boolean, "IsExact", s), do(method(nil, "Recycle", s))))
	})
}

// whileFound runs body with found set to each value of next before Nil.
func whileFound(found, next tree.Expr, body ...tree.Stmt) tree.Stmt {
	return &tree.While{Cond: &tree.After{Typed: typed(types.Boolean), Do: set(found, next), Value: notNil(found)}, Body: block(body...)}
}

func (x *expander) findEach(r *routine) tree.Stmt {
	pattern := r.param(0)
	t := matchedBy(pattern)
	s, found := r.local(search), r.local(types.PointerTo(types.Object, t))
	return block(
		x.query(s, pattern),
		do(core(nil, "StartSearch", s, described(t))),
		whileFound(found, call(x.stepper(t), s, pattern), x.step(r.param(1), found)))
}

func (x *expander) findContext(r *routine) tree.Stmt {
	pattern := r.param(0)
	s, found := r.local(search), r.local(types.PointerTo(types.Object, matchedBy(pattern)))
	return block(x.query(s, pattern), x.eachContext(r, orCurrent(nil), true, func(c tree.Expr) tree.Stmt {
		return block(
			&tree.Incontext{Context: core(types.ContextRef, "Entering", c), Body: x.first(found, s, pattern)},
			when(notNil(found), x.step(r.param(1), c)))
	}))
}

// eachContext runs a statement for each child of a context or, if deep, for its
// whole subtree: for those that exist both at the start and when their turn comes.
func (x *expander) eachContext(r *routine, of tree.Expr, deep bool, body func(c tree.Expr) tree.Stmt) tree.Stmt {
	list, i, c := r.local(search), r.local(types.Integer), r.local(types.ContextRef)
	return block(
		set(list, core(search, "ListContexts", of, converted(truth(deep), tree.Range, types.Int64))),
		&tree.For{
			Var: i.Var, From: integer(0), To: builtin(types.Integer, tree.Pred, core(types.Integer, "ContextCount", list)),
			Body: block(set(c, core(types.ContextRef, "LiveContext", list, i)), when(notNil(c), body(c))),
		})
}
