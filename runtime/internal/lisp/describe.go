package lisp

import "github.com/telos/telos/internal/guest"

// DescribeObject returns how one of the engine's own objects is printed.
func DescribeObject(v Value) string {
	switch {
	case guest.Is[*Function](v):
		return "#<FUNCTION " + SymbolOf(guest.As[*Function](v).name).Name + ">"
	case guest.Is[Closure](v):
		return "#<CLOSURE>"
	case guest.Is[*Descriptor](v) && guest.As[*Descriptor](v).released:
		return "#<ED released>"
	case guest.Is[*Descriptor](v):
		return "#<ED " + SymbolOf(guest.As[*Descriptor](v).settled().name()).Name + ">"
	case guest.Is[*Context](v):
		return numbered("CONTEXT", guest.As[*Context](v).number)
	case guest.Is[*Process](v):
		return numbered("PROCESS", guest.As[*Process](v).number)
	case guest.Is[*Semaphore](v):
		return numbered("SEMAPHORE", guest.As[*Semaphore](v).number)
	}
	return "#<OBJECT>"
}

func numbered(kind string, n uint32) string {
	digits := ""
	for ; n > 0 || digits == ""; n /= 10 {
		digits = "0123456789"[n%10:n%10+1] + digits
	}
	return "#<" + kind + " " + digits + ">"
}
