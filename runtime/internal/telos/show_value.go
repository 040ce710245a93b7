package telos

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/numeric"
	"github.com/telos/telos/runtime/internal/text"
)

// A shower writes values for people to read.
type shower struct {
	b     *text.Builder
	seen  *objectTable // the objects that pointers have led to, each of which is shown once
	depth int
}

// maxShown is how deeply the parts of a value are shown.
const maxShown = 100

// Show is ToString, for the value of type t at a place.
func Show(t *Type, object guest.Ref, offset uint32) string {
	s := &shower{b: text.NewBuilder()}
	s.value(t, object, offset)
	return s.b.Text()
}

// quoted writes s as a program would.
func quoted(s string) string { return QuotedStr(abridged(s)) }

// abridged cuts text short for a message.
func abridged(s string) string {
	const longest = 60
	if len(s) <= longest {
		return s
	}
	return s[:text.PreviousCharacter(s, longest)] + "…"
}

func (s *shower) value(t *Type, object guest.Ref, offset uint32) {
	if s.depth == maxShown {
		s.b.Write("…")
		return
	}
	s.depth++
	switch t.Kind {
	case KindInteger, KindBoolean, KindChar, KindEnumeration:
		s.b.Write(t.show(t.load(uint32(object) + offset)))
	case KindReal:
		s.b.WriteJSONFloat(realAt(object, offset))
	case KindString:
		s.text(stringAt(object, offset))
	case KindArray:
		s.array(t, object, offset)
	case KindList, KindTable, KindHeap:
		a := refAt(object, offset)
		s.row(t, uint32(lengthOf(a)), a, DynamicElements)
	case KindRecord:
		s.record(t, object, offset)
	case KindSet:
		s.b.Put('[')
		for n := nextMember(t, object, offset, t.Index.Low); n <= t.Index.High; n = nextMember(t, object, offset, n+1) {
			s.separate()
			s.b.Write(t.Index.show(n))
		}
		s.b.Put(']')
	default:
		s.pointer(t, object, offset)
	}
	s.depth--
}

// realAt loads a real, which only an overlay or a file can have made infinite.
func realAt(object guest.Ref, offset uint32) float64 {
	x := math.Float64frombits(guest.Load64(uint32(object) + offset))
	if !numeric.Finite(x) {
		RealOverflow()
	}
	return x
}

// nextMember returns the least member from n on of the set at a place, or a number beyond its base.
func nextMember(t *Type, object guest.Ref, offset uint32, n int64) int64 {
	for ; n <= t.Index.High; n++ {
		guest.Charge(1)
		if bit := uint32(n - t.Index.Low&^63); guest.Load8(uint32(object)+offset+bit>>3)>>(bit&7)&1 != 0 {
			break
		}
	}
	return n
}

// separate writes a comma, unless a bracket has just been opened.
func (s *shower) separate() {
	if last := s.b.Bytes[s.b.Used-1]; last != '[' && last != '(' {
		s.b.Write(", ")
	}
}

func (s *shower) text(value string) { s.b.Write(QuotedStr(value)) }

func (s *shower) array(t *Type, object guest.Ref, offset uint32) {
	n := t.Index.count()
	if t.Open != 0 {
		n = t.elements(object)
	}
	if t.Short {
		s.text(ShortText(t, object, offset))
	} else if t.Text {
		s.text(heap.CopyBytes(object, offset, n))
	} else {
		s.row(t, n, object, offset)
	}
}

// row shows n elements, so an open array of several dimensions is one row.
func (s *shower) row(t *Type, n uint32, object guest.Ref, offset uint32) {
	element := t.Elem.element()
	s.b.Put('[')
	for i := range n {
		s.separate()
		if at := offset + i*element.Size; t.Kind == KindTable {
			s.value(t.keyType(), object, at)
			s.b.Write(": ")
			s.value(element.Fields.Next.Type, object, at+element.Fields.Next.Offset)
		} else {
			s.value(element, object, at)
		}
	}
	s.b.Put(']')
}

func (s *shower) record(t *Type, object guest.Ref, offset uint32) {
	s.b.Put('(')
	for f := t.Fields; f != nil; f = f.Next {
		if !f.active(uint32(object) + offset) {
			continue
		}
		s.separate()
		s.b.Write(f.Name + ": ")
		if f.Bound {
			s.b.Write("…")
		} else {
			s.value(f.Type, object, offset+f.Offset)
		}
	}
	s.b.Put(')')
}

func (s *shower) pointer(t *Type, object guest.Ref, offset uint32) {
	target := refAt(object, offset)
	switch {
	case t.load(uint32(object)+offset) == 0:
		s.b.Write("Nil")
	case t.Kind == KindObject:
		s.b.Write("DB->#" + decimal(t.load(uint32(object)+offset)>>boundary.SerialShift))
	case t.Kind != KindPointer:
		s.b.Write(t.Name)
	case role(target) != RoleVariable:
		s.b.Write("->disposed")
	default:
		if s.seen == nil {
			s.seen = newObjectTable()
		}
		s.b.Write("->")
		if known := s.seen.count; s.seen.number(target) < known {
			s.b.Write("…")
		} else {
			s.value(typeOf(target), target, typeOf(target).valueOffset())
		}
	}
}
