package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/telos/telos/internal/source"
)

// A lexeme is one token in its place.
type lexeme struct {
	token      Token
	start, end int
	// text is an identifier in lower case, a string's value, or a number as written.
	text string
	// fault is reported when the parser reaches the lexeme, so that text after
	// the program's end draws no errors.
	fault string
	// lenient is the fault under --strict, if there is one only there.
	lenient string
}

type scanner struct {
	Dialect
	defined map[string]bool // by {$define} and {$undef}
	last    lexeme

	text string
	at   int
	// suspect is the latest comment of several lines that holds another's
	// opener, and so may have lost its own closer.
	suspect lexeme
}

func isLetter(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' || b == '_' }
func isDigit(b byte) bool  { return b >= '0' && b <= '9' }

func (s *scanner) byteAt(ahead int) byte {
	if s.at+ahead >= len(s.text) {
		return 0
	}
	return s.text[s.at+ahead]
}

func (s *scanner) skipWhile(test func(byte) bool) {
	for s.at < len(s.text) && test(s.text[s.at]) {
		s.at++
	}
}

func (s *scanner) next() lexeme {
	s.last = s.scan()
	return s.last
}

func (s *scanner) scan() lexeme {
	for lenient := ""; ; {
		s.skipWhile(func(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' })
		l := lexeme{start: s.at, lenient: lenient}
		switch b := s.byteAt(0); {
		case s.at == len(s.text):
		case b == '{' || b == '(' && s.byteAt(1) == '*':
			if !s.comment() {
				l.fault = "this comment is never closed"
			} else if fault := s.noteComment(l.start); fault != "" {
				s.passOver(&l, fault)
			} else {
				continue
			}
		case b == '/' && s.byteAt(1) == '/':
			s.skipWhile(func(b byte) bool { return b != '\n' })
			lenient = "the comment before this must be written { … }"
			continue
		case s.atRadix():
			s.radixNumber(&l)
		case isLetter(b) || s.foreignLetter() != 0:
			s.word(&l)
		case b == '&' && isLetter(s.byteAt(1)):
			s.at++
			l.start++
			s.word(&l)
			l.token, l.lenient = identifier, "a reserved word cannot be made a name"
		case isDigit(b):
			s.number(&l)
		case b == '\'' || s.atCharacterCode():
			s.quoted(&l)
		default:
			s.symbol(&l)
		}
		l.end = s.at
		return l
	}
}

// noteComment looks at the comment that has just been skipped, and returns any fault.
func (s *scanner) noteComment(start int) string {
	body := s.text[start+1 : s.at]
	if _, rest, _ := strings.Cut(body, "\n"); !s.Free && (strings.Contains(rest, "{") || strings.Contains(rest, "(*")) {
		s.suspect = lexeme{start: start, end: s.at}
	}
	if text, ok := strings.CutPrefix(strings.TrimPrefix(body, "*"), "$"); ok {
		return s.directive(strings.ToLower(strings.TrimRight(text, "*)} ")))
	}
	return ""
}

// comment skips a comment. As the standard says, either closer ends either opener.
func (s *scanner) comment() (closed bool) {
	if s.Free {
		return s.freeComment()
	}
	if s.byteAt(0) == '(' {
		s.at++
	}
	for s.at++; s.at < len(s.text); s.at++ {
		if s.byteAt(0) == '*' && s.byteAt(1) == ')' {
			s.at += 2
			return true
		}
		if s.byteAt(0) == '}' {
			s.at++
			return true
		}
	}
	return false
}

// foreignLetter returns the next character if it is a letter or accent outside ASCII, or else 0.
func (s *scanner) foreignLetter() rune {
	if r, _ := utf8.DecodeRuneInString(s.text[s.at:]); r >= utf8.RuneSelf && unicode.In(r, unicode.Letter, unicode.Mn) {
		return r
	}
	return 0
}

// word takes foreign letters into a name, which is then one fault and not several tokens.
func (s *scanner) word(l *lexeme) {
	for {
		s.skipWhile(func(b byte) bool { return isLetter(b) || isDigit(b) })
		r := s.foreignLetter()
		if r == 0 {
			break
		}
		if s.at += utf8.RuneLen(r); l.fault == "" {
			l.fault = fmt.Sprintf("%#U cannot be in a name: use the letters A to Z, digits and _", r)
		}
	}
	l.token, l.text = identifier, strings.ToLower(s.text[l.start:s.at])
	if t, ok := symbols[l.text]; ok {
		l.token = t
	}
}

func (s *scanner) number(l *lexeme) {
	l.token = intNumber
	s.skipWhile(isDigit)
	if s.byteAt(0) == '.' && (isDigit(s.byteAt(1)) || s.Free && s.byteAt(1) != '.' && !isLetter(s.byteAt(1))) {
		l.token = realNumber
		s.at++
		s.skipWhile(isDigit)
	}
	if s.byteAt(0)|0x20 == 'e' {
		signed := s.byteAt(1) == '+' || s.byteAt(1) == '-'
		if isDigit(s.byteAt(1)) || signed && isDigit(s.byteAt(2)) {
			l.token = realNumber
			s.at += 2
			s.skipWhile(isDigit)
		}
	}
	l.text = s.text[l.start:s.at]
}

// quoted scans a string: pieces in quotes and character codes, with nothing between them.
func (s *scanner) quoted(l *lexeme) {
	var text strings.Builder
	for afterQuote := false; s.byteAt(0) == '\'' || s.atCharacterCode(); {
		if s.byteAt(0) == '#' {
			text.WriteString(s.characterCode(l))
			afterQuote = false
			continue
		}
		start := s.at + 1
		if afterQuote { // a doubled quote stands for one
			start--
		}
		s.at++
		s.skipWhile(func(b byte) bool { return b != '\'' && b != '\n' })
		if s.byteAt(0) != '\'' {
			l.token, l.fault = illegal, "this string is not closed on its line"
			return
		}
		text.WriteString(s.text[start:s.at])
		s.at++
		afterQuote = true
	}
	l.token, l.text = quoted, text.String()
}

func (s *scanner) symbol(l *lexeme) {
	for size := min(3, len(s.text)-s.at); size > 0; size-- {
		if t, ok := symbols[s.text[s.at:s.at+size]]; ok {
			l.token = t
			s.at += size
			return
		}
	}
	r, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.at += size
	l.token, l.fault = illegal, source.Pasted(r)
	switch {
	case l.fault != "" && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
		s.passOver(l, l.fault)
	case l.fault != "":
	case r == '"':
		l.fault = "a string is written between single quotes, 'like this'"
	case r == '!' && s.byteAt(0) == '=':
		l.fault = `inequality is written "<>"`

	default:
		l.fault = fmt.Sprintf("the character %#U cannot stand here", r)
	}
}

// passOver marks what was scanned as wrong, but harmless to the parse.
func (s *scanner) passOver(l *lexeme, fault string) {
	l.token, l.fault, l.text = illegal, fault, harmless
}

const harmless = "harmless"
