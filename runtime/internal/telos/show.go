package telos

import "github.com/telos/telos/internal/guest"

// show writes a value of the ordinal type t as a program would.
func (t *Type) show(n int64) string {
	if t.Kind == KindChar && n >= 0 && n <= 255 {
		return showChar(int32(n))
	}
	i := int64(0)
	for name := t.Fields; name != nil; name = name.Next {
		if i == n {
			return name.Name
		}
		if i++; i%64 == 0 {
			guest.Charge(1)
		}
	}
	return decimal(n)
}

func showChar(c int32) string {
	if c < ' ' || c > '~' {
		return "chr(" + decimal(int64(c)) + ")"
	}
	return string([]byte{'\'', byte(c), '\''})
}

// digits holds the text of an integer, at its end.
var digits [20]byte

// format puts n in digits, and returns where it starts.
func format(n int64) int {
	rest := uint64(n)
	if n < 0 {
		rest = -rest
	}
	i := len(digits)
	for rest >= 10 {
		i--
		digits[i] = byte('0' + rest%10)
		rest /= 10
	}
	i--
	digits[i] = byte('0' + rest)
	if n < 0 {
		i--
		digits[i] = '-'
	}
	return i
}

func decimal(n int64) string {
	text := make([]byte, len(digits)-format(n))
	for i := range text {
		text[i] = digits[len(digits)-len(text)+i]
	}
	return string(text)
}
