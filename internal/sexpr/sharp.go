package sexpr

import "github.com/telos/telos/internal/guest"

// What Common Lisp writes with a #, in Medley's files. Those are scanned whole, so nothing here asks for more text.

// sharp scans a # and the character that follows it.
func (s *Scanner) sharp(c byte) Token {
	width, letter, after := 2, c|0x20, s.peek(s.At+2)
	switch {
	case c == '\'':
		return s.open('#', width, "CL:FUNCTION")
	case c == '\\':
		return s.sharpWord(s.At + 3) // its first character may be a bracket
	case (letter == 'x' || letter == 'o' || letter == 'b') && s.isInBase(s.At+2, letter):
		return s.sharpWord(s.At + 2)
	case c == '(':
		width = 1
	case (c == '.' || c == ',' || c == '+' || c == '-') && !isBlank(after) && after != ')' && after != ']':
	case (c == '*' || c == 'S') && after == '(':
	default:
		return s.label()
	}
	return s.openSharp(c, width)
}

func (s *Scanner) openSharp(c byte, width int) Token {
	token := s.open('#', width, "")
	s.Inner.Sharp = c
	return token
}

// marksDialect reports whether the # that is next marks a form as Maclisp's, #M, or the Lisp Machine's,
// #Q, as in files brought over from those. Where one could be a variable that is being set, it is that.
func (s *Scanner) marksDialect(letter byte) bool {
	at := s.At + 2
	for at < len(s.Text) && isBlank(s.Text[at]) {
		at++
	}
	return (letter == 'M' || letter == 'Q') && s.Program && s.Inner != nil && s.Inner.count > 1 && at > s.At+2 && s.peek(at) == '('
}

// isInBase reports whether the rest of the word, from an offset, is digits of the base that a letter names.
func (s *Scanner) isInBase(start int, letter byte) bool {
	end := start
	for ; !s.Table.ends(s.peek(end)); end++ {
		c := s.Text[end]
		hex := c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'f'
		if !hex || letter == 'o' && c > '7' || letter == 'b' && c > '1' {
			return false
		}
	}
	return end > start
}

// sharpWord takes the word that goes on at least to an offset.
func (s *Scanner) sharpWord(end int) Token {
	for !s.Table.ends(s.peek(end)) && s.peek(end) != fontChange {
		end++
	}
	end = min(end, len(s.Text))
	guest.Charge(int64(end - s.At))
	s.At, s.Word = end, s.Text[s.At+1:end]
	return s.item(Sharp)
}

// operands returns how many forms a prefix takes. A feature is followed by its form, and a bitmap's size by its bits.
func (l *List) operands() int {
	if l.Sharp == '+' || l.Sharp == '-' || l.Sharp == '*' {
		return 2
	}
	return 1
}

// blockCommentEnd returns where the #|…|# that is next ends. Such comments nest.
func (s *Scanner) blockCommentEnd() int {
	at := s.At + 2
	for depth := 1; depth > 0 && at < len(s.Text); at++ {
		switch c, next := s.Text[at], s.peek(at+1); {
		case c == '|' && next == '#':
			depth, at = depth-1, at+1
		case c == '#' && next == '|':
			depth, at = depth+1, at+1
		}
	}
	return at
}
