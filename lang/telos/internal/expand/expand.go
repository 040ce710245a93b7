// Package expand rewrites levels 3B and 4 of TELOS into the levels below them
// and calls of the run time.
//
// A pattern becomes a record: a matchroutine's parameter record, or one made
// here for MatchAny, MatchValue or MatchObject. A matchroutine becomes a Boolean
// function. For each type that is matched or searched for, routines are written
// that apply a pattern to a value, describe it to the host, and run the search.
package expand

import (
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

type expander struct {
	*tree.Database
	program *tree.Program
	walker  tree.Walker
	routine *routine // whose body is being rewritten

	heap      map[types.Type]bool
	relatives map[*tree.Var]*types.Field

	matchroutines map[*tree.Routine]*matchroutine
	recorded      []*types.Record // matchroutines' parameter records
	indexed       map[*types.Form]bool
	anything      *types.Record
	standard      map[types.Type]*standardPatterns
	triggers      *types.Search

	written map[purpose]*tree.Routine
	pending []func() // bodies, which are written once the whole program is known
}

// Program rewrites p, and sets p.Database.
func Program(p *tree.Program) {
	x := &expander{
		Database: &tree.Database{Triggers: map[types.Type]bool{}, Names: map[types.Type]string{}},
		program:  p, heap: map[types.Type]bool{}, relatives: map[*tree.Var]*types.Field{},
		matchroutines: map[*tree.Routine]*matchroutine{}, indexed: map[*types.Form]bool{},
		anything: p.Standard.Anything(),
		standard: map[types.Type]*standardPatterns{}, written: map[purpose]*tree.Routine{},
	}
	x.Patterns, x.triggers = x.patternTypes, types.NewSearch(types.Components, x.isTrigger)
	x.walker = tree.Walker{Expr: x.expr, Stmt: x.stmt}
	x.gatherRelatives()
	x.convertMatchroutines()
	for _, r := range append([]*tree.Routine{p.Main}, p.Routines...) {
		if r.Body != nil {
			x.routine = &routine{r}
			x.walker.Parts(r.Body)
		}
	}
	for i := 0; i < len(x.pending); i++ { //nolint:intrange // it grows meanwhile
		x.pending[i]()
	}
	x.lendObjects()
	p.Database = x.Database
}

func (x *expander) noteHeap(t types.Type) {
	if !x.heap[t] {
		x.heap[t], x.Heap = true, append(x.Heap, t)
	}
}

func (x *expander) noteObject(t types.Type) {
	if _, noted := x.Triggers[t]; !noted {
		x.Objects, x.Triggers[t] = append(x.Objects, t), x.triggers.Holds(t)
	}
}

func (x *expander) stmt(slot *tree.Stmt) {
	if s, ok := (*slot).(*tree.ForStep); ok {
		if generator, ok := s.Generator.(*tree.Builtin); ok {
			x.walker.Parts(generator)
			s.Generator = x.generator(generator)
		}
	}
	x.walker.Parts(*slot)
	switch s := (*slot).(type) {
	case *tree.Cause:
		if s.Event.ID == tree.Matched {
			*slot = x.enclosingMatchroutine().succeed(s.Pos())
		}
	case *tree.Incontext:
		s.Context = placedAt(s.Context.Pos(), core(types.ContextRef, "Entering", s.Context))
	case *tree.Typecase:
		if isStored(s.X.Type()) {
			*slot = x.typecase(s)
		}
	}
}

func (x *expander) expr(slot *tree.Expr) {
	if e, ok := (*slot).(*tree.Builtin); ok && e.Op == tree.VarHash {
		if d, ok := e.Args[0].(*tree.Deref); ok && isStored(d.Pointer.Type()) {
			*slot = placedAt(e.Pos(), core(e.Type(), "HashStored", d.Pointer))
		}
	}
	x.walker.Parts(*slot)
	at := (*slot).Pos()
	var result tree.Expr
	switch e := (*slot).(type) {
	case *tree.New:
		x.noteHeap(e.Target)
	case *tree.Deref:
		if types.PointerIn(e.Pointer.Type(), types.Object) != nil {
			x.noteObject(e.Type())
		}
	case *tree.RecordOf:
		markArguments(e)
	case *tree.MatchAny, *tree.MatchValue, *tree.MatchObject:
		result = x.pattern(e)
	case *tree.Relative:
		result = x.relative(e)
	case *tree.Convert:
		if e.How == tree.Narrow && isStored(e.Type()) {
			result = core(e.Type(), "NarrowStored", e.X, spaceOf(e.Type()), described(e.Type().(*types.Pointer).Target()))
		}
	case *tree.Builtin:
		result = x.builtin(e)
	}
	if result != nil {
		*slot = placedAt(at, result)
	}
}

// markArguments notes the values that were put in the heap only to be bound to a
// parameter. Nothing else can reach them, so they are stored with its record.
func markArguments(record *tree.RecordOf) {
	for _, f := range record.Fields {
		if d, ok := f.Value.(*tree.Deref); ok && f.Field.Bound {
			if made, ok := d.Pointer.(*tree.New); ok && made.Subpool == nil {
				d.Pointer = core(made.Type(), "Argument", made)
			}
		}
	}
}

// direct names the operations that are just a call of the run time.
var direct = map[tree.Op]string{
	tree.Defined: "Defined", tree.ObjectOf: "ObjectOf", tree.Commit: "Commit", tree.CurrentContext: "CurrentContext",
	tree.CreateContext: "CreateContext", tree.Release: "Release", tree.Finalize: "Finalize",
}

// builtin returns what takes e's place, or nil.
func (x *expander) builtin(e *tree.Builtin) tree.Expr {
	switch args := e.Args; e.Op {
	case tree.Store:
		return x.store(e.Type(), args[0])
	case tree.Replace:
		return x.store(nil, args[1], args[0], orCurrent(args[2]))
	case tree.Delete:
		return core(nil, "Delete", args[0], orCurrent(args[1]))
	case tree.Fetch:
		x.noteHeap(args[1].Type())
	case tree.Between:
		return x.pattern(e)
	case tree.Import:
		t := args[0].Type().(*types.Pointer).Target()
		x.noteObject(t)
		return core(e.Type(), "ImportRows", described(t), args[1], args[2])
	case tree.Find:
		return call(x.finder(matchedBy(args[0])), args[0])
	case tree.Match:
		return call(x.matcher(matchedBy(args[0])), args...)
	case tree.IndexBy:
		return core(nil, "WantValue", x.enclosingMatchroutine().query, integer(boundary.TermWithin), whole(args[0]))
	case tree.SameType:
		if t := args[0].Type(); isStored(t) {
			return core(e.Type(), "SameStored", args[0], args[1], spaceOf(t))
		}
	default:
		if name, ok := direct[e.Op]; ok {
			return core(e.Type(), name, args...)
		}
	}
	return nil
}

// store is Store, or with a pointer and a context Replace.
func (x *expander) store(result types.Type, value tree.Expr, target ...tree.Expr) tree.Expr {
	t, name := value.Type(), "Store"
	if len(target) > 0 {
		name = "Replace"
	}
	if x.noteObject(t); !x.Triggers[t] {
		return core(result, name, append(target, whole(value), null(search))...)
	}
	params := []*types.Param{readOnly(t)}
	for _, e := range target {
		params = append(params, param(e.Type()))
	}
	storer := x.write(purpose{name, t}, &types.Form{Params: params, Result: result}, func(r *routine) tree.Stmt {
		wants := r.local(search)
		return block(
			set(wants, core(search, "NewSearch")),
			x.describeWants(r, r.param(0), wants),
			r.gives(core(result, name, append(r.params()[1:], whole(r.param(0)), wants)...)))
	})
	return call(storer, append([]tree.Expr{value}, target...)...)
}

func isStored(t types.Type) bool {
	return types.PointerIn(t, types.Object) != nil || types.PointerIn(t, types.Component) != nil
}

// spaceOf tells the run time which kind of database pointer has type t.
func spaceOf(t types.Type) tree.Expr {
	if types.PointerIn(t, types.Component) != nil {
		return constant(types.Int64, int64(boundary.Direct))
	}
	return constant(types.Int64, int64(0))
}

// typecase chooses by the number of the type that a database pointer leads to.
func (x *expander) typecase(s *tree.Typecase) tree.Stmt {
	at, number := s.X.Pos(), x.routine.local(types.Integer)
	choice := s.Otherwise
	if choice == nil {
		const message = "the database pointer is Nil, or leads to a type that the Typecase does not list"
		choice = do(placedAt(at, builtin(nil, tree.Fail, constant(types.StringOf(len(message)), message))))
	}
	for _, arm := range slices.Backward(s.Arms) {
		if types.PointerIn(s.X.Type(), types.Object) != nil {
			x.noteObject(arm.Type)
		}
		choice = &tree.If{Placed: s.Placed, Cond: equal(number, numberOf(arm.Type)), Then: arm.Body, Else: choice}
	}
	return block(set(number, placedAt(at, core(types.Integer, "StoredType", s.X, spaceOf(s.X.Type())))), choice)
}

func orCurrent(context tree.Expr) tree.Expr {
	if context == nil {
		return core(types.ContextRef, "CurrentContext")
	}
	return context
}

// gatherRelatives makes the record that each context has of the relative variables.
func (x *expander) gatherRelatives() {
	for _, v := range x.program.Relatives {
		if x.Relatives == nil {
			x.Relatives = &types.Record{Named: types.Named{Name: "the relative variables"}}
		}
		x.relatives[v] = &types.Field{Name: v.Name, Type: v.Type}
		x.Relatives.Fields = append(x.Relatives.Fields, x.relatives[v])
	}
}

func (x *expander) relative(e *tree.Relative) tree.Expr {
	record := core(types.PointerTo(types.Heap, x.Relatives), "CurrentRelatives")
	if e.Context != nil {
		record = core(record.Type(), "Relatives", e.Context)
	}
	return selected(pointee(placedAt(e.Pos(), record)), x.relatives[e.Var])
}
