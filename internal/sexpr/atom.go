package sexpr

import "github.com/telos/telos/internal/guest"

func (s *Scanner) add(c byte) {
	if s.length == len(s.buffer) {
		larger := make([]byte, 2*s.length+32)
		copy(larger, s.buffer)
		s.buffer = larger
	}
	s.buffer[s.length] = c
	s.length++
}

// take makes a word of what was added, and moves on to next.
func (s *Scanner) take(next int) {
	guest.Charge(int64(next - s.At))
	s.At, s.Word = min(next, len(s.Text)), ""
	if s.length > 0 {
		s.Word = string(s.buffer[:s.length])
	}
}

// quoted scans a string.
func (s *Scanner) quoted() Token {
	s.length = 0
	for i := s.At + 1; i < len(s.Text); i++ {
		switch c := s.Text[i]; {
		case c == '"':
			s.take(i + 1)
			return String
		case c == fontChange && s.Table != Typed:
			i++
		case c == s.Table.Escape():
			i++
			s.add(s.Table.unescape(s.peek(i)))
		default:
			s.add(c)
		}
	}
	return s.cutShort("this string is never closed")
}

func (t Table) unescape(c byte) byte {
	switch {
	case t == Typed && c == 'n':
		return '\n'
	case t == Typed && c == 't':
		return '\t'
	}
	return c
}

func (s *Scanner) cutShort(message string) Token {
	if !s.Final {
		return More
	}
	s.At = len(s.Text)
	s.Abandon()
	return s.fault(message)
}

// atom scans a symbol or a number.
//
//telos:busy
func (s *Scanner) atom() Token {
	s.length, s.Package = 0, ""
	t, i, stray := s.Table, s.At, -1
	barred, escaped := false, false
	for ; i < len(s.Text) && (barred || i == s.At || !t.ends(s.Text[i])); i++ {
		c := s.Text[i]
		if c == packageMark && t >= Medley {
			c = ':'
		}
		switch {
		case c == fontChange && t != Typed:
			i++
		case c == t.Escape() && (t != Typed || barred):
			i++
			s.add(s.peek(i))
			escaped = true
		case c == '|' && t != Interlisp:
			barred, escaped = !barred, true
		case barred:
			s.add(c)
		case c == ':' && t >= Medley && s.length > 0 && s.buffer[0] != ':' && !t.ends(s.peek(i+1)):
			s.Package, s.length = string(s.buffer[:s.length]), 0
			if s.peek(i+1) == ':' || s.peek(i+1) == packageMark {
				i++
			}
		case c >= 'a' && c <= 'z' && t.folds():
			s.add(c - 'a' + 'A')
		default:
			if stray < 0 && s.Program && t == Typed && s.strayAt(i) != "" {
				stray = i
			}
			s.add(c)
		}
	}
	if barred || i >= len(s.Text) && !s.Final {
		return s.cutShort("this |symbol| is never closed")
	}
	s.take(i)
	switch {
	case stray >= 0:
		s.locate(stray)
		return s.fault(s.strayAt(stray))
	case escaped:
		return Symbol
	case s.Word == "." && s.Inner != nil:
		s.Inner.dot = s.Inner.count
	}
	return Classify(s.Word)
}

// strayAt names the character at i if it is one that gets into source by mistake.
func (s *Scanner) strayAt(i int) string {
	c := s.Text[i]
	if c < ' ' {
		return "a control character is here; is this a text file?"
	}
	if c == 0xC2 && s.peek(i+1) == 0xA0 {
		return "a no-break space (U+00A0) is here; type an ordinary space"
	}
	if c == 0xE2 && s.peek(i+1) == 0x80 {
		switch s.peek(i + 2) {
		case 0x98, 0x99:
			return "a curly quote (" + s.Text[i:i+3] + ") is here; type a straight one (')"
		case 0x9C, 0x9D:
			return "a curly quote (" + s.Text[i:i+3] + ") is here; type a straight one (\")"
		case 0x8B, 0xAF:
			return "a zero-width or narrow no-break space is here; type an ordinary space"
		}
	}
	return ""
}

// Classify returns Integer, Octal or Float if all of word is one, and else Symbol.
func Classify(word string) Token {
	if len(word) > 0 && word[0] > '9' {
		return Symbol
	}
	start := skipSign(word, 0)
	i := skipDigits(word, start, '9')
	digits := i - start
	switch {
	case digits > 0 && i == len(word):
		return Integer
	case digits > 0 && i+1 == len(word) && word[i] == 'Q' && skipDigits(word, start, '7') == i:
		return Octal
	case i < len(word) && word[i] == '.':
		i = skipDigits(word, i+1, '9')
		digits = i - start - 1
	}
	if i < len(word) && word[i]|0x20 == 'e' {
		start = skipSign(word, i+1)
		if i = skipDigits(word, start, '9'); i == start {
			return Symbol
		}
	}
	if digits > 0 && i == len(word) {
		return Float
	}
	return Symbol
}

func skipSign(word string, i int) int {
	if i < len(word) && (word[i] == '+' || word[i] == '-') {
		return i + 1
	}
	return i
}

func skipDigits(word string, i int, highest byte) int {
	for i < len(word) && word[i] >= '0' && word[i] <= highest {
		i++
	}
	return i
}
