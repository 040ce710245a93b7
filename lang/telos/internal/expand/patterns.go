package expand

import (
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// standardPatterns are the records of the system's matchroutines for one type.
type standardPatterns struct {
	*tree.PatternRecords
	equal  *tree.Routine        // a capsule's
	number map[*types.Field]int // of each of Parts
}

func (x *expander) canonical(t types.Type) types.Type { return x.program.Standard.Canonical(t) }

func matchedBy(pattern tree.Expr) types.Type {
	t := pattern.Type().(*types.Pointer)
	if t.Space == types.Heap {
		return t.Target().(*types.Record).Form.Matching
	}
	return t.Target()
}

func (x *expander) standardFor(t types.Type) *standardPatterns {
	t = x.canonical(t)
	if s := x.standard[t]; s != nil {
		return s
	}
	s := &standardPatterns{PatternRecords: x.program.Standard.For(t)}
	s.number = types.Positions(s.Parts)
	x.standard[t] = s
	return s
}

func (s *standardPatterns) hasEquality(t types.Type) bool {
	switch t.(type) {
	case *types.Record, *types.Array, *types.File:
		return s.equal != nil || types.IsString(t)
	case *types.Dynamic:
		return t == types.String
	}
	return true
}

// patternTypes lists the records that a pattern matching t may be.
func (x *expander) patternTypes(t types.Type) []types.Type {
	s, all := x.standardFor(t), []types.Type{x.anything}
	if s.hasEquality(t) {
		all = append(all, s.Value)
	}
	if s.Object != nil {
		all = append(all, s.Object)
	}
	if s.Range != nil {
		all = append(all, s.Range)
	}
	for _, r := range x.recorded {
		if x.canonical(r.Form.Matching) == x.canonical(t) {
			all = append(all, r)
		}
	}
	return all
}

// pattern makes the record for one of the system's matchroutines.
func (x *expander) pattern(node tree.Expr) tree.Expr {
	s, record := x.standardFor(matchedBy(node)), &tree.RecordOf{Typed: typed(x.anything)}
	add := func(f *types.Field, pattern tree.Expr) {
		made, ok := pattern.(*tree.New)
		if !ok {
			pattern = placedAt(pattern.Pos(), core(f.Type, "CheckPattern", pattern))
		}
		if !ok || made.Target != x.anything || s.Examines {
			record.Fields = append(record.Fields, tree.FieldValue{Field: f, Value: pattern})
		}
	}
	switch e := node.(type) {
	case *tree.MatchValue:
		value := e.Value
		if types.IsOpen(value.Type()) {
			value = boxed(value)
		}
		record.T, record.Fields, s.equal = s.Value, []tree.FieldValue{{Field: s.Value.Fields[0], Value: value}}, e.Equal
	case *tree.MatchObject:
		if record.T = s.Object; e.Component != nil {
			add(s.Object.Fields[0], e.Component)
		}
		for _, item := range e.Fields {
			add(s.Object.Fields[s.number[item.Field]], item.Value)
		}
		for i, f := range s.Parts {
			if s.Examines && !slices.ContainsFunc(e.Fields, func(item tree.FieldValue) bool { return item.Field == f }) {
				add(s.Object.Fields[i], x.pattern(&tree.MatchAny{Typed: typed(s.Object.Fields[i].Type)}))
			}
		}
	case *tree.Builtin:
		record.T = s.Range
		for i, bound := range e.Args {
			if bound != nil {
				record.Fields = append(record.Fields,
					tree.FieldValue{Field: s.Range.Fields[i], Value: bound}, tree.FieldValue{Field: s.Range.Fields[2+i], Value: truth(true)})
			}
		}
	}
	x.noteHeap(record.T)
	made := boxed(record)
	made.T = node.Type()
	return made
}

// byKind chooses a statement by the kind of record that a pattern for t is.
func (x *expander) byKind(pattern tree.Expr, t types.Type, arm func(record tree.Expr) tree.Stmt) tree.Stmt {
	choice := &tree.Typecase{X: core(pattern.Type(), "CheckPattern", pattern)}
	for _, kind := range x.patternTypes(t) {
		choice.Arms = append(choice.Arms, tree.TypeArm{Type: kind, Body: block(arm(pointeeAs(pattern, kind)))})
	}
	return choice
}

// matcher returns Match for a type.
func (x *expander) matcher(t types.Type) *tree.Routine {
	t = x.canonical(t)
	return x.write(purpose{"match", t}, form(types.Boolean, param(types.PointerTo(types.Pattern, t)), readOnly(t)), func(r *routine) tree.Stmt {
		s, object := x.standardFor(t), r.param(1)
		return x.byKind(r.param(0), t, func(record tree.Expr) tree.Stmt {
			switch record.Type() {
			case x.anything:
				return r.gives(truth(true))
			case s.Value:
				return r.gives(s.equals(object, selected(record, s.Value.Fields[0])))
			case s.Object:
				return x.matchObject(r, s, record, object)
			case s.Range:
				within := func(i int, low, high tree.Expr) tree.Expr {
					return either(equal(selected(record, s.Range.Fields[2+i]), truth(false)), binary(tree.LessEqual, low, high))
				}
				return r.gives(both(within(0, selected(record, s.Range.Fields[0]), object), within(1, object, selected(record, s.Range.Fields[1]))))
			}
			return r.gives(apply(record, object, null(search)))
		})
	})
}

func (s *standardPatterns) equals(object, value tree.Expr) tree.Expr {
	switch {
	case s.equal != nil:
		return call(s.equal, object, value)
	case types.IsOpen(object.Type()):
		return both(equal(span(object), span(pointee(value))), equal(object, pointee(value)))
	}
	return equal(object, value)
}

func span(array tree.Expr) tree.Expr {
	low, high := bounds(array)
	return &tree.Binary{Typed: typed(low.Type()), Op: tree.Subtract, X: high, Y: low}
}

func (x *expander) matchObject(r *routine, s *standardPatterns, record, object tree.Expr) tree.Stmt {
	matches := func(i int, part tree.Expr) tree.Expr {
		pattern := selected(record, s.Object.Fields[i])
		return either(isNil(pattern), call(x.matcher(part.Type()), pattern, part))
	}
	all := block(r.gives(truth(true)))
	switch object.Type().(type) {
	case *types.Pointer:
		return r.gives(both(notNil(object), matches(0, pointee(object))))
	case *types.Array, *types.Dynamic:
		return block(all, r.each(object, func(element tree.Expr) tree.Stmt { return when(use(r.Result), r.gives(matches(0, element))) }))
	}
	for i, f := range s.Parts {
		all.List = append(all.List, when(use(r.Result), r.gives(matches(i, selected(object, f)))))
	}
	return all
}

// describer returns the procedure that adds a pattern for a type to a query.
// What the host cannot test leaves the query inexact.
func (x *expander) describer(t types.Type) *tree.Routine {
	t = x.canonical(t)
	return x.write(purpose{"describe", t}, form(nil, param(types.PointerTo(types.Pattern, t)), param(search)), func(r *routine) tree.Stmt {
		s, query := x.standardFor(t), r.param(1)
		return x.byKind(r.param(0), t, func(record tree.Expr) tree.Stmt {
			switch record.Type() {
			case x.anything:
				return nil
			case s.Value:
				return describeValue(t, selected(record, s.Value.Fields[0]), query)
			case s.Object:
				return x.describeObject(r, t, record, query)
			case s.Range:
				want := func(i, kind int) tree.Stmt {
					return when(selected(record, s.Range.Fields[2+i]), do(core(nil, "WantBound", query, integer(kind), whole(selected(record, s.Range.Fields[i])))))
				}
				return block(want(0, boundary.TermAtLeast), want(1, boundary.TermAtMost))
			}
			return x.describeRecord(record, query)
		})
	})
}

func describeValue(t types.Type, value, query tree.Expr) tree.Stmt {
	inexact := do(core(nil, "SetInexact", query))
	switch t := t.(type) {
	case *types.Record:
		return inexact
	case *types.Dynamic:
		return do(core(nil, "WantString", query, value))
	case *types.Pointer:
		if t.Space == types.Heap || t.Space == types.Pattern || t.Space == types.Process {
			return inexact
		}
	case *types.Array:
		if t.Open {
			return block(inexact, do(core(nil, "WantValue", query, integer(boundary.TermWithin), whole(pointee(value)))))
		}
	}
	return do(core(nil, "WantEqual", query, whole(value)))
}

func (x *expander) describeObject(r *routine, t types.Type, record, query tree.Expr) tree.Stmt {
	s, begun := x.standardFor(t), r.local(types.Integer)
	inner := func(i, kind int, argument tree.Expr, visible bool) tree.Stmt {
		pattern := selected(record, s.Object.Fields[i])
		if !visible {
			return when(notNil(pattern), do(core(nil, "SetInexact", query)))
		}
		term := block(
			set(begun, method(types.Integer, "Begin", query, integer(kind), argument)),
			when(binary(tree.NotEqual, begun, integer(0)),
				when(notNil(pattern), do(call(x.describer(matchedBy(pattern)), pattern, query))),
				do(method(nil, "End", query, begun))))
		if kind == boundary.TermFollow { // which also says that the pointer is not Nil
			return term
		}
		return when(notNil(pattern), term)
	}
	switch t := t.(type) {
	case *types.Pointer:
		return inner(0, boundary.TermFollow, numberOf(t.Target()), true)
	case *types.Array:
		return inner(0, boundary.TermEvery, integer(0), !types.IsOpen(t.Elem))
	case *types.Dynamic:
		return inner(0, boundary.TermEvery, integer(0), false)
	}
	all, stored := block(), types.Positions(t.(*types.Record).StoredFields())
	for i, f := range s.Parts {
		all.List = append(all.List, inner(i, boundary.TermField, integer(stored[f]), !f.Unstored))
	}
	return all
}
