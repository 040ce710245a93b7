package types

// A Dynamic is a type whose values grow: String, Array Of T, a Table or a Heap.
// A variable of one holds a reference to its elements, or 0 if it has none.
type Dynamic struct {
	Named
	Kind DynamicKind
	Elem Type // for a Table, a record of a key and a value
	// Contents is the type of the elements together, as the database holds them.
	Contents *Array
}

// A DynamicKind says which operations a Dynamic has.
type DynamicKind int

// The kinds, in the order of the run time's. Two variables may share the
// elements of a List, as in Free Pascal; the others are assigned by value.
const (
	Chars DynamicKind = iota
	List
	Table
	PriorityQueue
)

// String is the predeclared type of text.
var String = NewDynamic(Chars, Char)

// NewDynamic makes a type whose values grow.
func NewDynamic(kind DynamicKind, elem Type) *Dynamic {
	t := &Dynamic{Kind: kind, Elem: elem}
	t.Contents = &Array{Index: Integer.Subrange(t.Low(), Integer.High), Elem: elem, Packed: kind == Chars, Open: true, Rank: 1, Of: t}
	return t
}

// Low is the index of the first element.
func (t *Dynamic) Low() int64 {
	if t.Kind == Chars {
		return 1
	}
	return 0
}

// Key is the field of a Table's entry that holds the key.
func (t *Dynamic) Key() *Field { return t.Elem.(*Record).Fields[0] }

// Value is the field of a Table's entry that holds the value.
func (t *Dynamic) Value() *Field { return t.Elem.(*Record).Fields[1] }

func (t *Dynamic) String() string {
	switch t.Kind {
	case Chars:
		return "String"
	case Table:
		return "Table(" + t.Key().Type.String() + ", " + t.Value().Type.String() + ")"
	case PriorityQueue:
		return "Heap(" + t.Elem.String() + ")"
	default:
		return "Array Of " + t.Elem.String()
	}
}

// IsDynamic reports whether the values of t grow.
func IsDynamic(t Type) bool { _, ok := t.(*Dynamic); return ok }

// DynamicOf returns t if it is a Dynamic of some kind, or else nil.
func DynamicOf(t Type, kind DynamicKind) *Dynamic {
	if d, ok := t.(*Dynamic); ok && d.Kind == kind {
		return d
	}
	return nil
}

// Parts is Components, with the elements of a Dynamic.
func Parts(t Type) []Type {
	if d, ok := t.(*Dynamic); ok {
		return []Type{d.Elem}
	}
	return Components(t)
}

// Reachable is Parts, with the targets of a pointer.
func Reachable(t Type) []Type {
	if p, ok := t.(*Pointer); ok {
		return p.Targets
	}
	return Parts(t)
}

// HasNoJSON reports whether values of t can neither be JSON nor pass to Go, whatever their parts.
func HasNoJSON(t Type) bool {
	switch t := t.(type) {
	case *File, *Form:
		return true
	case *Array:
		return IsOpen(t.Elem)
	case *Record:
		return t.Capsule || t.Form != nil
	case *Pointer:
		return t.Space != Heap || t.Target() == nil
	}
	return false
}
