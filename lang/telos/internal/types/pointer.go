package types

import "slices"

// A Space is what a pointer or reference leads into.
type Space int

// The kinds of pointer and reference.
const (
	Heap      Space = iota // ->T, the working space
	Object                 // DB->T
	Component              // DBC->T
	Pattern                // Pattern Matching T; the one target is T
	Routine                // RoutineRef; the targets are forms
	Process                // ProcessRef; the targets are forms
	Context                // ContextRef; no targets
	Nowhere                // the type of Nil before it is given another
)

// A Pointer is any type that has the value Nil. With one target it is an
// ordinary pointer; with several, or with none (Any), it is multi-type.
type Pointer struct {
	Named
	Space   Space
	Targets []Type // all different

	// What is known of a long list of targets.
	among  map[Type]bool
	covers map[*Pointer]bool
}

// The required pointer types.
var (
	Nil        = &Pointer{Named: Named{"Nil"}, Space: Nowhere}
	ContextRef = &Pointer{Named: Named{"ContextRef"}, Space: Context}
)

// Target returns the only target, or nil if the pointer is multi-type.
func (p *Pointer) Target() Type {
	if len(p.Targets) != 1 {
		return nil
	}
	return p.Targets[0]
}

// PointerTo makes a pointer type.
func PointerTo(space Space, targets ...Type) *Pointer {
	return &Pointer{Space: space, Targets: targets}
}

// PointerIn returns t if it is a pointer into space, or else nil.
func PointerIn(t Type, space Space) *Pointer {
	if p, ok := t.(*Pointer); ok && p.Space == space {
		return p
	}
	return nil
}

// fewTargets are searched one by one.
const fewTargets = 8

// Lists reports whether t is among the targets, which may since have grown.
func (p *Pointer) Lists(t Type) bool {
	if len(p.Targets) <= fewTargets {
		return slices.Contains(p.Targets, t)
	}
	if p.among == nil {
		p.among = map[Type]bool{}
	}
	for _, target := range p.Targets[len(p.among):] {
		p.among[target] = true
	}
	return p.among[t]
}

// LeadsTo reports whether p may lead to a t.
func (p *Pointer) LeadsTo(t Type) bool { return len(p.Targets) == 0 || p.Lists(t) }

// Covers reports whether p may lead to whatever q may.
func (p *Pointer) Covers(q *Pointer) bool {
	if p.Space != q.Space || len(q.Targets) == 0 && len(p.Targets) > 0 {
		return false
	}
	if p == q || len(p.Targets) == 0 || p.covers[q] {
		return true
	}
	covers := !slices.ContainsFunc(q.Targets, func(t Type) bool { return !p.Lists(t) })
	if len(q.Targets) > fewTargets {
		if p.covers == nil {
			p.covers = map[*Pointer]bool{}
		}
		p.covers[q] = covers
	}
	return covers
}

// Overlaps reports whether p and q may lead to the same type.
func (p *Pointer) Overlaps(q *Pointer) bool {
	if len(q.Targets) > len(p.Targets) {
		p, q = q, p
	}
	return len(q.Targets) == 0 || slices.ContainsFunc(q.Targets, p.Lists)
}

// Same is identity, except that pointers with the same targets are one type.
func Same(s, t Type) bool {
	p, ok := s.(*Pointer)
	q, alsoOK := t.(*Pointer)
	return s == t || ok && alsoOK && p.Covers(q) && q.Covers(p)
}
