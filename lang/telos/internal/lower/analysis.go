package lower

import (
	"slices"

	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An analysis holds what is known of the whole program.
type analysis struct {
	traits    traits
	budget    *budget.Budget
	units     []*unit
	unitOf    map[any]*unit // by routine, or by the statement that has a part
	variables map[*tree.Var]*variable
	labels    map[*tree.Label]*label
	exited    map[exit]bool
	runs      map[*tree.Block]bool
	returned  map[*tree.Routine]*tree.Var
	arms      map[*tree.Continue][]arm
	features  struct{ clone, varHash, subpools, processes, disposes bool }

	closedOver map[string][]*unit    // routines that closures are made of, by signature
	loops      map[*unit][]*unit     // the bodies of each coroutine's ForSteps
	aliased    map[*types.Field]bool // some reference leads to the field itself
	untrusted  map[types.Type]bool   // memory of the type may hold any bytes

	edited      map[*types.Dynamic]bool // some value of the type is changed in place
	holdsEdited *types.Search
}

// A label is a place to go to, and the code with which other units ask for it.
type label struct {
	id   int
	unit *unit
	far  bool // a goto to it leaves a routine, not only parts and handlers
}

// An exit is a goto that ends a unit.
type exit struct {
	from *unit
	to   *tree.Label
}

// A handler's parts end it by going to these.
var resumeLabel, leaveLabel = &tree.Label{Name: "Resume"}, &tree.Label{Name: "Leave"}

func analyse(p *tree.Program, t traits, debug bool, work *budget.Budget) *analysis {
	a := &analysis{
		traits: t, budget: work, exited: map[exit]bool{},
		unitOf: map[any]*unit{}, variables: map[*tree.Var]*variable{}, labels: map[*tree.Label]*label{},
		loops: map[*unit][]*unit{}, closedOver: map[string][]*unit{}, aliased: map[*types.Field]bool{}, untrusted: map[types.Type]bool{},
	}
	a.edited = map[*types.Dynamic]bool{}
	a.holdsEdited = types.NewSearch(types.Components, func(t types.Type) bool {
		d, ok := t.(*types.Dynamic)
		return ok && a.edited[d]
	})
	if !debug {
		a.arms, a.returned = flatten(p), takeReturned(p)
	}
	routines := append([]*tree.Routine{p.Main}, p.Routines...)
	a.runs = split(routines)
	for _, r := range routines {
		a.addRoutine(r)
	}
	for _, v := range p.Globals {
		a.addVariable(a.unitOf[p.Main], v)
	}
	for _, v := range p.Files {
		a.distrust(v.Type.(*types.File).Elem)
	}
	var pending []func()
	for _, r := range routines {
		a.scan(a.unitOf[r], &pending)
	}
	for _, v := range a.variables {
		if debug && v.Name != "" {
			v.addressed, v.read = true, true
		}
	}
	for _, finish := range pending {
		finish()
	}
	a.spread(func(u *unit) *bool { return &u.writes })
	a.spread(func(u *unit) *bool { return &u.disposes })
	a.spread(func(u *unit) *bool { return &u.resizes })
	return a
}

// spread gives a property of units to their callers, at any remove.
func (a *analysis) spread(property func(*unit) *bool) {
	work := slices.DeleteFunc(slices.Clone(a.units), func(u *unit) bool { return !*property(u) })
	for ; len(work) > 0; work = work[1:] {
		for _, caller := range work[0].callers {
			if !*property(caller) {
				*property(caller), work = true, append(work, caller)
			}
		}
	}
}

func (a *analysis) addUnit(key any, u *unit) *unit {
	u.id = len(a.units) + 1
	a.units, a.unitOf[key] = append(a.units, u), u
	return u
}

func (a *analysis) addRoutine(r *tree.Routine) {
	u := a.addUnit(r, &unit{routine: r, parent: a.unitOf[r.Parent]})
	for _, v := range r.Params {
		a.addVariable(u, v).parameter = true
	}
	if r.Result != nil {
		a.addVariable(u, r.Result).read = true
	}
	if r.External {
		u.nests, u.writes, u.disposes, u.resizes = true, true, true, true
		for _, v := range u.declared {
			v.addressed = needsPlace(r, !v.parameter)
		}
		return
	}
	returned := a.returned[r]
	for _, v := range r.Locals {
		if v == returned {
			a.variables[v] = a.variables[r.Result]
		} else {
			a.addVariable(u, v)
		}
	}
	if kind := r.Form.Kind; kind == types.Overseer || kind == types.Team || kind == types.Handler {
		u.guard = a.hidden(u)
	}
	u.body = r.Body
	tree.Inspect(r.Body, func(node any) bool {
		if s, ok := node.(*tree.Goto); ok && leavesRoutine(r, s.Label) {
			a.label(s.Label).far = true
		}
		_, simple := node.(*tree.Use)
		return !simple
	})
}

func leavesRoutine(from *tree.Routine, to *tree.Label) bool {
	for from != to.Owner && from.Form.Kind == types.Handler {
		from = from.Parent
	}
	return from != to.Owner
}

func (a *analysis) label(l *tree.Label) *label {
	if a.labels[l] == nil {
		a.labels[l] = &label{id: len(a.labels)}
	}
	return a.labels[l]
}

func (a *analysis) addVariable(u *unit, v *tree.Var) *variable {
	a.variables[v] = &variable{Var: v, owner: u}
	u.declared = append(u.declared, a.variables[v])
	return a.variables[v]
}

// hidden adds a variable that refers to an object of the lowering's own.
func (a *analysis) hidden(u *unit) *variable { return a.addVariable(u, &tree.Var{Type: types.Nil}) }

func (a *analysis) distrust(t types.Type) {
	if !a.untrusted[t] {
		a.untrusted[t] = true
		for _, part := range types.Components(t) {
			a.distrust(part)
		}
	}
}
