package lower

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// entire returns the variable that holds the place e, or nil if a pointer does.
func entire(e tree.Expr) *tree.Var {
	switch e := e.(type) {
	case *tree.Use:
		return e.Var
	case *tree.Index:
		return entire(e.Array)
	case *tree.Convert:
		if e.How == tree.Rebound {
			return entire(e.X)
		}
	case *tree.Select:
		if !e.Field.Bound {
			return entire(e.Record)
		}
	}
	return nil
}

func (s *scan) assign(target tree.Expr) {
	v := s.variables[entire(target)]
	if v == nil || v.Ref || v.owner != s.unit && !isScalar(v.Type) {
		s.writes = true
	}
	if v != nil {
		s.use(v).assigned = true
	}
}

// refer notes that a reference to e is made, if it is a place.
func (s *scan) refer(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Use:
		v := s.use(s.variables[e.Var])
		v.addressed, v.read = true, true
	case *tree.Select:
		s.aliased[e.Field] = true
	}
	if s.inOverlay(e) {
		s.distrust(e.Type())
	}
}

func (s *scan) inOverlay(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Index:
		return s.inOverlay(e.Array)
	case *tree.Select:
		return s.traits.overlaid(e.Field) || s.inOverlay(e.Record)
	}
	return false
}

func (s *scan) arguments(form *types.Form, args []tree.Expr) {
	for i, arg := range args {
		if form.Params[i].Mode != types.Value {
			s.refer(arg)
		}
	}
}

func (s *scan) expr(node tree.Expr) {
	switch n := node.(type) {
	case *tree.Const:
		return
	case *tree.Use:
		if !slices.Contains(s.looping, n.Var) {
			s.use(s.variables[n.Var]).read = true
		}
		return
	case *tree.Select:
		if s.traits.overlaid(n.Field) && !isScalar(n.Type()) {
			s.distrust(n.Type())
		}
	case *tree.Call:
		s.arguments(n.Form, n.Args)
		if n.Routine == nil {
			s.anything()
		} else {
			s.call(s.unitOf[n.Routine])
		}
	case *tree.Closure:
		u, signature := s.unitOf[n.Routine], signatureOf(n.Routine.Form)
		s.mention(u)
		s.busy = true
		if known := s.closedOver[signature]; len(known) <= maxGuesses && !slices.Contains(known, u) {
			s.closedOver[signature] = append(known, u)
		}
	case *tree.Builtin:
		s.builtin(n)
	case *tree.RecordOf:
		for _, f := range n.Fields {
			if f.Field.Bound {
				s.refer(f.Value)
			}
		}
	case *tree.Clone:
		s.features.clone = true
		s.useGuard(types.Overseer)
	case *tree.NewProcess:
		s.features.processes = true
		s.useGuard(types.Overseer)
	case *tree.Runtime:
		s.anything()
	case *tree.Buffer:
		s.writes = true
	case *tree.Library:
		s.library(n)
	case *tree.Located:
		if n.Changed {
			s.refer(n.X)
			s.assign(n.X)
		}
	}
	s.busy = s.busy || allocates(node)
	s.walker.Parts(node)
}

// allocates reports whether e itself may make an object.
func allocates(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.New, *tree.Runtime, *tree.Library, *tree.RecordOf, *tree.ArrayOf, *tree.NewProcess, *tree.Clone, *tree.Closure:
		return true
	case *tree.Builtin:
		return e.Op > tree.Fail
	}
	if d, ok := e.(*tree.Deref); ok {
		return inDatabase(d)
	}
	t, set := e.Type().(*types.Set)
	return set && setWords(t) > smallSet && !tree.IsPlace(e)
}

func (s *scan) builtin(n *tree.Builtin) {
	switch n.Op {
	case tree.VarHash:
		s.features.varHash = true
		s.refer(n.Args[0])
	case tree.Bind:
		s.refer(n.Args[1])
	case tree.DisposeSubpool:
		s.features.subpools, s.features.disposes, s.disposes = true, true, true
	case tree.Dispose, tree.DisposeStructure:
		s.features.disposes, s.disposes = true, true
	case tree.Terminate:
		s.useGuard(types.Overseer)
	case tree.Write, tree.WriteLine:
		return
	}
	s.writes = s.writes || n.Op > tree.Fail
}
