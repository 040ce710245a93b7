package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:section Arrays and hash arrays

// Hasharray makes a hash array, which grows as needed. Numbers and strings are keys by value. If
// `EQUAL` is among the `options`, so are lists, objects and vectors.
//
//telos:builtin HASHARRAY HARRAY
//telos:parameters &rest options
//telos:nospread
func Hasharray(arguments Value) Value {
	return guest.Box(data.NewHashTable(data.Memb(object.Intern("EQUAL"), arguments) != Nil))
}

// Harrayp returns `x` if it is a hash array, and otherwise NIL.
//
//telos:builtin HARRAYP
//telos:parameters x
func Harrayp(v Value) Value { return itself(v, guest.Is[*data.HashTable](v)) }

// Puthash makes `x` the value of `key`, and returns it. NIL removes the key.
//
//telos:builtin PUTHASH
//telos:parameters key x table
//telos:raises NOT-TABLE
//telos:busy
func Puthash(key, v, table Value) Value {
	if v == Nil {
		Remhash(key, table)
	} else {
		data.TableArgument(table).Put(key, v)
	}
	return v
}

// Remhash removes `key`, and is true if it was there.
//
//telos:builtin REMHASH
//telos:parameters key table
//telos:raises NOT-TABLE
func Remhash(key, table Value) bool {
	return data.TableArgument(table).Remove(key)
}

// Clrhash removes every key, and returns `table`.
//
//telos:builtin CLRHASH
//telos:parameters table
//telos:raises NOT-TABLE
func Clrhash(table Value) Value {
	t := data.TableArgument(table)
	t.Last, t.Count = 0, 0
	t.Resize(8)
	return guest.Box(t)
}

// Hashcount returns the number of keys in `table`.
//
//telos:builtin HASHCOUNT
//telos:parameters table
//telos:raises NOT-TABLE
func Hashcount(table Value) Value { return guest.Int(int64(data.TableArgument(table).Count)) }

// Hashentries lists the pairs of a key and its value, oldest first.
//
//telos:builtin HASHENTRIES
//telos:parameters table
//telos:raises NOT-TABLE
func Hashentries(table Value) Value { return data.TableArgument(table).Entries() }

// HasEntry reports whether a table has a key, as Common Lisp's may with the value NIL.
//
//telos:builtin %HAS-ENTRY
func HasEntry(key, table Value) bool { return data.TableArgument(table).Search(key) != 0 }

// PutEntry is PUTHASH, but stores NIL too.
//
//telos:builtin %PUT-ENTRY
func PutEntry(key, table, v Value) Value {
	data.TableArgument(table).Put(key, v)
	return v
}
