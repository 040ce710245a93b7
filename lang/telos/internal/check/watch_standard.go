package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// standardForm gives the parameters of a standard routine as its handlers see them, or nil.
func standardForm(op string, object types.Type) *types.Form {
	form := func(result types.Type, params ...*types.Param) *types.Form {
		return &types.Form{Params: params, Result: result}
	}
	param := func(name string, t types.Type) *types.Param {
		return &types.Param{Name: name, Type: t, Mode: types.ReadOnly}
	}
	context := types.ContextRef
	if object == nil {
		return map[string]*types.Form{
			"createcontext": form(context, param("Parent", context)),
			"release":       form(nil, param("Cxt", context)),
			"finalize":      form(nil, param("C1", context), param("C2", context)),
			"subcontexts":   form(nil, param("Parent", context), param("Child", context)),
		}[op]
	}
	pointer, anything := types.PointerTo(types.Object, object), types.PointerTo(types.Heap)
	return map[string]*types.Form{
		"store":   form(pointer, param("Obj", object)),
		"change":  form(nil, param("Obj", pointer), param("NewValue", anything), param("OldValue", anything), param("Component", types.String)),
		"replace": form(nil, param("Ptr", pointer), param("Obj", object)),
		"delete":  form(nil, param("Obj", pointer)),
		"find":    form(pointer, param("Ptn", types.PointerTo(types.Pattern, object))),
		"fetch":   form(types.PointerTo(types.Heap, object), param("Obj", pointer)),
	}[op]
}

// watchStandard completes w and reports true if it watches a standard routine.
func (c *checker) watchStandard(w *watch) bool {
	var key watchKey
	switch x := w.name.X.(type) {
	case *syntax.Name:
		if w.at.scope.headings[x.Key] != nil || !isStandard(c.find(x)) {
			return false
		}
		key.op = x.Key
	case *syntax.Qualified:
		t := c.namedType(x.X)
		if c.operationOf(t, x.Name.Key) != nil {
			return false
		}
		key = watchKey{x.Name.Key, c.heapType(t)}
	}
	form := standardForm(key.op, key.object)
	if form == nil {
		c.fail(w.name.Pos(), "of the standard routines, only CreateContext, Release, Finalize and Subcontexts have entry and "+
			"exit events, and after a type's name Store, Change, Replace, Delete, Find and Fetch")
	}
	w.setForm(form)
	if !c.abstract {
		if len(c.watches[key]) == 0 {
			c.demonTypes[key.op] = append(c.demonTypes[key.op], key.object)
		}
		c.watches[key] = append(c.watches[key], w)
	}
	return true
}

// A watchSite is a call of a standard routine that may be watched.
type watchSite struct {
	op       string
	object   types.Type // for a demon; nil if only the run can tell, from args[0]
	demon    bool
	args     []tree.Expr
	context  tree.Expr
	narrowed []tree.Expr // see sortByType
}

func (c *checker) isWatched(in *invocation) bool { return c.watchedOps[keyOf(in.name)] }

// signals returns a block that will cause the site's entry or exit events.
func (c *checker) signals(at source.Pos, site *watchSite, exit bool, result tree.Expr) tree.Stmt {
	b := block(at)
	causes := func(object types.Type, args ...tree.Expr) (list []tree.Stmt) {
		for _, w := range c.watches[watchKey{site.op, object}] {
			if w.exit != exit {
				continue
			}
			all := append(slices.Clone(args), result)
			if exit && w.Form.Params[len(args)].Name == "ExitResult" && !types.Same(result.Type(), w.Form.Params[len(args)].Type) {
				all[len(args)] = constOf(at, w.Form.Params[len(args)].Type, nil) // only a part of the object was fetched
			}
			list = append(list, w.signal(at, site.context, all...))
		}
		return list
	}
	c.later(func() {
		if site.object != nil || !site.demon {
			b.List = causes(site.object, site.args...)
			return
		}
		if site.narrowed == nil {
			b.List = append(b.List, c.sortByType(at, site))
		}
		for _, p := range site.narrowed {
			body := causes(p.Type().(*types.Pointer).Target(), append([]tree.Expr{p}, site.args[1:]...)...)
			b.List = append(b.List, when(binary(at, types.Boolean, tree.NotEqual, p, constOf(at, p.Type(), nil)), block(at, body...)))
		}
	})
	return b
}

// sortByType gives the site a pointer for each type that has a demon, of which
// only that of its object is not Nil. The object may be gone by the exit.
func (c *checker) sortByType(at source.Pos, site *watchSite) tree.Stmt {
	object, b := site.args[0], block(at)
	choice := &tree.Typecase{Placed: placed(at), X: object, Otherwise: block(at)}
	for _, t := range c.demonTypes[site.op] {
		if object.Type().(*types.Pointer).LeadsTo(t) {
			p := c.temporary(at, types.PointerTo(types.Object, t))
			site.narrowed, b.List = append(site.narrowed, p), append(b.List, set(p, constOf(at, p.T, nil)))
			choice.Arms = append(choice.Arms, tree.TypeArm{Type: t, Body: set(p, converted(object, tree.Narrow, p.T))})
		}
	}
	return block(at, b, choice)
}

// watchedStmt surrounds the call of a standard procedure with its events, if it may have any.
func (in *invocation) watchedStmt(s tree.Stmt) tree.Stmt {
	if in.watch == nil {
		return s
	}
	return block(in.at, in.c.signals(in.at, in.watch, false, nil), s, in.c.signals(in.at, in.watch, true, nil))
}

// watchedExpr is watchedStmt for a function.
func (in *invocation) watchedExpr(x tree.Expr) tree.Expr {
	site, c := in.watch, in.c
	if in.watch = nil; site == nil {
		return x
	}
	result := c.temporary(in.at, x.Type())
	return after(block(in.at, c.signals(in.at, site, false, nil), set(result, x), c.signals(in.at, site, true, result)), result)
}
