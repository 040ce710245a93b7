package check

import (
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section The heap

// subpool takes an optional subpool from the front of the arguments. It returns
// the operand after it, and the arguments after that.
func (c *checker) subpool(in *invocation) (subpool tree.Expr, next operand, rest []syntax.Expr) {
	first := c.operand(in.args[0])
	if len(in.args) > 1 && types.IsInteger(first.Type()) {
		return c.assignable(first, types.Integer), c.operand(in.args[1]), in.args[2:]
	}
	return nil, first, in.args[1:]
}

func (c *checker) heapPointer(in *invocation, x tree.Expr) *types.Pointer {
	p := types.PointerIn(x.Type(), types.Heap)
	if p == nil {
		c.fail(x.Pos(), "%s needs a working-space pointer, not %s", in.name, x.Type())
	}
	return p
}

// newObject makes `p` point to a new object, all zero. A subpool may come first. After `p` come the type,
// if it is multi-type, and then tags, or bounds as low..high.
//
//telos:builtin Procedure New(subpool: Integer; Var p; settings…)
func (c *checker) newObject(in *invocation) tree.Stmt {
	subpool, target, rest := c.subpool(in)
	p := c.heapPointer(in, target.Expr)
	c.changeable(target)
	t := p.Target()
	if t == nil && len(rest) == 0 {
		c.fail(in.at, "%s is a multi-type pointer, so New needs the type to make", spell(target.source))
	}
	if len(rest) > 0 && (t == nil || c.namesType(rest[0], t)) {
		t, rest = c.alternative(p, rest[0]), rest[1:]
	}
	made := &tree.New{Typed: typed(in.at, types.PointerTo(types.Heap, t)), Target: t, Subpool: subpool}
	if p.Target() != nil {
		made.T = p
	}
	if a, ok := t.(*types.Array); ok {
		made.Bounds = c.boundSettings(in, a, rest)
	} else {
		c.requireRoom(in.at, t)
		var tags []tree.FieldValue
		for _, tag := range c.tagValues(t, rest) {
			if tag.part.Tag == nil {
				break // the parts within an untagged one cannot be set without choosing it
			}
			tags = append(tags, tree.FieldValue{Field: tag.part.Tag, Value: tag.value})
		}
		if tags != nil {
			made.Value = &tree.RecordOf{Typed: typed(in.at, t), Fields: tags}
		}
	}
	return c.assign(target, c.convert(made, target.Type()))
}

// namesType reports whether x names a type other than as a bound setting for t.
func (c *checker) namesType(x syntax.Expr, t types.Type) bool {
	named, ok := c.resolve(x).(*typeName)
	_, array := t.(*types.Array)
	return ok && (!array || !types.IsOrdinal(named.typ))
}

func (c *checker) boundSettings(in *invocation, a *types.Array, settings []syntax.Expr) (bounds []tree.Member) {
	if len(settings) == 0 && !a.Open {
		return nil
	}
	if len(settings) > 0 {
		if _, isRange := settings[0].(*syntax.Range); !isRange && !isTypeName(c.resolve(settings[0])) {
			c.fail(settings[0].Pos(), "an array's bounds are given as low..high, or as a type's name")
		}
	}
	indexes := indexesOf(c.sizedAtRunTime(in.at, a))
	if len(settings) == 0 && c.tooLarge(resized(a, false, indexes...)) {
		c.fail(in.at, "%s is too large, the limit being 1 GiB: give its bounds, as in New(p, 1..n)", family(a))
	}
	if len(settings) > 0 && len(settings) != len(indexes) {
		c.fail(in.at, "%s needs %s", family(a), plural(len(indexes), "bound setting"))
	}
	for i, index := range indexes {
		at, whole := in.at, index
		if len(settings) > 0 {
			if r, ok := settings[i].(*syntax.Range); ok {
				bounds = append(bounds, tree.Member{Low: c.exprOf(r.Low, index), High: c.exprOf(r.High, index)})
				continue
			}
			at = settings[i].Pos()
			whole, _ = c.namedType(settings[i]).(*types.Ordinal)
			if whole == nil || whole.Host != index.Host || !index.Contains(whole) {
				c.fail(at, "%s is not a subrange of %s", spell(settings[i]), index)
			}
		}
		bounds = append(bounds, tree.Member{Low: constOf(at, index, whole.Low), High: constOf(at, index, whole.High)})
	}
	return bounds
}

// disposable checks a pointer whose object is about to be freed.
func (c *checker) disposable(in *invocation, o operand) tree.Expr {
	x := asPointer(c.value(o))
	if o.readOnly != "" {
		c.fail(o.Pos(), "what is reached through the ReadOnly parameter %s may not be disposed", o.readOnly)
	}
	if x.Type() == types.Nil {
		return constOf(x.Pos(), types.PointerTo(types.Heap), nil)
	}
	c.heapPointer(in, x)
	return x
}

// dispose ends the object that `p` points to, or every one in a subpool. Any later use of one is a
// RunError, as is a `p` that is Nil.
//
//telos:builtin Procedure Dispose(p)
//telos:builtin Procedure Dispose(subpool: Integer)
func (c *checker) dispose(in *invocation) tree.Stmt {
	o := c.operand(in.args[0])
	if types.IsInteger(o.Type()) && len(in.args) == 1 {
		return perform(in.at, tree.DisposeSubpool, c.assignable(o, types.Integer))
	}
	x := c.disposable(in, o)
	if t := x.Type().(*types.Pointer).Target(); t != nil {
		c.tagValues(t, in.args[1:])
	} else if len(in.args) > 1 {
		c.fail(in.args[1].Pos(), "a multi-type pointer is disposed without tag constants")
	}
	return perform(in.at, tree.Dispose, x)
}

// disposeStructure disposes all that can be reached from `p`.
//
//telos:builtin Procedure DisposeStructure(p)
func (c *checker) disposeStructure(in *invocation) tree.Stmt {
	return perform(in.at, tree.DisposeStructure, c.disposable(in, c.operand(in.args[0])))
}

// copyStructure copies all that can be reached from `p`, keeping sharing and cycles, and gives the pointer
// to the copy. The subpool may be left out.
//
//telos:builtin Function CopyStructure(subpool: Integer; p)
func (c *checker) copyStructure(in *invocation) tree.Expr {
	subpool, o, rest := c.subpool(in)
	if len(rest) > 0 {
		c.fail(in.args[0].Pos(), "a subpool is an integer, not %s", o.Type())
	}
	x := c.value(o)
	p := c.heapPointer(in, asPointer(x))
	if c.traits.storedFiles.Holds(p) {
		c.fail(x.Pos(), "this structure holds a file, which cannot be copied")
	}
	return builtin(in.at, x.Type(), tree.CopyStructure, subpool, x)
}

// varHash gives a number that identifies a variable, whatever it holds and wherever the collector moves
// it.
//
//telos:builtin Function VarHash(Var v): Integer
func (c *checker) varHash(in *invocation) tree.Expr {
	var o operand
	if d, ok := in.args[0].(*syntax.Deref); ok { // the object's type does not matter
		pointer := c.operand(d.X)
		if p, ok := c.load(pointer).Type().(*types.Pointer); ok && p.Space <= types.Object && p.Target() == nil {
			return builtin(in.at, types.Integer, tree.VarHash, &tree.Deref{Typed: typed(d.Pos(), &types.Record{}), Pointer: c.load(pointer)})
		}
		o = c.deref(pointer, d.Pos())
	} else {
		o = c.operand(in.args[0])
	}
	if o.wide != nil {
		o.Expr = o.wide
	}
	if !tree.IsPlace(o.Expr) {
		c.fail(in.args[0].Pos(), "VarHash needs a variable")
	}
	if d := tree.InDatabase(o.Expr); d != nil && (o.Expr != d || types.PointerIn(d.Pointer.Type(), types.Object) == nil) {
		c.fail(in.args[0].Pos(), "VarHash may not be applied to a component of a database object")
	}
	return builtin(in.at, types.Integer, tree.VarHash, o.Expr)
}
