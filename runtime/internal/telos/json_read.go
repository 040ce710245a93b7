package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/text"
)

// A jsonReader fills in a value as the scanner goes through the text, with no
// tree between. Its methods report success. At a value that does not fit, each
// level adds its key or index to the path as it gives up.
type jsonReader struct {
	s             *text.Scanner
	problem, path string
}

// readJSON reads all of source into the t at a place, which is zero. It returns
// "", or else what is wrong and where.
func readJSON(source string, t *Type, object guest.Ref, offset uint32) string {
	r := &jsonReader{s: text.NewScanner(source)}
	switch {
	case r.value(r.s.Value(), t, object, offset) && r.s.End():
		return ""
	case r.s.Failed():
		return r.s.Problem()
	}
	const longest = 200
	if len(r.path) > longest {
		r.path = "…" + r.path[text.NextCharacter(r.path, len(r.path)-longest):]
	}
	return "JSON at $" + r.path + ": " + r.problem
}

// ParseJSON returns a new object with the value of type t that source describes.
func ParseJSON(t *Type, source string) guest.Ref {
	object := heap.New(t.Layout)
	if problem := readJSON(source, t, object, dataOffset); problem != "" {
		Raise(problem)
	}
	return object
}

func (r *jsonReader) fail(problem string) bool {
	r.problem = problem
	return false
}

// within adds a step to the front of the path, unless that is too long to show already.
//
//telos:noinline
func (r *jsonReader) within(step string) bool {
	if len(r.path) < 1000 {
		r.path = step + r.path
	}
	return false
}

func (r *jsonReader) withinItem(i int) bool { return r.within("[" + decimal(int64(i)) + "]") }

// misfit gives up at the value that the scanner has just begun.
//
//telos:noinline
func (r *jsonReader) misfit(kind text.Kind, t *Type) bool {
	found := "null"
	switch kind {
	case text.False:
		found = "false"
	case text.True:
		found = "true"
	case text.Integer, text.BigInteger, text.Real:
		found = abridged(r.s.Text())
	case text.String:
		found = `"` + abridged(r.s.Text()) + `"`
	case text.Array:
		found = "an array"
	case text.Object:
		found = "an object"
	default:
	}
	return r.fail(found + " does not fit the type " + t.Name)
}

// value reads the value for which the scanner has just given kind.
//
//telos:busy
func (r *jsonReader) value(kind text.Kind, t *Type, object guest.Ref, offset uint32) bool {
	switch {
	case t.Kind == KindString && kind == text.String:
		storeString(object, offset, r.s.Text())
		return true
	case t.Kind <= KindEnumeration:
		return r.ordinal(kind, t, object, offset)
	case t.Kind == KindReal && kind >= text.Integer && kind <= text.Real:
		x := r.s.Float()
		guest.Store64(uint32(object)+offset, math.Float64bits(x))
		return true
	case t.Kind == KindRecord && kind == text.Object:
		return r.record(t, object, offset)
	case t.Kind == KindPointer:
		return r.pointer(kind, t.Elem, object, offset)
	case t.Kind == KindList && kind == text.Array:
		return r.list(t, object, offset)
	}
	return r.rarerValue(kind, t, object, offset)
}

//telos:noinline
func (r *jsonReader) rarerValue(kind text.Kind, t *Type, object guest.Ref, offset uint32) bool {
	switch {
	case t.Short:
		if kind == text.String && uint32(len(r.s.Text())) < t.Size {
			storeShort(t, object, offset, r.s.Text())
			return true
		}
	case t.Kind == KindArray && t.Text && kind == text.String:
		s := r.s.Text()
		if uint32(len(s)) <= t.Size {
			guest.Charge(int64(t.Size >> 5))
			guest.Fill(uint32(object)+offset, ' ', t.Size)
			guest.Copy(uint32(object)+offset, guest.Data(s), uint32(len(s)))
			return true
		}
	case t.Kind == KindTable && t.hasNamedKeys() && kind == text.Object:
		return r.table(t, object, offset)
	case kind != text.Array:
	case t.Kind == KindArray && !t.Text:
		return r.array(t, object, offset)
	case t.Kind == KindSet:
		return r.set(t, object, offset)
	case t.Kind == KindHeap || t.Kind == KindTable && !t.hasNamedKeys():
		if !r.list(t, object, offset) {
			return false
		}
		arranged := arrange(t, refAt(object, offset))
		guest.StoreRef(uint32(object)+offset, arranged)
		return true
	}
	return r.misfit(kind, t)
}

// hasNamedKeys reports whether the Table t is an object in JSON. Any other is an array of its entries.
func (t *Type) hasNamedKeys() bool {

	kind := t.keyType().Kind
	return kind == KindString || kind <= KindEnumeration && kind != KindBoolean
}

// noOrdinal is what a value gives that is of the wrong kind. It is also the least Int64.
const noOrdinal = math.MinInt64

//telos:busy
func (r *jsonReader) ordinal(kind text.Kind, t *Type, object guest.Ref, offset uint32) bool {
	n := int64(noOrdinal)
	switch {
	case t.Kind == KindInteger && kind == text.Integer:
		n = r.s.Int()
	case t.Kind == KindBoolean && (kind == text.False || kind == text.True):
		n = int64(kind - text.False)
	case t.Kind == KindInteger && kind == text.Real:
		if x := r.s.Float(); x == math.Trunc(x) && math.Abs(x) < 1<<53 {
			n = int64(x)
		}
	case t.Kind >= KindChar && kind == text.String:
		n = ordinalNamed(t, r.s.Text())
	}
	if n < t.Low || n > t.High || n == noOrdinal && kind != text.Integer {
		return r.misfit(kind, t)
	}
	t.store(uint32(object)+offset, n)
	return true
}

// ordinalNamed returns the value of the ordinal type t that a string or a key stands for, or noOrdinal.
//
//telos:noinline
func ordinalNamed(t *Type, name string) int64 {
	if t.Kind == KindChar && len(name) == 1 {
		return int64(name[0])
	}
	if s := text.NewScanner(name); t.Kind == KindInteger && s.Value() == text.Integer && s.End() {
		return s.Int()
	}
	n, name := int64(0), text.SwapCase(name, 'A')
	for f := t.Fields; f != nil; f = f.Next {
		guest.Poll()
		if len(f.Name) == len(name) && text.SwapCase(f.Name, 'A') == name {
			return n
		}
		n++
	}
	return noOrdinal
}

//telos:busy
func (r *jsonReader) pointer(kind text.Kind, t *Type, object guest.Ref, offset uint32) bool {
	switch {
	case kind == text.Null:
		guest.StoreRef(uint32(object)+offset, 0)
		return true
	case t.Open != 0:
		return r.vector(kind, t, object, offset)
	}
	target := heap.New(t.Layout)
	guest.StoreRef(uint32(object)+offset, target)
	return r.value(kind, t, target, dataOffset)
}

// vector reads an array of the open type t into a new object, for the pointer at a place.
//
//telos:noinline
func (r *jsonReader) vector(kind text.Kind, t *Type, object guest.Ref, offset uint32) bool {
	most := t.Index.High - t.Index.Low + 1
	if t.Text && kind == text.String && int64(len(r.s.Text())) <= most {
		target := Characters(t, r.s.Text())
		guest.StoreRef(uint32(object)+offset, target)
		return true
	}
	if t.Text || kind != text.Array {
		return r.misfit(kind, t)
	}
	row, n, start := guest.Ref(0), 0, t.valueOffset()
	for ; r.s.NextItem(); n++ {
		if int64(n) == most {
			return r.fail("the array has too many items for the type " + t.Name)
		}
		if uint32(n) == t.elements(row) {
			larger := heap.NewVector(t.Layout, uint32(2*n+4))
			moveRow(t.Elem, n, larger, start, row, start)
			row = larger
		}
		if !r.value(r.s.Value(), t.Elem, row, start+uint32(n)*t.Size) {
			return r.withinItem(n)
		}
	}
	target := newVector(t, uint32(n))
	moveRow(t.Elem, n, target, start, row, start)
	guest.StoreRef(uint32(object)+offset, target)
	return true
}

//telos:busy
func (r *jsonReader) list(t *Type, object guest.Ref, offset uint32) bool {
	a := guest.Ref(0)
	for n := 0; r.s.NextItem(); n++ {
		a = Grow(a, t)
		if !r.value(r.s.Value(), t.Elem, a, t.offsetOf(n)) {
			return r.withinItem(n)
		}
	}
	guest.StoreRef(uint32(object)+offset, a)
	return true
}

func (r *jsonReader) array(t *Type, object guest.Ref, offset uint32) bool {
	n := uint32(0)
	for ; r.s.NextItem(); n++ {
		if n >= t.Index.count() {
			r.s.Skip(r.s.Value())
		} else if !r.value(r.s.Value(), t.Elem, object, offset+n*t.Elem.Size) {
			return r.withinItem(int(n))
		}
	}
	return n == t.Index.count() ||
		r.fail("the type "+t.Name+" has "+decimal(int64(t.Index.count()))+" elements, not "+decimal(int64(n)))
}

func (r *jsonReader) set(t *Type, object guest.Ref, offset uint32) bool {
	member := guest.RefOf(make([]byte, 8))
	guest.Charge(int64(t.Size >> 5))
	guest.Fill(uint32(object)+offset, 0, t.Size)
	for n := 0; r.s.NextItem(); n++ {
		if !r.value(r.s.Value(), t.Index, member, dataOffset) {
			return r.withinItem(n)
		}
		bit := t.Index.load(uint32(member)+dataOffset) - t.Index.Low&^63
		Include(uint32(object)+offset, bit, bit)
	}
	return true
}

func (r *jsonReader) table(t *Type, object guest.Ref, offset uint32) bool {
	table, key, value := guest.Ref(0), newDynamic(t, 1, 1), t.Elem.Fields.Next
	for r.s.NextKey() {
		name := r.s.Text()
		if k := t.keyType(); k.Kind == KindString {
			storeString(key, DynamicElements, name)
		} else if n := ordinalNamed(k, name); n != noOrdinal && n >= k.Low && n <= k.High {
			k.store(uint32(key)+DynamicElements, n)
		} else {
			return r.fail(`the key "` + abridged(name) + `" does not fit the type ` + k.Name)
		}
		table = TableEnter(table, t, key, DynamicElements)
		if at := t.offsetOf(entered) + value.Offset; !r.value(r.s.Value(), value.Type, table, at) {
			return r.within(`["` + abridged(name) + `"]`)
		}
	}
	guest.StoreRef(uint32(object)+offset, table)
	return true
}
