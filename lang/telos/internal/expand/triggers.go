package expand

import (
	"slices"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A trigger is a pattern in a top object, by which PatternGet finds the object:
// a pointer that is not Nil, or a matchroutine's parameter record.
type trigger struct {
	tree.Expr
	matches types.Type
}

func (t trigger) isRecord() bool {
	_, ok := t.Type().(*types.Record)
	return ok
}

// recordsAt lists the matchroutines' parameter records that a working-space pointer may lead to.
func (x *expander) recordsAt(p *types.Pointer) []*types.Record {
	return slices.DeleteFunc(slices.Clone(x.recorded), func(r *types.Record) bool {
		return p.Space != types.Heap || !p.LeadsTo(r)
	})
}

func (x *expander) isTrigger(t types.Type) bool {
	switch t := t.(type) {
	case *types.Pointer:
		return t.Space == types.Pattern || len(x.recordsAt(t)) > 0
	case *types.Record:
		return slices.Contains(x.recorded, t)
	}
	return false
}

// eachTrigger runs a statement for each trigger in a place.
func (x *expander) eachTrigger(r *routine, place tree.Expr, body func(trigger) tree.Stmt) tree.Stmt {
	if !x.triggers.Holds(place.Type()) {
		return nil
	}
	switch t := place.Type().(type) {
	case *types.Array:
		return r.each(place, func(element tree.Expr) tree.Stmt { return block(x.eachTrigger(r, element, body)) })
	case *types.Pointer:
		if t.Space == types.Pattern {
			return when(notNil(place), body(trigger{place, t.Target()}))
		}
		choice := &tree.Typecase{X: place, Otherwise: block()}
		for _, record := range x.recordsAt(t) {
			choice.Arms = append(choice.Arms, tree.TypeArm{Type: record, Body: x.eachTrigger(r, pointeeAs(place, record), body)})
		}
		return choice
	}
	t := place.Type().(*types.Record)
	if slices.Contains(x.recorded, t) {
		return when(notNil(selected(place, t.Fields[0])), body(trigger{place, t.Form.Matching}))
	}
	all := block()
	for _, f := range t.StoredFields() {
		if !f.Bound && x.triggers.Holds(f.Type) {
			all.List = append(all.List, when(active(place, f.Variant), x.eachTrigger(r, selected(place, f), body)))
		}
	}
	return all
}

// active tests whether a variant of a record, if any, is.
func active(record tree.Expr, v *types.Variant) tree.Expr {
	if v == nil {
		return truth(true)
	}
	tag, chosen := v.Part.Tag, truth(false)
	for _, label := range v.Labels {
		chosen = either(chosen, equal(selected(record, tag), constant(tag.Type, label)))
	}
	return both(active(record, v.Part.Parent), chosen)
}

// describeWants adds to a query, for each trigger in an object, what it asks of a value.
func (x *expander) describeWants(r *routine, object, query tree.Expr) tree.Stmt {
	begun := r.local(types.Integer)
	return x.eachTrigger(r, object, func(t trigger) tree.Stmt {
		var describe tree.Stmt
		if t.isRecord() {
			describe = x.describeRecord(t.Expr, query)
		} else {
			describe = do(call(x.describer(t.matches), t.Expr, query))
		}
		return block(
			set(begun, method(types.Integer, "Begin", query, integer(boundary.TermWants), numberOf(t.matches))),
			describe,
			do(method(nil, "End", query, begun)))
	})
}

// offered returns a value as one of type t, and the test that it is one; or nil.
// given is the value as the program wrote it.
func (x *expander) offered(value, given tree.Expr, t types.Type) (as, fits tree.Expr) {
	from := value.Type()
	switch text, _ := given.(*tree.Const); {
	case x.canonical(from) == x.canonical(t):
		return value, truth(true)
	case types.HostOf(t) != nil && types.HostOf(t) == types.HostOf(from):
		o := t.(*types.Ordinal)
		return converted(value, tree.Range, t),
			both(binary(tree.GreaterEqual, value, constant(o.Host, o.Low)), binary(tree.LessEqual, value, constant(o.Host, o.High)))
	case t == types.String && types.IsString(from) && text != nil:
		return constant(t, text.Value), truth(true)
	case !types.IsString(t) || !types.IsString(from) || types.IsOpen(from):
	case types.IsOpen(t) && t.(*types.Array).Index.Contains(from.(*types.Array).Index):
		return converted(value, tree.Rebound, t), truth(true)
	case !types.IsOpen(t):
		spare := t.(*types.Array).Index.Count() - from.(*types.Array).Index.Count()
		if spare == 0 {
			return converted(value, tree.Rebound, t), truth(true)
		}
		if spare > 0 && spare < 1<<16 && text != nil {
			return constant(t, text.Value.(string)+strings.Repeat(" ", int(spare))), truth(true)
		}
	}
	return nil, nil
}

// patternGet searches each type in turn. The match is made on a working copy, so
// that a parameter bound to a field of the object is bound to the copy's.
func (x *expander) patternGet(r *routine, given tree.Expr) tree.Stmt {
	value, working, original := r.param(0), r.param(1), r.param(2)
	targets := working.Type().(*types.Pointer).Targets
	if len(targets) == 0 {
		targets = x.Objects
	}
	all, s, matched := block(), r.local(search), r.local(types.Boolean)
	for _, t := range targets {
		found, twin, useful := r.local(types.PointerTo(types.Object, t)), r.local(types.PointerTo(types.Heap, t)), false
		trial := x.eachTrigger(r, pointee(twin), func(pattern trigger) tree.Stmt {
			object, fits := x.offered(value, given, pattern.matches)
			if object == nil {
				return nil
			}
			var test tree.Expr
			if useful = true; pattern.isRecord() {
				test = apply(pattern.Expr, object, null(search))
			} else {
				test = call(x.matcher(pattern.matches), pattern.Expr, object)
			}
			return set(matched, either(matched, both(fits, test)))
		})
		if !useful {
			continue
		}
		x.noteHeap(t)
		all.List = append(all.List,
			set(s, core(search, "NewSearch")),
			do(core(nil, "SetInexact", s)),
			do(core(nil, "WantValue", s, integer(boundary.TermOffered), whole(value))),
			do(core(nil, "StartSearch", s, described(t))),
			whileFound(found, core(found.Type(), "NextCandidate", s),
				set(twin, fetched(found)),
				set(matched, truth(false)),
				when(locked(s, &tree.After{Typed: typed(types.Boolean), Do: trial, Value: matched}),
					set(working, converted(twin, tree.Widen, working.Type())), x.step(original, found))))
	}
	return all
}
