package check

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Patterns and the database

// load gives the value of an operand. In the database, a pointer becomes a
// component pointer, and a structure that holds pointers is fetched.
func (c *checker) load(o operand) tree.Expr {
	if tree.InDatabase(o.Expr) == nil || !c.holdsPointers(o.Type()) {
		return o.Expr
	}
	p := types.PointerIn(o.Type(), types.Heap)
	if p == nil {
		return fetched(o.Expr)
	}
	t := typed(o.Pos(), types.PointerTo(types.Component, p.Targets...))
	switch x := o.Expr.(type) {
	case *tree.Select:
		return &tree.Select{Typed: t, Record: x.Record, Field: x.Field}
	case *tree.Index:
		return &tree.Index{Typed: t, Array: x.Array, Index: x.Index}
	}
	d := o.Expr.(*tree.Deref)
	return &tree.Deref{Typed: t, Pointer: d.Pointer, Context: d.Context}
}

func fetched(x tree.Expr) tree.Expr {
	return pointee(x.Pos(), builtin(x.Pos(), types.PointerTo(types.Heap, x.Type()), tree.Fetch, nil, x))
}

// storedType checks that objects of type t may be in the database.
func (c *checker) storedType(in *invocation, at source.Pos, t types.Type) {
	switch t.(type) {
	case *types.Record, *types.Array:
	default:
		c.fail(at, "%s needs a record, an array or a capsule, not %s%s", in.name, t, arrowHint(t))
	}
	if local := c.traits.storedLocals.In(t); local != nil {
		c.fail(at, "%s is defined within a routine: only types of the outermost level may be stored", local)
	}
	if c.traits.storedFiles.Holds(t) {
		c.fail(at, "%s holds a file, which cannot be stored: mark the field Unstored", t)
	}
}

// storedValue checks the object given to Store or Replace.
func (c *checker) storedValue(in *invocation, x tree.Expr, t types.Type) tree.Expr {
	c.storedType(in, x.Pos(), t)
	if x = c.convert(x, t); tree.InDatabase(x) != nil {
		x = asValue(x)
	}
	if c.isWatched(in) {
		return in.keep(x)
	}
	return x
}

// demon notes the arguments that a demon on the call would see. The first is
// the object's pointer if its type is not given.
func (c *checker) demon(in *invocation, object types.Type, context tree.Expr, args ...tree.Expr) {
	if object == nil {
		object = args[0].Type().(*types.Pointer).Target()
	}
	in.watch = &watchSite{op: keyOf(in.name), object: object, demon: true, args: args, context: context}
}

// store makes an object with the value `x` in the current context, and gives its pointer. It may be a
// statement. A value of more than 128 MiB is a RunError.
//
//telos:builtin Function Store(x)
func (c *checker) store(in *invocation) tree.Expr {
	x := c.expr(in.args[0])
	t := c.objectType(x)
	if x = c.storedValue(in, x, t); c.isWatched(in) {
		c.demon(in, t, nil, x)
	}
	return builtin(in.at, types.PointerTo(types.Object, t), tree.Store, x)
}

// component checks a place in the database that Change or Fetch works on.
func (c *checker) component(in *invocation, o operand) tree.Expr {
	x := o.Expr
	if o.wide != nil {
		x = o.wide
	}
	if tree.InDatabase(x) == nil {
		c.fail(o.source.Pos(), "%s needs a database object or a part of one, reached through a DB-> or DBC-> pointer", in.name)
	}
	if !c.isWatched(in) {
		return x
	}
	x = in.keep(x)
	root := tree.InDatabase(x)
	object := root.Pointer
	if types.PointerIn(object.Type(), types.Component) != nil {
		object = in.value(builtin(in.at, types.PointerTo(types.Object), tree.ObjectOf, object))
	}
	c.demon(in, nil, root.Context, object)
	return x
}

// change gives a `component` of an object the value `x` in the current context. It may hold no -> pointer.
// Here and below, an object with no value in the context is a RunError.
//
//telos:builtin Procedure Change(component; x)
func (c *checker) change(in *invocation) tree.Stmt {
	o := c.structure(in.args[0])
	x := c.component(in, o)
	if c.holdsPointers(x.Type()) {
		c.fail(in.args[0].Pos(), "Change may not alter what is or holds a working-space pointer: use Replace")
	}
	if o.inHeader && o.frozen == headerIsFrozen {
		c.changeable(o)
	}
	value := exactly(c.exprOf(in.args[1], x.Type()), x.Type())
	if in.watch != nil {
		value = in.value(value)
		in.first(c.changeWatched(in, x, value))
	}
	return perform(in.at, tree.Change, x, value)
}

// object checks an argument that names a database object, as p or as p->.
func (c *checker) object(in *invocation, x syntax.Expr) (pointer, context tree.Expr) {
	if d, ok := x.(*syntax.Deref); ok {
		x = d.X
	}
	o := c.operand(x)
	if pointer, context = c.value(o), o.context; types.PointerIn(pointer.Type(), types.Object) == nil {
		c.fail(x.Pos(), "%s needs a database object pointer, not %s", in.name, pointer.Type())
	}
	if c.isWatched(in) {
		return in.value(pointer), in.value(context)
	}
	return pointer, context
}

// replace gives an object a whole new value in the current context.
//
//telos:builtin Procedure Replace(p; x)
func (c *checker) replace(in *invocation) tree.Stmt {
	pointer, context := c.object(in, in.args[0])
	t := pointer.Type().(*types.Pointer).Target()
	if t == nil {
		c.fail(in.args[0].Pos(), "%s is a multi-type pointer: replace its object only in a Typecase", spell(in.args[0]))
	}
	value := c.storedValue(in, c.expr(in.args[1]), t)
	if c.isWatched(in) {
		c.demon(in, t, context, pointer, value)
	}
	return perform(in.at, tree.Replace, pointer, value, context)
}

// delete removes the value that the current context gave an object, if any. With its last value the object
// goes.
//
//telos:builtin Procedure Delete(p)
func (c *checker) delete(in *invocation) tree.Stmt {
	if len(in.args) == 3 && !c.Strict {
		return c.deletePart(in)
	} else if len(in.args) > 1 {
		c.fail(in.args[1].Pos(), "%s takes a database object, or a string or an array with an index and a count", in.name)
	}
	pointer, context := c.object(in, in.args[0])
	if c.isWatched(in) {
		c.demon(in, nil, context, pointer)
	}
	return perform(in.at, tree.Delete, pointer, context)
}

// fetch copies an object, or a component of one, to the heap, and gives a pointer to the copy. The subpool
// may be left out.
//
//telos:builtin Function Fetch(subpool: Integer; component)
func (c *checker) fetch(in *invocation) tree.Expr {
	subpool, o, rest := c.subpool(in)
	if len(rest) > 0 {
		c.fail(in.args[0].Pos(), "a subpool is an integer, not %s", o.Type())
	}
	if p, ok := c.load(o).Type().(*types.Pointer); ok && (p.Space == types.Object || p.Space == types.Component) {
		source := o.source
		o = c.deref(o, in.at)
		o.source = source
	}
	x := c.component(in, o)
	return builtin(in.at, types.PointerTo(types.Heap, x.Type()), tree.Fetch, subpool, x)
}

// defined tells whether an object has a value in a context, which is the current one if it is left out.
//
//telos:builtin Function Defined(p; c: ContextRef): Boolean
func (c *checker) defined(in *invocation) tree.Expr {
	pointer, context := c.object(in, in.args[0])
	if len(in.args) == 2 {
		context = c.exprOf(in.args[1], types.ContextRef)
	} else if c.convenience(in.at, "Defined needs a context"); context == nil {
		context = currentContext(in.at).Expr
	}
	return builtin(in.at, types.Boolean, tree.Defined, pointer, context)
}

// search checks the pattern of a search, and returns it with the type it finds.
func (c *checker) search(in *invocation, o operand) (tree.Expr, types.Type) {
	pattern, t := c.pattern(in, o)
	c.storedType(in, o.source.Pos(), t)
	return pattern, t
}

// findOne gives the first object that matches a pattern, or Nil.
//
//telos:builtin Function Find(pattern)
func (c *checker) findOne(in *invocation) tree.Expr {
	pattern, t := c.search(in, c.operand(in.args[0]))
	if c.isWatched(in) {
		pattern = in.value(pattern)
		c.demon(in, t, nil, pattern)
	}
	return builtin(in.at, types.PointerTo(types.Object, t), tree.Find, pattern)
}

// receiver checks a variable in which a standard coroutine leaves each pointer.
func (c *checker) receiver(in *invocation, x syntax.Expr, space types.Space, wanted string) (tree.Expr, *types.Pointer) {
	o := c.operand(x)
	p := types.PointerIn(o.Type(), space)
	if p == nil {
		c.fail(x.Pos(), "%s needs %s here, not %s", in.name, wanted, o.Type())
	}
	return c.varArgument(in, o, p), p
}

// findEach is a coroutine that gives `p` each object that matches a pattern.
//
//telos:builtin FindEach(pattern; Var p)
func (c *checker) findEach(in *invocation) tree.Expr {
	o := c.operand(in.args[0])
	found, p := c.receiver(in, in.args[1], types.Object, "a database object pointer")
	if o.pattern != nil && p.Target() != nil {
		o = operand{Expr: o.pattern(p.Target()), source: o.source}
	}
	pattern, t := c.search(in, o)
	if !p.LeadsTo(t) {
		c.fail(in.args[1].Pos(), "the pattern matches %s, which %s cannot point to", t, p)
	}
	return builtin(in.at, nil, tree.FindEach, pattern, found)
}

// patternGet is a coroutine that gives `p` each object that holds a pattern that matches `x`, and `copy` a
// copy of it in the heap.
//
//telos:builtin PatternGet(x; Var copy, p)
func (c *checker) patternGet(in *invocation) tree.Expr {
	x := c.settled(c.expr(in.args[0]))
	if t := c.objectType(x); tree.InDatabase(x) != nil {
		x = asValue(c.convert(x, t))
	} else {
		x = exactly(c.convert(x, t), t)
	}
	duplicate, p := c.receiver(in, in.args[1], types.Heap, "a working-space pointer")
	original, q := c.receiver(in, in.args[2], types.Object, "a database object pointer")
	if !types.Same(types.PointerTo(types.Object, p.Targets...), q) {
		c.fail(in.args[2].Pos(), "PatternGet's two pointers must point to the same types, but they are %s and %s", p, q)
	}
	return builtin(in.at, nil, tree.PatternGet, x, duplicate, original)
}

// commit writes the root context's changes to the database's file, if there is one. A failure is a RunError.
//
//telos:builtin Procedure Commit
func (c *checker) commit(in *invocation) tree.Stmt { return perform(in.at, tree.Commit) }

// importRows stores the rows of a CSV, TSV, JSON or JSON Lines `file` as objects of a record `type` in the current
// context, and gives their number. It may be a statement. The `decimal` mark may be left out. A row that does not
// fit is a RunError, and then none is stored.
//
//telos:builtin Function Import(type; file, decimal: String): Integer
func (c *checker) importRows(in *invocation) tree.Expr {
	t := c.heapType(c.namedType(in.args[0]))
	if r, ok := t.(*types.Record); !ok || r.Capsule {
		c.fail(in.args[0].Pos(), "%s needs the name of a record type, not %s", in.name, t)
	}
	c.storedType(in, in.args[0].Pos(), t)
	file, decimal := c.exprOf(in.args[1], types.String), c.stringOf(in.at, "")
	if len(in.args) == 3 {
		decimal = c.exprOf(in.args[2], types.String)
	}
	return builtin(in.at, types.Integer, tree.Import, constOf(in.at, types.PointerTo(types.Object, t), nil), file, decimal)
}

func (c *checker) stringOf(at source.Pos, text string) tree.Expr {
	return constOf(at, types.String, text)
}

// pathOf spells the fields that lead to a component from the start of its part, as in items[].count.
func pathOf(x tree.Expr) string {
	switch x := x.(type) {
	case *tree.Select:
		return strings.TrimPrefix(pathOf(x.Record)+"."+x.Field.Name, ".")
	case *tree.Index:
		return pathOf(x.Array) + "[]"
	}
	return ""
}

// changeWatched gives a Change's demons their arguments. It returns the statement that notes the
// old value, which does nothing unless some handler reads that.
func (c *checker) changeWatched(in *invocation, x, value tree.Expr) tree.Stmt {
	anyCopy := func(x tree.Expr) tree.Expr {
		t := c.objectType(x)
		return converted(boxed(exactly(c.convert(x, t), t)), tree.Widen, types.PointerTo(types.Heap))
	}
	old, noting := c.temporary(in.at, types.PointerTo(types.Heap)), block(in.at)
	in.watch.args = append(in.watch.args, anyCopy(value), old, c.stringOf(in.at, pathOf(x)))
	c.later(func() {
		if slices.ContainsFunc(c.oldValues, func(v *variable) bool { return v.used }) {
			noting.List = []tree.Stmt{set(old, anyCopy(asValue(x)))}
		}
	})
	return noting
}
