package lisp

import "github.com/telos/telos/internal/guest"

// describe gives what is printed, between #< and >, for an object that cannot be read back.
func describe(v Value) string {
	switch {
	case isArray(v):
		text := "ARRAY"
		for axis := range rankOf(v) {
			text = numbered(text, int64(dimensionOf(v, axis)))
		}
		return text
	case guest.Is[*HashTable](v):
		return numbered("HASHARRAY", Hashcount(v).Int())
	case guest.Is[*File](v):
		return "FILE " + guest.As[*File](v).name
	case guest.Is[Record](v) && IsSymbol(Typename(v)):
		return SymbolOf(Typename(v)).Name
	case guest.Is[*Function](v):
		return "FUNCTION " + SymbolOf(guest.As[*Function](v).name).Name
	case guest.Is[Closure](v):
		return "CLOSURE"
	case guest.Is[*Descriptor](v) && guest.As[*Descriptor](v).released:
		return "ED released"
	case guest.Is[*Descriptor](v):
		return "ED " + SymbolOf(guest.As[*Descriptor](v).settled().name()).Name
	case guest.Is[*Context](v):
		return numbered("CONTEXT", int64(guest.As[*Context](v).number))
	case guest.Is[*Process](v):
		return numbered("PROCESS", int64(guest.As[*Process](v).number))
	case guest.Is[*Semaphore](v):
		return numbered("SEMAPHORE", int64(guest.As[*Semaphore](v).number))
	}
	return "OBJECT"
}

//telos:noinline
func numbered(kind string, n int64) string { return kind + " " + decimal(n) }

// Typename names the type of any value.
//
//telos:builtin TYPENAME
func Typename(v Value) Value {
	name := "OBJECT"
	switch {
	case v.IsPair():
		name = "LISTP"
	case IsSymbol(v):
		name = "LITATOM"
	case isInteger(v):
		name = "FIXP"
	case isFloat(v):
		name = "FLOATP"
	case isString(v):
		name = "STRINGP"
	case isArray(v):
		name = "ARRAYP"
	case guest.Is[*HashTable](v):
		name = "HARRAYP"
	case guest.Is[*File](v):
		name = "STREAM"
	case guest.Is[Record](v):
		return car(guest.As[Record](v)[0])
	}
	return Intern(name)
}
