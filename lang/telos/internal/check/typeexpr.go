package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// typeFacts is what the checker knows of types and the lowering need not.
type typeFacts struct {
	sized      map[syntax.Node]bool // array declarations that are sized at run time, and files of Char that are used as text
	declaredBy map[*types.Array]syntax.Node
	opened     map[*types.Array]*types.Array
	sizes      map[types.Type]extent
	traits     traits
	local      map[types.Type]bool // defined within a routine
	unresolved map[types.Type]bool // a pointer or form that is not yet, or never was, complete
	fields     map[*types.Record]map[string]*types.Field
	records    map[*types.Form]*types.Record // parameter records
	loose      map[*types.Set]bool           // the type of a constructor, both packed and not
	dynamics   map[dynamicKey]*types.Dynamic
}

func newTypeFacts(sized map[syntax.Node]bool) typeFacts {
	return typeFacts{
		sized: sized, declaredBy: map[*types.Array]syntax.Node{}, opened: map[*types.Array]*types.Array{},
		sizes: map[types.Type]extent{}, local: map[types.Type]bool{}, unresolved: map[types.Type]bool{},
		fields: map[*types.Record]map[string]*types.Field{}, records: map[*types.Form]*types.Record{},
		loose: map[*types.Set]bool{emptySet: true}, dynamics: map[dynamicKey]*types.Dynamic{},
	}
}

func (c *checker) typ(x syntax.Type) types.Type {
	switch x := x.(type) {
	case *syntax.Name, *syntax.Qualified:
		return c.namedType(x)
	case *syntax.Instance:
		return c.capsuleType(x)
	case *syntax.Dynamic:
		return c.listOf(c.elementType(x.Elem))
	case *syntax.Parameters:
		return c.parameterRecord(x.Form.Pos(), c.namedForm(x.Form))
	}
	return c.measured(x, c.newType(x))
}

// measured notes where a new type is defined, and checks its depth.
func (c *checker) measured(x syntax.Type, t types.Type) types.Type {
	c.local[t] = c.routine != c.main
	if c.extentOf(t).height > syntax.MaxDepth {
		c.fail(x.Pos(), "types are nested too deeply here: the limit is %d levels", syntax.MaxDepth)
	}
	return t
}

func (c *checker) newType(x syntax.Type) types.Type {
	switch x := x.(type) {
	case *syntax.Enumeration:
		t := types.NewHost("", 0, int64(len(x.Names)-1))
		for i, name := range x.Names {
			t.Names = append(t.Names, name.Text)
			c.declare(name, &constant{t, int64(i)})
		}
		return t
	case *syntax.Range:
		return c.subrange(x)
	case *syntax.Array:
		return c.arrayType(x)
	case *syntax.Sized:
		return c.sizedType(x)
	case *syntax.Record:
		return c.recordType(x)
	case *syntax.Set:
		base := c.ordinalType(x.Base, "a set's base type")
		if base.Count() > types.MaxSetSize || base.Host == types.Int64 {
			c.fail(x.Base.Pos(), "a set may range over at most %d values of Integer's size, and %s is larger", types.MaxSetSize, base)
		}
		return &types.Set{Base: base, Packed: x.Packed}
	case *syntax.File:
		elem := c.storable(x.Elem)
		if c.holdsFile(elem) {
			c.fail(x.Elem.Pos(), "a file may not hold files")
		}
		t := &types.File{Elem: elem, Text: c.sized[x]}
		c.fileDeclarations[t], c.program.Filed = x, append(c.program.Filed, elem)
		return t
	}
	return c.pointerType(x.(*syntax.Pointer))
}

func (c *checker) namedType(x syntax.Node) types.Type {
	switch x.(type) {
	case *syntax.Dynamic, *syntax.Instance:
		return c.typ(x)
	}
	switch o := c.resolve(x).(type) {
	case *container:
		c.fail(x.Pos(), "%s needs its type parameters, as in Table(String, Integer) or Heap(Integer)", spell(x))
	case *typeName:
		if form, ok := o.typ.(*types.Form); ok && c.FreePascal && form.Kind <= types.Function {
			return c.referenceTo(form)
		} else if ok {
			c.fail(x.Pos(), "%s is a parameter form, not a type: write RoutineRef %[1]s or ProcessRef %[1]s", spell(x))
		}
		return o.typ
	case *capsule:
		c.fail(x.Pos(), "the capsule %s needs its type parameters: define a type such as %[1]s(Integer)", spell(x))
	case nil:
		c.fail(x.Pos(), "the name of a type is needed here")
	default:
		c.fail(x.Pos(), "%s is %s, not a type", spell(x), o.kind())
	}
	return nil
}

// namedForm also takes a routine's name, which stands for its form.
func (c *checker) namedForm(x syntax.Node) *types.Form {
	switch o := c.resolve(x).(type) {
	case *typeName:
		if form, ok := o.typ.(*types.Form); ok {
			return form
		}
	case *routine:
		return o.Form
	case *standard:
		if form := c.standardProcessForm(spell(x)); form != nil {
			return form
		}
	}
	c.fail(x.Pos(), "%s is not a parameter form", spell(x))
	return nil
}

func (c *checker) ordinalType(x syntax.Type, role string) *types.Ordinal {
	t := c.typ(x)
	o, ok := t.(*types.Ordinal)
	if !ok {
		c.fail(x.Pos(), "%s must be ordinal, not %s", role, t)
	}
	return o
}

func (c *checker) subrange(x *syntax.Range) *types.Ordinal {
	first := c.constant(x.Low)
	host := types.HostOf(first.T)
	if host == nil {
		c.fail(x.Pos(), "a subrange's bounds must be ordinal, not %s", first.T)
	}
	low, high := first.Value.(int64), c.ordinalConstant(x.High, host)
	if low > high {
		c.fail(x.Pos(), "this subrange is empty: %s is greater than %s", host.Format(low), host.Format(high))
	}
	if high > host.High {
		host = types.Int64
	} else if host == types.Int64 && types.Integer.Contains(host.Subrange(low, high)) {
		host = types.Integer
	}
	return host.Subrange(low, high)
}

// pointerType resolves the targets at the end of the type part, if it is in one.
func (c *checker) pointerType(x *syntax.Pointer) *types.Pointer {
	p := &types.Pointer{Space: x.Space}
	resolve := func() {
		for _, name := range x.Targets {
			if n, ok := name.(*syntax.Name); ok && n.Key == "any" && isStandard(c.find(n)) {
				if len(x.Targets) > 1 || x.Space == types.Pattern {
					c.fail(n.Pos(), "Any may not stand here: name a type")
				}
				break
			}
			t := c.target(x.Space, name)
			if !p.Lists(t) {
				p.Targets = append(p.Targets, t)
			} else if c.capsule == nil { // an instance's types may coincide
				c.fail(name.Pos(), "%s is listed twice", t)
			}
		}
		if x.Space == types.Pattern && len(p.Targets) > 1 {
			c.fail(x.Pos(), "a pattern matches one type")
		}
		delete(c.unresolved, p)
	}
	if c.unresolved[p] = true; c.scope.pending != nil {
		*c.scope.pending = append(*c.scope.pending, resolve)
	} else {
		resolve()
	}
	return p
}

func isStandard(o object) bool { _, ok := o.(*standard); return ok }

// target is the type or form that a name means as what a pointer leads to.
func (c *checker) target(space types.Space, x syntax.Node) types.Type {
	if space != types.Routine && space != types.Process {
		return c.heapType(c.namedType(x))
	}
	form := c.promisedForm(x)
	if form == nil {
		form = c.namedForm(x)
	}
	if space == types.Process && form.Kind != types.Coroutine {
		c.fail(x.Pos(), "a process is made from a coroutine, but %s is the form of a %s", spell(x), form.Kind)
	}
	if form.Kind == types.Team {
		c.fail(x.Pos(), "a team is not a routine, and nothing can refer to it")
	}
	return form
}

// promisedForm returns the form of a routine that this block declares further
// on, to be filled in then; or nil.
func (c *checker) promisedForm(x syntax.Node) *types.Form {
	name, ok := x.(*syntax.Name)
	if !ok || c.scope.names[name.Key] != nil {
		return nil
	}
	if form := c.scope.promised[name.Key]; form != nil {
		return form
	}
	h := c.scope.headings[name.Key]
	if h == nil || h.Form != nil || c.supplied(name) != nil {
		return nil
	}
	if c.scope.promised == nil {
		c.scope.promised = map[string]*types.Form{}
	}
	form := &types.Form{Named: types.Named{Name: h.Name.Text}, Kind: h.Kind}
	c.scope.promised[name.Key], c.unresolved[form] = form, true
	return form
}

// complete fails if t waits for a declaration that has not come.
func (c *checker) complete(at source.Pos, t types.Type) {
	if !c.unresolved[t] {
		return
	}
	if form, ok := t.(*types.Form); ok && len(c.faults) == 0 {
		c.fail(at, "the parameters of %s are not known yet: declare it earlier, or give it a Form", form)
	}
	panic(c.backOut())
}
