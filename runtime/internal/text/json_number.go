package text

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// manyDigits is the exponent of a number that must be read again from its text.
const manyDigits = math.MaxInt32

// scanNumber reads a number by JSON's rules.
//
//telos:noinline
//telos:busy
func (s *Scanner) scanNumber() Kind {
	first := s.at
	if byteAt(s.source, first) == '-' {
		first++
	}
	switch c := byteAt(s.source, first); {
	case !isDigit(c):
		return s.fail(first, "expected a digit")
	case c == '0' && isDigit(byteAt(s.source, first+1)):
		return s.fail(first, "a number may not start with a zero")
	}
	return s.scanDigits(first)
}

// Numeral reads all of the text as one number, and gives its kind or Bad. It is less
// strict than JSON: white space may surround it, and +5, 007 and .5 are numbers.
func (s *Scanner) Numeral() Kind {
	c := s.peek()
	first := s.at
	if c == '-' || c == '+' {
		first++
	}
	if c = byteAt(s.source, first); !isDigit(c) && c != '.' {
		return s.fail(first, "expected a digit")
	}
	if kind := s.scanDigits(first); s.End() {
		return kind
	}
	return Bad
}

// scanDigits reads the number at s.at, whose sign ends at first.
//
//telos:noinline
//telos:busy
func (s *Scanner) scanDigits(first int) Kind {
	source, at, kind := s.source, first, Integer
	digits, decimals := uint64(0), 0
	c := byteAt(source, at)
	for ; isDigit(c); c = byteAt(source, at) {
		digits, at = digits*10+uint64(c-'0'), at+1
	}
	count := at - first
	if c == '.' {
		at++
		for c = byteAt(source, at); isDigit(c); c = byteAt(source, at) {
			digits, at, decimals = digits*10+uint64(c-'0'), at+1, decimals+1
		}
		if decimals == 0 {
			return s.fail(at, "expected a digit")
		}
		kind = Real
	}
	s.exponent = -decimals
	if c|0x20 == 'e' {
		at = skipExponent(source, at)
		if !isDigit(source[at-1]) {
			return s.fail(at, "expected a digit")
		}
		kind, s.exponent = Real, manyDigits
	}
	guest.Charge(int64(at-first) >> 2)
	s.start, s.end, s.at, s.escaped, s.digits = s.at, at, at, false, int64(digits)
	if count+decimals > 15 {
		s.exponent = manyDigits
		if kind == Integer && !s.fitsInteger(first, digits) {
			return BigInteger
		}
	}
	return kind
}

func skipExponent(s string, at int) int {
	at++
	if c := byteAt(s, at); c == '-' || c == '+' {
		at++
	}
	for isDigit(byteAt(s, at)) {
		at++
	}
	return at
}

// fitsInteger reports whether the latest number, whose digits start at first and
// come to magnitude if they are few enough, is within 64 bits.
func (s *Scanner) fitsInteger(first int, magnitude uint64) bool {
	for first < s.end && s.source[first] == '0' {
		first++
	}
	return s.end-first <= 19 && (magnitude < 1<<63 || magnitude == 1<<63 && s.negative())
}

//telos:inline
func (s *Scanner) negative() bool { return guest.Load8(guest.Data(s.source)+uint32(s.start)) == '-' }

// Int returns the latest number, which is an Integer.
//
//telos:inline
func (s *Scanner) Int() int64 {
	if s.negative() {
		return -s.digits
	}
	return s.digits
}

// Float returns the float nearest to the latest number. One that is too large is a fault.
//
//telos:noinline
//telos:busy
func (s *Scanner) Float() float64 {
	var x float64
	if s.exponent == manyDigits {
		x = s.exactFloat()
	} else {
		power := 1.0
		for range -s.exponent {
			power *= 10
		}
		x = float64(s.digits) / power // both are exact, so this rounds once
	}
	if s.negative() {
		return -x
	}
	return x
}

// exactFloat gives the magnitude of a number that has an exponent or many digits.
//
//telos:noinline
func (s *Scanner) exactFloat() float64 {
	numeric.Begin()
	at, afterPoint := s.start, false
	for ; at < s.end && s.source[at]|0x20 != 'e'; at++ {
		if c := s.source[at]; isDigit(c) {
			numeric.AddDigit(c, afterPoint)
		} else if c == '.' {
			afterPoint = true
		}
	}
	exponent, sign := int64(0), int64(1)
	for ; at < s.end; at++ {
		if c := s.source[at]; isDigit(c) {
			exponent = min(exponent*10+int64(c-'0'), math.MaxInt32)
		} else if c == '-' {
			sign = -1
		}
	}
	guest.Charge(DecimalFuel + 4*min(exponent, 400) + int64(s.end-s.start))
	x := numeric.Value(int(sign * exponent))
	if !numeric.Finite(x) {
		s.Refuse("the number is too large")
	}
	return x
}
