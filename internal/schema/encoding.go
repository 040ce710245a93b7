package schema

import (
	"math"
	"strings"

	"github.com/telos/telos/internal/codec"
)

// maxParts bounds the fields of a type with all its inner records written out,
// and maxDepth its nesting, so that a walk over any value is short and shallow.
const (
	maxParts = 1 << 20
	maxDepth = 200
)

// Encode returns s as bytes; docs/database.md gives their form.
func (s *Schema) Encode() []byte {
	w := &codec.Writer{}
	w.Count(len(s.Types))
	for _, t := range s.Types {
		w.Text(t.Name)
		if t.Dynamic {
			w.Int(int64(dynamic))
		} else {
			w.Int(int64(t.Kind))
		}
		w.Int(int64(t.Size))
		for _, flag := range []bool{t.Top, t.Whole, t.Triggers, t.Foreign, t.Open} {
			w.Bool(flag)
		}
		w.Text(t.Refusal)
		w.Int(t.Low)
		w.Int(t.High)
		codec.WriteList(w, t.Names, w.Text)
		if w.Bool(t.Elem != nil); t.Elem != nil {
			w.Int(int64(t.Elem.ID))
		}
		codec.WriteList(w, t.Fields, func(f Field) {
			w.Text(f.Name)
			w.Int(int64(f.Type.ID))
			w.Int(int64(f.Offset))
			w.Bool(f.Index)
			w.Bool(f.Sequencer)
			codec.WriteList(w, f.Except, w.Int)
			w.Int(int64(f.Tag))
			codec.WriteList(w, f.Labels, w.Int)
		})
		w.Text(t.Leads)
		codec.WriteList(w, t.Targets, func(u *Type) { w.Int(int64(u.ID)) })
		codec.WriteList(w, t.Routines, func(c Callee) {
			w.Text(c.Name)
			w.Int(int64(c.Bits))
		})
	}
	return w.Data
}

// Decode reads what Encode wrote, and refuses a schema that is not sound. No
// bytes at all stand for New().
func Decode(data []byte) (*Schema, error) {
	if len(data) == 0 {
		return New(), nil
	}
	r, s := codec.NewReader(data), &Schema{}
	count := r.Count()
	if count == 0 || count > len(data)/16 {
		return nil, codec.ErrDamaged
	}
	for range count {
		s.Add(&Type{})
	}
	ref := func() *Type { return s.Types[r.Below(int64(count))] }
	for _, t := range s.Types {
		t.Name, t.Kind, t.Size = r.Text(), Kind(r.Below(int64(kinds))), uint32(r.Below(MaxSize))
		if t.Kind == dynamic {
			t.Kind, t.Dynamic = Pointer, true
		}
		t.Top, t.Whole, t.Triggers, t.Foreign, t.Open = r.Bool(), r.Bool(), r.Bool(), r.Bool(), r.Bool()
		t.Refusal, t.Low, t.High, t.Names = r.Text(), r.Int(), r.Int(), codec.ReadList(r, r.Text)
		if r.Bool() {
			t.Elem = ref()
		}
		t.Fields = codec.ReadList(r, func() Field {
			return Field{
				r.Text(), ref(), uint32(r.Below(MaxSize)), r.Bool(), r.Bool(),
				codec.ReadList(r, r.Int), int(r.Below(maxParts)), codec.ReadList(r, r.Int),
			}
		})
		t.Leads, t.Targets = r.Text(), codec.ReadList(r, ref)
		t.Routines = codec.ReadList(r, func() Callee { return Callee{r.Text(), uint32(r.Below(math.MaxUint32))} })
	}
	if r.End() != nil || !s.sound() {
		return nil, codec.ErrDamaged
	}
	return s, nil
}

func (s *Schema) sound() bool {
	names, measured := map[string]bool{}, make([]extent, len(s.Types))
	for _, t := range s.Types {
		if !t.sound() || (t.Kind == Fact) != (t.ID == 0) || !measure(t, measured, 0).small() {
			return false
		}
		if name := strings.ToLower(t.Name); t.Named() {
			if names[name] {
				return false
			}
			names[name] = true
		}
	}
	return s.Types[0].Name == Facts && s.Types[0].Top && !s.Types[0].Triggers
}

// fixed reports whether t can be a field or an element.
func fixed(t *Type) bool { return t != nil && !t.Open && t.Kind != Fact }

func (t *Type) sound() bool {
	if t.Top && !t.Whole || t.Whole && t.Name == "" || t.Open && t.Kind != Array ||
		len(t.Fields) > 0 && t.Kind != Record || len(t.Targets) > 0 && t.Kind != Pointer ||
		(t.Elem != nil) != (t.Kind == Array || t.Kind == Set || t.Kind == Bound) {
		return false
	}
	switch t.Kind {
	case Integer, Boolean, Char, Enumeration:
		return t.Low <= t.High && t.Size > 0 && t.Size <= 8 && t.Size&(t.Size-1) == 0 &&
			(t.Kind != Char || t.Size == 1) && (t.Kind != Enumeration || t.Low >= 0 && t.High < int64(len(t.Names)))
	case Array:
		if t.Open {
			return t.Size == 0 && t.Low <= t.High && t.Elem.Kind != Fact
		}
		return fixed(t.Elem) && t.Low <= t.High && uint64(t.High-t.Low) < MaxSize && t.Count()*int64(t.Elem.Size) <= int64(t.Size)
	case Record:
		for i, f := range t.Fields {
			if !fixed(f.Type) || f.Offset+f.Type.Size > t.Size ||
				len(f.Labels) > 0 && (f.Tag >= i || !t.Fields[f.Tag].Type.Ordinal()) ||
				f.Sequencer && !f.Type.Ordinal() && f.Type.Kind != Real && !f.Type.Dynamic && (f.Type.Elem == nil || !f.Type.Text()) ||
				f.Sequencer && f.Type.Dynamic && (len(f.Type.Targets) == 0 || !f.Type.IsString()) {
				return false
			}
		}
		return true
	case Set:
		return t.Elem.Ordinal() && uint64(t.Elem.High-t.Elem.Low) < 1<<16 && t.Elem.High-t.Elem.Low&^63 < 8*int64(t.Size)
	case Pointer:
		if t.Dynamic {
			return t.Size == 4 && len(t.Targets) == 1 && t.Contents().holdsElements()
		}
		for _, u := range t.Targets {
			if !u.Whole || u.Kind == Fact {
				return false
			}
		}
		return t.Size == 4
	case Routine, Process:
		return t.Size == 4
	case Bound:
		return t.Size >= 8 && t.Elem.Kind != Fact
	case Fact:
		return t.Size == 0
	default:
		return t.Size == 8
	}
}

// holdsElements reports whether t can be the Contents of a Dynamic.
func (t *Type) holdsElements() bool {
	return t.Open && fixed(t.Elem) && (t.Low == 0 || t.Low == 1 && t.Elem.Kind == Char)
}

type extent struct{ parts, depth int }

func (e extent) small() bool { return e.parts <= maxParts && e.depth <= maxDepth }

// RefuseIntricate makes each type that is too deep, or has too many fields, one
// whose values cannot be stored.
func (s *Schema) RefuseIntricate() {
	measured := make([]extent, len(s.Types))
	for _, t := range s.Types {
		measure(t, measured, math.MinInt) // a program's types do not hold themselves
	}
	for _, t := range s.Types {
		if measured[t.ID].small() {
			continue
		}
		if t.Refusal = "its type is nested too deep, or has too many fields"; !t.Open {
			t.Kind, t.Elem, t.Fields = Record, nil, nil
		}
	}
}

// measure finds a type that holds itself too deep.
func measure(t *Type, measured []extent, depth int) extent {
	if measured[t.ID].parts > 0 {
		return measured[t.ID]
	}
	e := extent{1, 1}
	measured[t.ID] = extent{1, maxDepth + 1}
	if depth > maxDepth {
		return measured[t.ID]
	}
	add := func(u *Type) {
		inner := measure(u, measured, depth+1)
		e = extent{min(e.parts+inner.parts, maxParts+1), max(e.depth, inner.depth+1)}
	}
	if t.Elem != nil && t.Kind != Bound {
		add(t.Elem)
	}
	for _, f := range t.Fields {
		add(f.Type)
	}
	measured[t.ID] = e
	return e
}
