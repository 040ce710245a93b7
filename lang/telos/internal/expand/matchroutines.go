package expand

import (
	"cmp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A matchroutine becomes a function of its parameters, the object and a query.
// Given a query it runs its Indexing part, which adds to that; given Nil, its body.
type matchroutine struct {
	*tree.Routine
	query *tree.Use
	done  *tree.Label
}

func (x *expander) convertMatchroutines() {
	if !slices.ContainsFunc(x.program.Routines, func(r *tree.Routine) bool { return r.Form.Kind == types.MatchRoutine }) {
		return
	}
	forms, records := x.matchingForms()
	names := map[*types.Form]string{}
	for _, r := range x.program.Routines {
		if r.Form.Kind == types.MatchRoutine {
			names[r.Form] = cmp.Or(names[r.Form], r.Name)
			x.indexed[r.Form] = x.indexed[r.Form] || r.Indexing != nil
			x.matchroutines[r] = convert(&routine{r})
		}
	}
	for _, f := range forms {
		if records[f] == nil && f.RoutineParam() == nil { // then only a file can give the program one
			records[f] = types.NewParameterRecord(f)
		}
		if records[f] != nil {
			x.recorded = append(x.recorded, records[f])
			x.Names[records[f]] = "Parameters Of " + formName(f, names[f])
		}
		f.Kind, f.Result = types.Function, types.Boolean
		f.Params = append(slices.Clone(f.Params), readOnly(f.Matching), param(search))
	}
}

// formName tells apart the forms of a capsule's instances, and those that the checker made.
func formName(f *types.Form, routine string) string {
	if f.Name != "" && strings.HasSuffix(routine, "$"+f.Name) {
		return routine
	}
	return cmp.Or(f.Name, routine+" Matching "+f.Matching.String())
}

// matchingForms finds every form of a matchroutine, and the parameter records that the program has of them.
func (x *expander) matchingForms() (forms []*types.Form, records map[*types.Form]*types.Record) {
	records, seen := map[*types.Form]*types.Record{}, map[types.Type]bool{nil: true}
	var visit func(t types.Type)
	visit = func(t types.Type) {
		if seen[t] {
			return
		}
		seen[t] = true
		switch t := t.(type) {
		case *types.Array:
			visit(t.Elem)
		case *types.Dynamic:
			visit(t.Elem)
		case *types.Pointer:
			for _, target := range t.Targets {
				visit(target)
			}
		case *types.Record:
			if t.Form != nil {
				records[t.Form] = t
			}
			for _, f := range t.AllFields() {
				visit(f.Type)
			}
		case *types.Form:
			if t.Kind == types.MatchRoutine {
				forms = append(forms, t)
			}
			for _, p := range t.Params {
				visit(p.Type)
			}
		}
	}
	for _, r := range append([]*tree.Routine{x.program.Main}, x.program.Routines...) {
		visit(r.Form)
		for _, b := range []*tree.Block{r.Body, r.Indexing} {
			if b == nil {
				continue
			}
			tree.Inspect(b, func(node any) bool {
				if e, ok := node.(tree.Expr); ok {
					visit(e.Type())
				}
				return true
			})
		}
	}
	return forms, records
}

func convert(r *routine) *matchroutine {
	m := &matchroutine{r.Routine, r.addParam(param(search)), &tree.Label{Name: "Matched", Owner: r.Routine}}
	r.Result = &tree.Var{Type: types.Boolean, Owner: r.Routine}
	if r.Body == nil {
		return m
	}
	// Success, too, is followed by the exit event.
	body := r.Body
	for len(body.List) == 2 && isWatch(body.List[0], "$entry") {
		body = body.List[1].(*tree.Block)
	}
	end := len(body.List)
	if end == 2 && isWatch(body.List[1], "$exit") {
		end--
	}
	body.List = slices.Insert(body.List, end, tree.Stmt(&tree.Labeled{Label: m.done}))
	choice := when(isNil(m.query), r.Body)
	if r.Indexing != nil {
		choice.Else = r.Indexing
	}
	r.Body, r.Indexing = block(choice), nil
	return m
}

func isWatch(s tree.Stmt, suffix string) bool {
	cause, ok := s.(*tree.Cause)
	return ok && strings.HasSuffix(strings.ToLower(cause.Event.Name), suffix)
}

func (x *expander) enclosingMatchroutine() *matchroutine {
	r := x.routine.Routine
	for x.matchroutines[r] == nil {
		r = r.Parent
	}
	return x.matchroutines[r]
}

// succeed is Escape Matched.
func (m *matchroutine) succeed(at source.Pos) tree.Stmt {
	return block(set(use(m.Result), truth(true)), &tree.Goto{Placed: tree.Placed{At: at}, Label: m.done})
}

// apply calls the matchroutine of a parameter record.
func apply(record, object, query tree.Expr) tree.Expr {
	t := record.Type().(*types.Record)
	c := &tree.Call{Typed: typed(types.Boolean), Callee: selected(record, t.Fields[0]), Form: t.Form}
	for _, f := range t.Fields[1:] {
		c.Args = append(c.Args, selected(record, f))
	}
	c.Args = append(c.Args, object, query)
	return c
}

// describeRecord adds to a query what the Indexing part of a parameter record's matchroutine asks.
func (x *expander) describeRecord(record, query tree.Expr) tree.Stmt {
	f := record.Type().(*types.Record).Form
	inexact := do(core(nil, "SetInexact", query))
	if !x.indexed[f] {
		return inexact
	}
	// There is no object yet, so the routine gets one that is all zero.
	blank := &tree.New{Typed: typed(types.PointerTo(types.Heap, f.Matching)), Target: f.Matching}
	for t := f.Matching; types.IsOpen(t); t = t.(*types.Array).Elem {
		index := t.(*types.Array).Index
		blank.Bounds = append(blank.Bounds, tree.Member{Low: constant(index.Host, index.Low), High: constant(index.Host, index.Low)})
	}
	return block(inexact, do(apply(record, pointee(blank), query)))
}
