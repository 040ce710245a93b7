package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Patterns and the database

// anyPattern is the type of a standard pattern until it learns what it matches.
var anyPattern = &types.Pointer{Named: types.Named{Name: "a pattern"}, Space: types.Pattern}

// matched returns the type that a pattern, or a pointer to a matchroutine's
// parameter record, matches; or nil.
func matched(t types.Type) types.Type {
	if p := types.PointerIn(t, types.Pattern); p != nil {
		return p.Target()
	}
	if p := types.PointerIn(t, types.Heap); p != nil {
		if r, ok := p.Target().(*types.Record); ok && r.Form != nil {
			return r.Form.Matching
		} else if ok {
			return r.Matches
		}
	}
	return nil
}

// patternValue is the value of o, where a reference to a matchroutine without
// parameters stands for its pattern.
func (c *checker) patternValue(o operand) tree.Expr {
	x := c.value(o)
	if !isNiladic(x.Type(), types.MatchRoutine) {
		return x
	}
	form := x.Type().(*types.Pointer).Target().(*types.Form)
	return c.patternCall(&invocation{at: x.Pos()}, &tree.Call{Callee: x, Form: form})
}

// patternOf applies the conversions of section 6.1.2.
func (c *checker) patternOf(o operand, p *types.Pointer) tree.Expr {
	var x tree.Expr
	if o.pattern != nil {
		x = o.pattern(p.Target())
	} else {
		x = c.patternFor(c.patternValue(o), p.Target())
	}
	if types.Same(x.Type(), p) {
		return x
	}
	return converted(x, tree.Widen, p)
}

func (c *checker) patternFor(x tree.Expr, t types.Type) tree.Expr {
	at, of := x.Pos(), matched(x.Type())
	if of != nil && types.Same(of, t) {
		return x
	}
	if of != nil && c.mayAdapt(of, t) {
		return c.adapted(x, t)
	}
	// A pattern or value for what a pointer leads to stands for the pointer.
	if p := types.PointerIn(t, types.Heap); p != nil && p.Target() != nil && c.conversion(x, t) == nil && !types.IsPointer(p.Target()) {
		inner := c.patternOf(operand{Expr: x}, types.PointerTo(types.Pattern, p.Target()))
		return &tree.MatchObject{Typed: typed(at, types.PointerTo(types.Pattern, t)), Component: inner}
	}
	if of != nil && !types.Same(x.Type(), t) {
		c.fail(at, "a pattern matching %s is needed here, not one matching %s", t, of)
	}
	return c.valuePattern(c.convert(x, t), t)
}

// mayAdapt reports whether a pattern for one type can be applied to a value of another.
func (c *checker) mayAdapt(of, t types.Type) bool {
	a, _ := of.(*types.Array)
	b, _ := t.(*types.Array)
	return compatibleOrdinals(of, t) && of.(*types.Ordinal).Contains(t.(*types.Ordinal)) ||
		a != nil && b != nil && (conforms(b, a) || types.IsString(a) && types.IsString(b) && boundsFit(b, a))
}

// adapted makes a pattern for t from one for a type that t's values convert to.
func (c *checker) adapted(x tree.Expr, t types.Type) tree.Expr {
	at, of := x.Pos(), matched(x.Type())
	inner := &types.Param{Name: "pattern", Type: types.PointerTo(types.Pattern, of)}
	saved := c.where
	c.routine = c.main
	r := c.newRoutine("pattern", at, &types.Form{Kind: types.MatchRoutine, Params: []*types.Param{inner}, Matching: t})
	c.routine = r
	r.Body = block(at, when(
		builtin(at, types.Boolean, tree.Match, use(at, r.Params[0]), exactly(c.convert(use(at, r.Params[1]), of), of)),
		&tree.Cause{Placed: placed(at), Event: c.program.Events[tree.Matched]}))
	c.where = saved
	return c.recordedPattern(at, c.reference(at, r.Routine), r.Form, []tree.Expr{c.patternOf(operand{Expr: x}, inner.Type.(*types.Pointer))})
}

func (c *checker) valuePattern(x tree.Expr, t types.Type) tree.Expr {
	m := &tree.MatchValue{Typed: typed(x.Pos(), types.PointerTo(types.Pattern, t)), Value: exactly(x, t)}
	switch t := t.(type) {
	case *types.Record:
		if c.instances[t] == nil {
			c.fail(x.Pos(), "equality is not defined for %s, so a value of it is no pattern: write %[1]s[? … ?]", t)
		}
		equal := c.capsuleOperator(t, syntax.Equal)
		if equal == nil {
			c.fail(x.Pos(), "a value is a pattern only if equality is defined, but %s", c.lack(t, syntax.Equal))
		}
		m.Equal = equal.Routine
	case *types.Array, *types.File, *types.Dynamic:
		if !types.IsString(t) && t != types.String {
			c.fail(x.Pos(), "equality is not defined for %s, so a value of it is no pattern", t)
		}
	}
	return m
}

// matchAny is the pattern that matches everything.
//
//telos:builtin Any
//telos:builtin MatchAny
func (c *checker) matchAny(in *invocation, t types.Type) tree.Expr {
	return &tree.MatchAny{Typed: typed(in.at, types.PointerTo(types.Pattern, t))}
}

// matchValue is the pattern that matches what equals `x`.
//
//telos:builtin MatchValue(x)
func (c *checker) matchValue(in *invocation, t types.Type) tree.Expr {
	return c.valuePattern(c.exprOf(in.args[0], t), t)
}

// matchObject is the pattern that matches a record whose fields match, in order, or an array whose every
// element does.
//
//telos:builtin MatchObject(patterns…)
func (c *checker) matchObject(in *invocation, t types.Type) tree.Expr {
	items := make([]*syntax.Item, len(in.args))
	for i, x := range in.args {
		items[i] = &syntax.Item{Value: x}
	}
	return c.objectPattern(in.at, t, items)
}

// objectPattern checks T[? ?].
func (c *checker) objectPattern(at source.Pos, t types.Type, items []*syntax.Item) tree.Expr {
	m := &tree.MatchObject{Typed: typed(at, types.PointerTo(types.Pattern, t))}
	part := func(t types.Type, x syntax.Expr) tree.Expr {
		c.complete(x.Pos(), t)
		return c.patternOf(c.operandFor(x, t), types.PointerTo(types.Pattern, t))
	}
	switch t := t.(type) {
	case *types.Record:
		if t.Variants != nil {
			c.fail(at, "%s has variants, so only a matchroutine of your own can match it", t)
		}
		m.Fields = c.labeledFields(t, items, func(f *types.Field, x syntax.Expr) tree.Expr {
			if f.Bound {
				c.fail(x.Pos(), "%s is a bound parameter, which a pattern cannot describe", f.Name)
			}
			return part(f.Type, x)
		})
	case *types.Array, *types.Dynamic:
		if d, ok := t.(*types.Dynamic); ok && d.Kind != types.List {
			c.fail(at, "a pattern constructor matches a record, an array or a capsule, and not %s", t)
		}
		if len(items) == 0 {
			return &tree.MatchAny{Typed: m.Typed}
		}
		if label := items[0].Label; len(items) > 1 || label != nil && label.Key != "component" {
			c.fail(at, "a pattern for an array has a single value, its Component, which every element must match")
		}
		m.Component = part(types.Parts(t)[0], items[0].Value)
	default:
		c.fail(at, "a pattern constructor matches a record, an array or a capsule, and %s is none", t)
	}
	return m
}

// patternCall makes the parameter record that m(args) describes.
func (c *checker) patternCall(in *invocation, call *tree.Call) tree.Expr {
	routine := call.Callee
	if call.Routine != nil {
		routine = c.reference(in.at, call.Routine)
	}
	c.parameterRecord(in.at, call.Form)
	return c.recordedPattern(in.at, routine, call.Form, c.arguments(in, call.Form, func(in *invocation, p *types.Param, o operand) tree.Expr {
		if !p.ByReference() {
			return c.argument(in, p, o)
		}
		return c.boundArgument(p, o)
	}))
}

func (c *checker) recordedPattern(at source.Pos, routine tree.Expr, form *types.Form, args []tree.Expr) tree.Expr {
	r := c.parameterRecord(at, form)
	record := &tree.RecordOf{Typed: typed(at, r)}
	for i, x := range append([]tree.Expr{routine}, args...) {
		record.Fields = append(record.Fields, tree.FieldValue{Field: r.Fields[i], Value: x})
	}
	return boxed(record)
}

// pattern checks an argument that must itself say what type it matches.
func (c *checker) pattern(in *invocation, o operand) (tree.Expr, types.Type) {
	x := c.patternValue(o)
	t := matched(x.Type())
	if t == nil {
		c.fail(o.source.Pos(), "%s needs a pattern, such as T[? … ?], not %s", in.name, x.Type())
	}
	return c.patternOf(operand{Expr: x}, types.PointerTo(types.Pattern, t)), t
}

// match tells whether `x` matches a pattern. One that is Nil is a RunError.
//
//telos:builtin Function Match(pattern; x): Boolean
func (c *checker) match(in *invocation) tree.Expr {
	pattern, object := c.operand(in.args[0]), c.operand(in.args[1])
	t := matched(pattern.Type())
	if t == nil {
		t = hostType(c.settled(c.value(object)).Type())
	}
	object.packed = false
	return builtin(in.at, types.Boolean, tree.Match, c.patternOf(pattern, types.PointerTo(types.Pattern, t)),
		c.argument(in, &types.Param{Type: t, Mode: types.ReadOnly}, object))
}

// indexBy says, in a matchroutine's Indexing part, that whatever it matches holds each value.
//
//telos:builtin Procedure Index(values…)
func (c *checker) indexBy(in *invocation) tree.Stmt {
	if !c.indexing {
		c.fail(in.at, "Index may be called only in the Indexing part of a matchroutine")
	}
	b := block(in.at)
	for _, arg := range in.args {
		x := c.settled(c.expr(arg))
		if x.Type() == types.Nil || c.holdsFile(x.Type()) {
			c.fail(arg.Pos(), "nothing can be indexed by %s", x.Type())
		}
		b.List = append(b.List, perform(arg.Pos(), tree.IndexBy, x))
	}
	return b
}
