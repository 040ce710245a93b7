package boundary

// The operations on big integers, each (x, y, result). The integers stay in the
// guest's heap, encoded as for TagBig, so the host holds none. Each argument is
// a span, address<<32 | length. An operation returns the length of its result,
// which it writes only if it fits, or TooBig.
const (
	OpAdd = 300 + iota
	OpSubtract
	OpMultiply
	OpQuotient  // toward zero; y is not 0
	OpRemainder // with the sign of x; y is not 0
	OpAnd
	OpOr
	OpXor
	OpShift       // left by y, or right if y is negative
	OpToDecimal   // of x; the result is text
	OpFromDecimal // x is text: digits only
	OpToFloat     // returns the bits of the float nearest to x
)

// MaxIntegerBits bounds the time that a product or a quotient takes, since neither can be interrupted.
const MaxIntegerBits = 1 << 20

// TooBig is the result of an operation that would pass MaxIntegerBits.
const TooBig = -1
