package tabular

import (
	"math"
	"strconv"
)

// A convention is a set of ways to write numbers.
type convention uint8

const (
	point convention = 1 << iota // 1,234.5
	comma                        // 1.234,5

	either = point | comma
)

// A numeral is a number as it was written, under one convention.
type numeral struct {
	whole bool // it has no fraction or exponent
	code  bool // it has a leading zero, or is otherwise more likely a code than a quantity
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// groupMark returns the length of the mark between groups of digits with which text starts, or 0.
func groupMark[T string | []byte](text T, c convention) int {
	for _, mark := range [...]string{",", ".", " ", "'", "\u00a0", "\u202f", "\u2009", "’"} {
		if len(text) >= len(mark) && string(text[:len(mark)]) == mark && (mark != "," || c == point) && (mark != "." || c == comma) {
			return len(mark)
		}
	}
	return 0
}

// scanNumeral appends a number in Go's form to plain, if text is one under a convention.
func scanNumeral[T string | []byte](plain []byte, text T, c convention) (_ []byte, n numeral, ok bool) {
	const longestSigned = 7 // a plus before more digits makes a telephone number
	at, plus := 0, false
	digits := func() int {
		start := at
		for ; at < len(text) && isDigit(text[at]); at++ {
			plain = append(plain, text[at])
		}
		return at - start
	}
	switch {
	case len(text) == 0:
		return plain, n, false
	case text[0] == '-':
		plain, at = append(plain, '-'), 1
	case text[0] == '+':
		plus, at = true, 1
	case len(text) > 3 && string(text[:3]) == "−":
		plain, at = append(plain, '-'), 3
	}
	zero, count := at < len(text) && text[at] == '0', digits()
	for first := count; count > 0 && at < len(text); {
		mark := groupMark(text[at:], c)
		if mark == 0 {
			break
		}
		at += mark
		// In India the groups before the last have two digits.
		group := digits()
		if count += group; first > 3 || zero || group != 3 && (group != 2 || c != point || at == len(text) || text[at] != ',') {
			return plain, n, false
		}
	}
	n = numeral{whole: true, code: zero && count > 1}
	if at < len(text) && text[at] == ".,"[c>>1] {
		plain, at, n.whole = append(plain, '.'), at+1, false
		if count = digits(); count == 0 {
			return plain, n, false
		}
	}
	if count > 0 && at+1 < len(text) && text[at]|0x20 == 'e' {
		signed := text[at+1] == '-' || text[at+1] == '+'
		n.code = n.code || n.whole && !signed && text[at] == 'E'
		if plain, at, n.whole = append(plain, 'e'), at+1, false; signed {
			plain, at = append(plain, text[at]), at+1
		}
		count = digits()
	}
	n.code = n.code || n.whole && plus && count > longestSigned
	return plain, n, count > 0 && at == len(text)
}

// smallInteger is a quick way for the commonest cells.
func smallInteger[T string | []byte](text T) (n int64, ok bool) {
	if len(text) > 18 || len(text) == 0 || text[0] == '0' && len(text) > 1 {
		return 0, false
	}
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return n, true
}

// A Value is a number. Whole says that it is N, and otherwise it is X.
type Value struct {
	Whole bool
	N     int64
	X     float64
}

// valueOf fails for a number that is too large to hold, or for a whole one to hold exactly.
func valueOf(plain []byte, n numeral) (Value, bool) {
	if n.whole {
		whole, err := strconv.ParseInt(string(plain), 10, 64)
		return Value{Whole: true, N: whole}, err == nil
	}
	x, err := strconv.ParseFloat(string(plain), 64)
	return Value{X: x}, err == nil && !math.IsInf(x, 0)
}

func isNumeral(text []byte) bool {
	_, _, ok := scanNumeral(nil, text, point)
	if !ok {
		_, _, ok = scanNumeral(nil, text, comma)
	}
	return ok
}
