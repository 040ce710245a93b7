package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Hasharray makes a table, which grows as needed. If any argument is EQUAL, so
// are its keys compared.
//
//telos:builtin HASHARRAY HARRAY
//telos:nospread
func Hasharray(arguments Value) Value {
	return guest.Box(data.NewHashTable(data.Memb(object.Intern("EQUAL"), arguments) != Nil))
}

// Harrayp returns its argument if that is a table.
//
//telos:builtin HARRAYP
func Harrayp(v Value) Value { return itself(v, guest.Is[*data.HashTable](v)) }

// Puthash sets key's value; NIL removes it.
//
//telos:builtin PUTHASH
//telos:busy
func Puthash(key, v, table Value) Value {
	if v == Nil {
		Remhash(key, table)
	} else {
		data.TableArgument(table).Put(key, v)
	}
	return v
}

// Remhash removes a key, and reports whether it was there.
//
//telos:builtin REMHASH
func Remhash(key, table Value) bool {
	return data.TableArgument(table).Remove(key)
}

// Clrhash empties a table.
//
//telos:builtin CLRHASH
func Clrhash(table Value) Value {
	t := data.TableArgument(table)
	t.Last, t.Count = 0, 0
	t.Resize(8)
	return guest.Box(t)
}

// Hashcount counts a table's keys.
//
//telos:builtin HASHCOUNT
func Hashcount(table Value) Value { return guest.Int(int64(data.TableArgument(table).Count)) }

// Hashentries lists a table's pairs of a key and its value, oldest first.
//
//telos:builtin HASHENTRIES
func Hashentries(table Value) Value { return data.TableArgument(table).Entries() }
