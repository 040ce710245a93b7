package lower

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// storedTypes is the schema that tells the host how the program's values lie.
type storedTypes struct {
	schema  *schema.Schema // nil in a program that has no use for one
	entries map[types.Type]*schema.Type
	sources []types.Type // of the entries, in order; nil for one that is no type of the program's
}

// storedType returns the run-time description of t, which has its number in the schema.
func (l *lowering) storedType(t types.Type) *ir.Var {
	l.stored(t)
	return ir.Static(l.descriptor(t))
}

func (l *lowering) addStored(source types.Type, s *schema.Type) *schema.Type {
	l.sources = append(l.sources, source)
	return l.schema.Add(s)
}

// stored returns t's entry in the schema, adding it with all that it leads to.
func (l *lowering) stored(t types.Type) *schema.Type {
	if l.schema == nil {
		l.storedTypes = storedTypes{schema.New(), map[types.Type]*schema.Type{}, []types.Type{nil}}
	}
	if s := l.entries[t]; s != nil {
		return s
	}
	size := l.shape(t).size
	s := l.addStored(t, &schema.Type{Name: l.storedName(t), Kind: schema.Record, Size: uint32(size), Refusal: l.refusal(t)})
	l.entries[t] = s
	l.described("Type", l.descriptor(t)).word("Stored", s.ID)
	if size >= schema.MaxSize {
		s.Size, s.Refusal = 0, "it is too large"
		return s
	}
	switch t := t.(type) {
	case *types.Ordinal:
		s.Low, s.High = t.Low, t.High
		switch t.Host {
		case types.Integer, types.Int64:
			s.Kind = schema.Integer
		case types.Boolean:
			s.Kind = schema.Boolean
		case types.Char:
			s.Kind = schema.Char
		default:
			s.Kind, s.Names = schema.Enumeration, t.Host.Names
		}
	case *types.Float:
		s.Kind = schema.Real
	case *types.Set:
		s.Kind, s.Elem = schema.Set, l.stored(t.Base)
	case *types.Array:
		if s.Kind, s.Low, s.High, s.Open, s.Elem = schema.Array, t.Index.Low, t.Index.High, t.Open, l.stored(t.Elem); t.Open {
			s.Size = 0
		}
	case *types.Record:
		l.storedFields(s, t)
	case *types.Dynamic:
		s.Kind, s.Dynamic, s.Targets = schema.Pointer, true, []*schema.Type{nil}
		s.Targets[0] = l.stored(t.Contents)
		l.described("Type", l.descriptor(t)).word("Index", l.descriptor(t.Contents))
	case *types.Pointer:
		l.storedPointer(s, t)
	}
	return s
}

// storedName is what a file calls t, if it is a record or a whole object.
func (l *lowering) storedName(t types.Type) string {
	switch t := t.(type) {
	case *types.Record:
		if t.Form != nil {
			return cmp.Or(l.program.Database.Names[t], "Parameters Of "+t.Form.String())
		}
	case *types.Array:
		if t.Open && t.Family != nil {
			return t.Family.String()
		}
	}
	return types.NameOf(t)
}

func (l *lowering) storedFields(s *schema.Type, t *types.Record) {
	stored := t.StoredFields()
	positions := types.Positions(stored)
	for _, f := range stored {
		field := schema.Field{Name: f.Name, Offset: uint32(l.offset(t, f)), Index: f.Index, Sequencer: f.Sequencer}
		if field.Type = l.stored(f.Type); f.Bound {
			field.Type.Whole = true
			field.Type = l.addStored(nil, &schema.Type{Kind: schema.Bound, Size: uint32(l.fieldShape(f).size), Elem: field.Type})
		}
		for _, value := range f.Except {
			bits, ordinal := value.(int64)
			if !ordinal {
				bits = int64(math.Float64bits(value.(float64)))
			}
			field.Except = append(field.Except, bits)
		}
		if v := f.Variant; v != nil {
			field.Tag, field.Labels = positions[v.Part.Tag], v.Labels
		}
		s.Fields = append(s.Fields, field)
	}
}

var pointerKinds = map[types.Space]schema.Kind{
	types.Heap: schema.Pointer, types.Pattern: schema.Pointer, types.Object: schema.Object, types.Component: schema.Component,
	types.Routine: schema.Routine, types.Process: schema.Process, types.Context: schema.Context,
}

func (l *lowering) storedPointer(s *schema.Type, t *types.Pointer) {
	var names []string
	for _, target := range t.Targets {
		names = append(names, cmp.Or(l.storedName(target), target.String()))
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Compare(strings.ToLower(a), strings.ToLower(b)) })
	s.Kind, s.Leads = pointerKinds[t.Space], t.Space.Describe(names)
	targets := t.Targets
	switch {
	case t.Space == types.Context:
		s.Leads = t.String()
	case t.Space == types.Routine:
		for _, r := range l.program.Routines {
			if referable(r) && t.LeadsTo(r.Form) {
				s.Routines = append(s.Routines, schema.Callee{Name: r.Name, Bits: l.routineReference(r)})
			}
		}
	case t.Space == types.Pattern:
		targets = l.program.Database.Patterns(t.Target())
	case t.Space == types.Heap && len(targets) == 0:
		targets = l.program.Database.Heap
	}
	if s.Kind == schema.Pointer {
		for _, target := range targets {
			s.Targets = append(s.Targets, l.stored(target))
		}
	}
}

func referable(r *tree.Routine) bool {
	return r.Parent == nil && r.Name != "" && r.Form.Kind != types.Team && r.Form.Kind != types.Handler
}

// finishSchema gives the types their last flags and unique names, and returns
// the address of a table of their descriptions.
func (l *lowering) finishSchema() uint32 {
	for _, s := range l.schema.Types {
		s.Whole = s.Whole || s.Top
		for _, target := range s.Targets {
			target.Whole = !s.Dynamic
		}
	}
	l.schema.RefuseIntricate()
	table, uses := make([]uint32, len(l.sources)), map[string]int{}
	for i, t := range l.sources {
		s := l.schema.Types[i]
		if t == nil {
			continue
		}
		if table[i], s.Triggers = l.descriptor(t), l.program.Database.Triggers[t]; s.Whole {
			l.heapObject(t)
			s.Name = cmp.Or(s.Name, t.String())
		}
		if key := strings.ToLower(s.Name); s.Named() {
			if uses[key]++; uses[key] > 1 {
				s.Name += fmt.Sprintf(" #%d", uses[key])
			}
		}
	}
	return l.module.Raw(ir.Words(table...))
}
