package expand

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A database object that is passed ReadOnly is not copied. The routine gains two
// parameters, a pointer and a context, and each use of x becomes a choice:
//
//	x.a[i]    =>    If pointer = Nil Then x.a[i] Else context.pointer->.a[i]
//
// Whoever calls it by a reference, or from Go, goes through a routine of the old form.

// A lentParam is a parameter that may stand for a database object.
type lentParam struct{ pointer, context *tree.Use }

type lender struct {
	*expander
	lent     map[*tree.Var]*lentParam
	routines []*tree.Routine // as they were
	blanks   map[types.Type]*tree.Use
}

// objectIn returns the database object whose value an argument is, or nil. One that
// holds -> pointers has been fetched already, since those lead to no variable in the database.
func objectIn(arg tree.Expr) *tree.Deref {
	if value, ok := arg.(*tree.After); ok && tree.IsStoredObject(value) {
		return value.Value.(*tree.Deref)
	}
	return nil
}

// lentBy returns the parameter that an argument just passes on, or nil.
func (l *lender) lentBy(arg tree.Expr) *lentParam {
	if u, ok := arg.(*tree.Use); ok {
		return l.lent[u.Var]
	}
	return nil
}

func (x *expander) lendObjects() {
	if len(x.Objects) == 0 {
		return
	}
	l := lender{x, map[*tree.Var]*lentParam{}, append([]*tree.Routine{x.program.Main}, x.program.Routines...), map[types.Type]*tree.Use{}}
	if l.findParams(); len(l.lent) == 0 {
		return
	}
	wrappers := map[*tree.Routine]*tree.Routine{}
	for _, r := range l.routines {
		if slices.ContainsFunc(r.Params, func(v *tree.Var) bool { return l.lent[v] != nil }) {
			wrappers[r] = l.widen(r)
			l.routines = append(l.routines, wrappers[r])
		}
	}
	for _, r := range l.routines {
		if r.Body != nil {
			l.rewrite(&routine{r}, wrappers)
		}
	}
	for t, less := range x.program.Less {
		if wrappers[less] != nil {
			x.program.Less[t] = wrappers[less]
		}
	}
}

// findParams finds those that are given an object, or another such parameter.
func (l *lender) findParams() {
	var given []*tree.Var
	passedTo := map[*tree.Var][]*tree.Var{}
	for _, r := range l.routines {
		if r.Body == nil {
			continue
		}
		tree.Inspect(r.Body, func(node any) bool {
			c, ok := node.(*tree.Call)
			if !ok || c.Routine == nil || c.Routine.Body == nil || c.Form.Kind > types.Function || l.matchroutines[c.Routine] != nil {
				return true
			}
			for i, arg := range c.Args {
				v := c.Routine.Params[i]
				if u, ok := arg.(*tree.Use); c.Form.Params[i].Mode != types.ReadOnly || types.IsOpen(v.Type) || arg.Type() != v.Type {
					continue
				} else if ok {
					passedTo[u.Var] = append(passedTo[u.Var], v)
				} else if objectIn(arg) != nil {
					given = append(given, v)
				}
			}
			return true
		})
	}
	for i := 0; i < len(given); i++ { //nolint:intrange // it grows meanwhile
		if v := given[i]; l.lent[v] == nil {
			l.lent[v], given = &lentParam{}, append(given, passedTo[v]...)
		}
	}
}

// widen gives r its new parameters, and returns a routine that stands for it as it was.
func (l *lender) widen(r *tree.Routine) *tree.Routine {
	wrapper := &routine{&tree.Routine{Name: r.Name, Pos: r.Pos, End: r.End, Form: r.Form, Parent: r.Parent, Public: r.Public}}
	for i, p := range r.Form.Params {
		wrapper.addParam(p).Var.Name = r.Params[i].Name
	}
	if r.Result != nil {
		wrapper.Result = &tree.Var{Type: r.Form.Result, Owner: wrapper.Routine}
	}
	wrapper.Body = block(wrapper.gives(placedAt(r.Pos, call(r, wrapper.params()...))))
	r.Form, r.Public = &types.Form{Kind: r.Form.Kind, Params: slices.Clone(r.Form.Params), Result: r.Form.Result}, false
	add := func(t types.Type) *tree.Use {
		r.Form.Params = append(r.Form.Params, param(t))
		return (&routine{r}).addParam(param(t))
	}
	for _, v := range r.Params {
		if p := l.lent[v]; p != nil {
			p.pointer, p.context = add(types.PointerTo(types.Object, v.Type)), add(types.ContextRef)
		}
	}
	l.program.Routines = append(l.program.Routines, wrapper.Routine)
	return wrapper.Routine
}

func (l *lender) rewrite(r *routine, wrappers map[*tree.Routine]*tree.Routine) {
	var w tree.Walker
	done := map[any]bool{} // nodes may be shared
	w.Stmt = func(slot *tree.Stmt) {
		if !done[*slot] {
			done[*slot] = true
			w.Parts(*slot)
		}
	}
	w.Expr = func(slot *tree.Expr) {
		if p := l.lentBy(rootOf(*slot)); p != nil {
			*slot = l.choose(r, w, p, *slot)
			done[*slot] = true
		}
		if done[*slot] {
			return
		}
		done[*slot] = true
		switch e := (*slot).(type) {
		case *tree.Closure:
			if wrappers[e.Routine] != nil {
				e.Routine = wrappers[e.Routine]
			}
		case *tree.Call:
			if wrappers[e.Routine] != nil {
				l.rewriteCall(r, w, e)
				return
			}
		case *tree.Builtin:
			if e.Op == tree.VarHash && l.lentBy(e.Args[0]) != nil {
				p := l.lentBy(e.Args[0])
				*slot = l.either(r, p, e, placedAt(e.Pos(), core(e.Type(), "HashStored", p.pointer)))
				done[*slot] = true
				return
			}
		}
		w.Parts(*slot)
	}
	w.Parts(r.Body)
}

// rewriteCall gives a call its new arguments.
func (l *lender) rewriteCall(r *routine, w tree.Walker, c *tree.Call) {
	var more []tree.Expr
	for i, arg := range c.Args {
		v := c.Routine.Params[i]
		switch to, from, object := l.lent[v], l.lentBy(arg), objectIn(arg); {
		case to != nil && from != nil:
			more = append(more, from.pointer, from.context)
		case to != nil && object != nil:
			w.Parts(object)
			pointer, context := r.local(to.pointer.Type()), r.local(types.ContextRef)
			if l.blanks[v.Type] == nil {
				l.blanks[v.Type] = use(&tree.Var{Type: v.Type})
				l.program.Globals = append(l.program.Globals, l.blanks[v.Type].Var)
			}
			// The variable itself is never read. The binding only keeps the order of evaluation.
			c.Args[i] = l.bound(r, v.Type, func(bind func(tree.Expr) tree.Stmt) tree.Stmt {
				return block(set(context, orCurrent(object.Context)), set(pointer, object.Pointer),
					do(placedAt(object.Pos(), core(nil, "CheckStored", pointer, context))), bind(l.blanks[v.Type]))
			})
			more = append(more, pointer, context)
		case to != nil:
			w.Expr(&c.Args[i])
			more = append(more, null(to.pointer.Type()), null(types.ContextRef))
		default:
			w.Expr(&c.Args[i])
		}
	}
	c.Form, c.Args = c.Routine.Form, slices.Concat(c.Args, more)
}

// rootOf returns what e is a field or an element of, at any depth.
func rootOf(e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Select:
		return rootOf(e.Record)
	case *tree.Index:
		return rootOf(e.Array)
	}
	return e
}

// choose rewrites a component of a lent parameter.
func (l *lender) choose(r *routine, w tree.Walker, p *lentParam, e tree.Expr) tree.Expr {
	indexes := block()
	var paths func(e tree.Expr) (own, stored tree.Expr)
	paths = func(e tree.Expr) (own, stored tree.Expr) {
		switch e := e.(type) {
		case *tree.Select:
			own, stored = paths(e.Record)
			if own = (&tree.Select{Typed: e.Typed, Record: own, Field: e.Field}); e.Field.Unstored || stored == nil {
				return own, nil // which is zero in the blank variable too
			}
			return own, &tree.Select{Typed: e.Typed, Record: stored, Field: e.Field}
		case *tree.Index:
			own, stored = paths(e.Array)
			index, kept := e.Index, r.local(e.Index.Type())
			w.Expr(&index)
			indexes.List = append(indexes.List, set(kept, index))
			if own = (&tree.Index{Typed: e.Typed, Array: own, Index: kept}); stored == nil {
				return own, nil
			}
			return own, &tree.Index{Typed: e.Typed, Array: stored, Index: kept}
		}
		return e, &tree.Deref{Typed: tree.Typed{At: e.Pos(), T: e.Type()}, Pointer: p.pointer, Context: p.context}
	}
	own, stored := paths(e)
	switch t := e.Type(); t.(type) {
	case *types.Ordinal, *types.Float, *types.Pointer, *types.Dynamic:
		return &tree.After{Typed: tree.Typed{At: e.Pos(), T: t}, Do: indexes, Value: l.either(r, p, own, stored)}
	default:
		return l.bound(r, t, func(bind func(tree.Expr) tree.Stmt) tree.Stmt {
			if stored == nil {
				return block(indexes, bind(own))
			}
			l.noteHeap(t)
			choice := when(isNil(p.pointer), bind(own))
			choice.Else = bind(pointee(placedAt(e.Pos(), builtin(types.PointerTo(types.Heap, t), tree.Fetch, nil, stored))))
			return block(indexes, choice)
		})
	}
}

// either gives one of two values, as the parameter is a variable or an object. The second may be nil.
func (l *lender) either(r *routine, p *lentParam, own, stored tree.Expr) tree.Expr {
	if stored == nil {
		return own
	}
	value := r.local(own.Type())
	choice := when(isNil(p.pointer), set(value, own))
	choice.Else = set(value, stored)
	return &tree.After{Typed: tree.Typed{At: own.Pos(), T: own.Type()}, Do: choice, Value: value}
}

// bound returns the place of type t that a statement binds.
func (l *lender) bound(r *routine, t types.Type, binding func(bind func(place tree.Expr) tree.Stmt) tree.Stmt) tree.Expr {
	field := &types.Field{Name: "object", Type: t, Bound: true}
	holder := r.local(&types.Record{Fields: []*types.Field{field}})
	bind := func(place tree.Expr) tree.Stmt {
		return set(holder, &tree.RecordOf{Typed: typed(holder.Type()), Fields: []tree.FieldValue{{Field: field, Value: place}}})
	}
	return selected(&tree.After{Typed: typed(holder.Type()), Do: binding(bind), Value: holder}, field)
}
