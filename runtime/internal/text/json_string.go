package text

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// scanString finds the end of the string whose opening quote is next.
//
//telos:inline
func (s *Scanner) scanString() Kind {
	start := s.at + 1
	end := plainRun(s.source, start)
	s.start, s.escaped, s.wide = start, false, false
	if byteAt(s.source, end) != '"' {
		return s.scanUnusualString(end)
	}
	guest.Charge(int64(end-start) >> 4)
	s.end, s.at = end, end+1
	return String
}

// scanUnusualString goes on from the first escape or character beyond ASCII, and checks each.
//
//telos:noinline
//telos:busy
func (s *Scanner) scanUnusualString(at int) Kind {
	source := s.source
	for ; at < len(source) && source[at] != '"'; at = plainRun(source, at) {
		guest.Charge(1)
		switch c := source[at]; {
		case c >= 0x80:
			n := validLength(source, at)
			if n == 0 {
				return s.fail(at, "the text is not UTF-8")
			}
			s.wide, at = true, at+n
		case c != '\\':
			return s.fail(at, "a control character in a string must be escaped")
		case hexEscape(source, at) >= 0:
			s.escaped, at = true, at+len(`\u0000`)
		case indexByte(escapeLetters, byteAt(source, at+1), 0) >= 0:
			s.escaped, at = true, at+2
		default:
			return s.fail(at, "there is no such escape")
		}
	}
	guest.Charge(int64(at-s.start) >> 4)
	if at == len(source) {
		return s.fail(at, "expected a closing quote")
	}
	s.end, s.at = at, at+1
	return String
}

// hexEscape returns the number in the escape \uXXXX at an offset, or -1 if none is there.
func hexEscape(s string, at int) int32 {
	if byteAt(s, at) != '\\' || byteAt(s, at+1) != 'u' {
		return -1
	}
	code := int32(0)
	for i := range 4 {
		switch c := byteAt(s, at+2+i); {
		case isDigit(c):
			code = code<<4 | int32(c-'0')
		case c|0x20-'a' < 6:
			code = code<<4 | int32(c|0x20-'a'+10)
		default:
			return -1
		}
	}
	return code
}

// Plain reports whether the latest string is ASCII with no escapes.
func (s *Scanner) Plain() bool { return !s.escaped && !s.wide }

// Text returns the latest string or key, or the latest number as it was written.
//
//telos:inline
func (s *Scanner) Text() string {
	if s.escaped {
		return s.unescape()
	}
	n := uint32(s.end - s.start)
	if n > 16 {
		return s.source[s.start:s.end]
	}
	// Most keys and values take two words or fewer, and so no call.
	short, from := guest.From[string](guest.RefOf(heap.NewBuffer(n))), guest.Data(s.source)+uint32(s.start)
	guest.Store64(guest.Data(short)+8, guest.Load64(from+8))
	guest.Store64(guest.Data(short), guest.Load64(from))
	return short
}

// unescape makes half of a surrogate pair into U+FFFD, since UTF-8 cannot hold it.
//
//telos:noinline
func (s *Scanner) unescape() string {
	b, raw, at := NewBuilder(), s.source[s.start:s.end], 0
	for {
		guest.Poll()
		escape := indexByte(raw, '\\', at)
		if escape < 0 {
			b.WritePart(raw, at, len(raw))
			return b.Text()
		}
		b.WritePart(raw, at, escape)
		code := hexEscape(raw, escape)
		at = escape + len(`\u0000`)
		switch low := hexEscape(raw, at); {
		case code < 0:
			code, at = int32(escapedBytes[indexByte(escapeLetters, raw[escape+1], 0)]), escape+2
		case code&0xFC00 == 0xD800 && low >= 0xDC00 && low < 0xE000:
			code, at = 0x10000+code&0x3FF<<10+low&0x3FF, at+len(`\u0000`)
		case code&0xF800 == 0xD800:
			code = replacementCharacter
		}
		b.WriteCharacter(code)
	}
}

// Is reports whether the latest string or key is name.
//
//telos:inline
func (s *Scanner) Is(name string) bool {
	if s.escaped {
		return s.unescape() == name
	}
	return len(name) == s.end-s.start && HoldsAt(s.source, s.start, name)
}

// IsFolded is Is, with no regard to the case of the letters A to Z.
//
//telos:inline
func (s *Scanner) IsFolded(name string) bool {
	if s.escaped {
		return EqualFolded(s.unescape(), name)
	}
	return len(name) == s.end-s.start && holdsFoldedAt(s.source, s.start, name)
}
