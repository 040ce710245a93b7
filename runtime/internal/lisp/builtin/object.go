package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// The symbols :FALSE and :NULL, which stand for those values of JSON.
var jsonFalse, jsonNull Value

// BootJSON makes those symbols.
func BootJSON() { jsonFalse, jsonNull = object.Intern(":FALSE"), object.Intern(":NULL") }

// bareName returns a symbol's name without the colon of a keyword.
func bareName(symbol Value) string {
	name := object.SymbolOf(symbol).Name
	if len(name) > 1 && name[0] == ':' {
		return name[1:]
	}
	return name
}

// keyName returns the key that a symbol stands for. The reader folds a name to upper
// case, so one that has no lower-case letter is put into lower case.
func keyName(symbol Value) string {
	name := bareName(symbol)
	if text.SwapCase(name, 'a') == name {
		return text.SwapCase(name, 'A')
	}
	return name
}

// slotOf finds a string exactly, and a symbol's name in any case. It gives -1 if there is no such key.
//
//telos:inline
func slotOf(o *data.Object, key Value) int {
	if guest.Is[string](key) {
		return o.Find(guest.As[string](key))
	}
	return slotOfOther(o, key)
}

//telos:noinline
func slotOfOther(o *data.Object, key Value) int {
	switch {
	case data.IsString(key):
		return o.Find(data.TextOf(key))
	case guest.Is[*object.Symbol](key):
		return o.FindFolded(bareName(key))
	}
	return -1
}

//telos:busy
func putKey(o *data.Object, key, v Value) {
	for !data.IsString(key) && !guest.Is[*object.Symbol](key) {
		key = eval.Raise("BAD-ARGUMENT", "an object's key must be a string or a symbol", key)
	}
	switch slot := slotOf(o, key); {
	case slot >= 0:
		o.Slots[slot+1] = v
	case data.IsString(key):
		o.Add(data.TextOf(key), v)
	default:
		o.Add(keyName(key), v)
	}
}

//telos:section Objects, vectors and JSON

// MakeObject makes an object from keys and their values. Keys are strings, and keep
// their order. A symbol stands for its name, so `:total` makes the key "total".
//
//telos:builtin OBJECT
//telos:parameters &rest keys-and-values
//telos:raises BAD-ARGUMENT
//telos:nospread
//telos:busy
func MakeObject(arguments Value) Value {
	o := data.NewObject(int(object.Length(arguments)) / 2)
	for ; arguments.IsPair(); arguments = object.Cddr(arguments) {
		guest.Poll()
		if arguments.Cdr().IsPair() {
			putKey(o, arguments.Car(), arguments.Cdr().Car())
		} else {
			putKey(o, arguments.Car(), eval.Raise("BAD-ARGUMENT", "no value follows this key", arguments.Car()))
		}
	}
	return guest.Box(o)
}

// Objectp returns `x` if it is an object, and otherwise NIL.
//
//telos:builtin OBJECTP
//telos:parameters x
func Objectp(v Value) Value { return itself(v, guest.Is[*data.Object](v)) }

// Keys lists the keys of an object or a hash array, oldest first, or the fields of
// a DATATYPE's instance. NIL has none.
//
//telos:builtin KEYS
//telos:parameters object
//telos:raises NOT-OBJECT
func Keys(v Value) Value {
	for {
		switch {
		case guest.Is[*data.Object](v):
			return guest.As[*data.Object](v).Keys()
		case guest.Is[Record](v):
			return data.Append2(object.Cdr(guest.As[Record](v)[0]), Nil)
		case guest.Is[*data.HashTable](v):
			keys := guest.As[*data.HashTable](v).Entries()
			for l := keys; l.IsPair(); l = l.Cdr() {
				l.SetCar(l.Car().Car())
			}
			return keys
		case v == Nil:
			return Nil
		}
		v = eval.Raise("NOT-OBJECT", "not an object", v)
	}
}

// RemoveKey takes `key` and its value out of `object`, and is true if it was there.
//
//telos:builtin REMOVE-KEY
//telos:parameters object key
//telos:raises NOT-OBJECT
func RemoveKey(v, key Value) bool {
	for !guest.Is[*data.Object](v) {
		v = eval.Raise("NOT-OBJECT", "not an object", v)
	}
	o := guest.As[*data.Object](v)
	slot := slotOf(o, key)
	if slot >= 0 {
		o.Remove(slot)
	}
	return slot >= 0
}
