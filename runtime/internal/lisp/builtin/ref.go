package builtin

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// REF, which reaches into any kind of data by keys, indexes and fields.

// partOf returns what v holds under a key, or else Unbound.
//
//telos:inline
func partOf(v, key Value) Value {
	if !guest.Is[*data.Object](v) {
		return partOfOther(v, key)
	}
	o := guest.As[*data.Object](v)
	if slot := slotOf(o, key); slot >= 0 {
		return o.Slots[slot+1]
	}
	return Unbound
}

//telos:noinline
//telos:busy
func partOfOther(v, key Value) Value {
	switch {
	case guest.Is[*data.GrowingVector](v):
		g := guest.As[*data.GrowingVector](v)
		if i := indexIn(key, 1, g.Used); i >= 0 {
			return g.Slots[i]
		}
	case guest.Is[*data.HashTable](v):
		t := guest.As[*data.HashTable](v)
		if entry := t.Search(tableKey(t, key)); entry != 0 {
			return t.Slots[entry+data.EntryValue]
		}
	case v.IsPair():
		if pair := pairFor(v, key); pair != Nil {
			return pair.Car()
		}
	case guest.Is[Record](v):
		if i := fieldNamed(guest.As[Record](v), key); i > 0 {
			return guest.As[Record](v)[i]
		}
	case IsArray(v):
		if i := indexIn(key, originOf(v), len(ItemsOf(v))); i >= 0 {
			return ItemsOf(v)[i]
		}
	}
	return Unbound
}

// indexIn returns an index from 0, for one that counts size items from origin, or
// else -1. A float that is whole will do, since JSON's writers do not all keep integers.
func indexIn(key Value, origin int64, size int) int {
	if data.IsFloat(key) && data.FloatOf(key) == math.Floor(data.FloatOf(key)) && math.Abs(data.FloatOf(key)) <= math.MaxInt32 {
		key = guest.Int(int64(data.FloatOf(key)))
	}
	if !key.IsInt() || uint64(key.Int()-origin) >= uint64(size) {
		return -1
	}
	return int(key.Int() - origin)
}

// tableKey returns the form of key that t has, if any. A Go struct arrives with upper-case
// symbols for keys and a Go map with strings, and each kind of key may stand for the other.
func tableKey(t *data.HashTable, key Value) Value {
	other := Unbound
	switch {
	case t.Search(key) != 0:
	case guest.Is[*object.Symbol](key):
		other = data.NewString(keyName(key))
		if t.Search(other) == 0 {
			other = symbolNamed(bareName(key))
		}
	case data.IsString(key):
		other = symbolNamed(text.SwapCase(data.TextOf(key), 'a'))
	}
	if other != Unbound && t.Search(other) != 0 {
		return other
	}
	return key
}

// symbolNamed returns the symbol if there is one, and otherwise Unbound.
func symbolNamed(name string) Value {
	if s := object.FindSymbol(name); s != nil {
		return s.Value()
	}
	return Unbound
}

// isNamed reports whether name is a symbol that key, a symbol or a string, spells in any case.
func isNamed(name, key Value) bool {
	switch {
	case !guest.Is[*object.Symbol](name):
		return false
	case guest.Is[*object.Symbol](key):
		return name == key || text.EqualFolded(bareName(name), bareName(key))
	}
	return data.IsString(key) && text.EqualFolded(bareName(name), data.TextOf(key))
}

// pairFor returns the pair of a list that holds the item with a number, or the value
// that follows a key in a property list; or else NIL.
func pairFor(l, key Value) Value {
	if data.IsNumber(key) {
		i := indexIn(key, 1, math.MaxInt32)
		if i < 0 {
			return Nil
		}
		return Listp(Nth(l, guest.Int(int64(i)+1)))
	}
	for n := 0; l.IsPair(); n++ {
		guest.Charge(2)
		if isNamed(l.Car(), key) || data.Strequal(l.Car(), key) {
			return Listp(l.Cdr())
		}
		object.CountStep(n, l)
		l = object.Cddr(l)
	}
	return Nil
}

// fieldNamed returns a field's index in r, or 0. Two fields may differ only in case.
func fieldNamed(r Record, key Value) int {
	found, names := 0, object.Cdr(r[0])
	for i := 1; i < len(r); i++ {
		guest.Charge(1)
		if object.Car(names) == key {
			return i
		}
		if found == 0 && isNamed(object.Car(names), key) {
			found = i
		}
		names = object.Cdr(names)
	}
	return found
}

// asTest makes NIL of what is missing, null or false.
//
//telos:inline
func asTest(v Value) Value {
	if v == Unbound || v == jsonNull || v == jsonFalse {
		return Nil
	}
	return v
}

//telos:section Objects, vectors and JSON

// Ref follows `keys` into `x`, and gives NIL for what is missing, `:NULL` or `:FALSE`.
// A key is a string or a symbol for an object, a hash array, a DATATYPE's instance or a
// property list, and an index for a vector, a list or an array. A string finds an
// object's key exactly, and a symbol in any case. It is a place, where the last key may be new.
//
//telos:builtin REF
//telos:parameters x &rest keys
//telos:nospread
func Ref(arguments Value) Value {
	v := object.Car(arguments)
	for keys := object.Cdr(arguments); keys.IsPair(); keys = keys.Cdr() {
		guest.Poll()
		v = partOf(v, keys.Car())
	}
	return asTest(v)
}

// Ref1 is REF with one key.
//
//telos:builtin REF/2
//telos:busy
func Ref1(v, key Value) Value { return asTest(partOf(v, key)) }

// Ref2 is REF with two keys.
//
//telos:builtin REF/3
func Ref2(v, first, second Value) Value { return Ref1(Ref1(v, first), second) }

// GetKey is REF with one key, but returns `:NULL` and `:FALSE` as they are, and
// `default` if the key is missing.
//
//telos:builtin GET-KEY
//telos:parameters x key &optional default
func GetKey(v, key, otherwise Value) Value {
	if part := partOf(v, key); part != Unbound {
		return part
	}
	return otherwise
}

// HasKey is true if `x` holds anything under `key`, even `:NULL`.
//
//telos:builtin HAS-KEY
//telos:parameters x key
func HasKey(v, key Value) bool { return partOf(v, key) != Unbound }

// SetRef is (%SET-REF x key… value), which stores in the place (REF x key…).
//
//telos:builtin %SET-REF
//telos:nospread
func SetRef(arguments Value) Value {
	holder, rest := object.Car(arguments), object.Cdr(arguments)
	if !object.Cdr(rest).IsPair() {
		return eval.Raise("BAD-ARGUMENT", "REF needs a key to be a place", Unbound)
	}
	for ; object.Cddr(rest).IsPair(); rest = rest.Cdr() {
		guest.Poll()
		if holder = Ref1(holder, rest.Car()); holder == Nil {
			holder = eval.Raise("RANGE", "there is nothing to store in under the key", rest.Car())
		}
	}
	return SetRef1(holder, rest.Car(), object.Cadr(rest))
}

// SetRef1 is %SET-REF with one key.
//
//telos:builtin %SET-REF/3
//telos:busy
func SetRef1(holder, key, v Value) Value {
	switch {
	case guest.Is[*data.Object](holder):
		putKey(guest.As[*data.Object](holder), key, v)
	case guest.Is[*data.GrowingVector](holder) || IsArray(holder):
		Seta(holder, key, v)
	case guest.Is[*data.HashTable](holder):
		Puthash(tableKey(guest.As[*data.HashTable](holder), key), v, holder)
	case guest.Is[Record](holder) && fieldNamed(guest.As[Record](holder), key) > 0:
		guest.As[Record](holder)[fieldNamed(guest.As[Record](holder), key)] = v
	case guest.Is[Record](holder):
		return SetRef1(holder, eval.Raise("RANGE", "the record has no such field", key), v)
	case !holder.IsPair():
		return SetRef1(eval.Raise("NOT-OBJECT", "not an object or a vector", holder), key, v)
	case pairFor(holder, key) != Nil:
		pairFor(holder, key).SetCar(v)
	case data.IsNumber(key):
		return SetRef1(holder, eval.Raise("RANGE", "the list has no such item", key), v)
	default:
		Nconc2(holder, object.List2(key, v))
	}
	return v
}
