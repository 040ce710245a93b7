package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/text"
)

// describe gives what is printed, between #< and >, for an object that cannot be read back.
func describe(v Value) string {
	switch {
	case IsArray(v):
		chars := "ARRAY"
		for axis := range rankOf(v) {
			chars = numbered(chars, int64(dimensionOf(v, axis)))
		}
		return chars
	case guest.Is[*data.HashTable](v):
		return numbered("HASHARRAY", Hashcount(v).Int())
	case guest.Is[*File](v):
		return "FILE " + guest.As[*File](v).name
	case guest.Is[Record](v) && object.IsSymbol(Typename(v)):
		return object.SymbolOf(Typename(v)).Name
	case guest.Is[*object.Function](v):
		return "FUNCTION " + object.SymbolOf(guest.As[*object.Function](v).Name).Name
	case guest.Is[object.Closure](v):
		return "CLOSURE"
	case guest.Is[*frames.Descriptor](v) && guest.As[*frames.Descriptor](v).Released:
		return "ED released"
	case guest.Is[*frames.Descriptor](v):
		return "ED " + object.SymbolOf(guest.As[*frames.Descriptor](v).Completed().Name()).Name
	case guest.Is[*object.Context](v):
		return numbered("CONTEXT", int64(guest.As[*object.Context](v).Number))
	case guest.Is[*control.Task](v):
		return numbered("PROCESS", int64(guest.As[*control.Task](v).Number))
	case guest.Is[*regimes.Semaphore](v):
		return numbered("SEMAPHORE", int64(guest.As[*regimes.Semaphore](v).Number))
	}
	return "OBJECT"
}

//telos:noinline
func numbered(kind string, n int64) string { return kind + " " + text.Decimal(n) }

//telos:section Predicates

// Typename returns the name of the type of `x`: `LISTP`, `LITATOM`, `FIXP`, `FLOATP`, `STRINGP`,
// `ARRAYP`, `HARRAYP`, `VECTOR`, `STREAM`, a DATATYPE's name, or for anything else `OBJECT`.
//
//telos:builtin TYPENAME
//telos:parameters x
func Typename(v Value) Value {
	name := "OBJECT"
	switch {
	case v.IsPair():
		name = "LISTP"
	case object.IsSymbol(v):
		name = "LITATOM"
	case data.IsInteger(v):
		name = "FIXP"
	case data.IsFloat(v):
		name = "FLOATP"
	case data.IsString(v):
		name = "STRINGP"
	case IsArray(v):
		name = "ARRAYP"
	case guest.Is[*data.HashTable](v):
		name = "HARRAYP"
	case guest.Is[*data.GrowingVector](v):
		name = "VECTOR"
	case guest.Is[*File](v):
		name = "STREAM"
	case guest.Is[Record](v):
		return object.Car(guest.As[Record](v)[0])
	}
	return object.Intern(name)
}
