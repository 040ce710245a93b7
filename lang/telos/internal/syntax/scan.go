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
}

type scanner struct {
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
	for {
		s.skipWhile(func(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' })
		l := lexeme{start: s.at}
		switch b := s.byteAt(0); {
		case s.at == len(s.text):
		case b == '{' || b == '(' && s.byteAt(1) == '*':
			if s.comment() {
				body := s.text[l.start+1 : s.at]
				if _, rest, _ := strings.Cut(body, "\n"); strings.Contains(rest, "{") || strings.Contains(rest, "(*") {
					s.suspect = lexeme{start: l.start, end: s.at}
				}
				continue
			}
			l.fault = "this comment is never closed"
		case isLetter(b) || s.foreignLetter() != 0:
			s.word(&l)
		case b == '&' && isLetter(s.byteAt(1)):
			s.at++
			l.start++
			s.word(&l)
			l.token = identifier
		case isDigit(b):
			s.number(&l)
		case b == '\'':
			s.quoted(&l)
		default:
			s.symbol(&l)
		}
		l.end = s.at
		return l
	}
}

// comment skips a comment. As the standard says, either closer ends either opener.
func (s *scanner) comment() (closed bool) {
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
	if s.byteAt(0) == '.' && isDigit(s.byteAt(1)) {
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

func (s *scanner) quoted(l *lexeme) {
	for {
		s.at++
		s.skipWhile(func(b byte) bool { return b != '\'' && b != '\n' })
		if s.byteAt(0) != '\'' {
			l.token, l.fault = illegal, "this string is not closed on its line"
			return
		}
		if s.at++; s.byteAt(0) != '\'' {
			break
		}
	}
	l.token, l.text = quoted, strings.ReplaceAll(s.text[l.start+1:s.at-1], "''", "'")
}

func (s *scanner) symbol(l *lexeme) {
	if s.byteAt(0) == '/' && s.byteAt(1) == '/' {
		s.skipWhile(func(b byte) bool { return b != '\n' })
		s.passOver(l, "// starts a comment in Turbo Pascal's heirs, but not here: write { … }")
		return
	}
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
	case r == '#' && isDigit(s.byteAt(0)):
		l.fault = "#n is Turbo Pascal: write chr(n)"
	default:
		l.fault = fmt.Sprintf("the character %#U cannot stand here", r)
	}
}

// passOver marks what was scanned as wrong, but harmless to the parse.
func (s *scanner) passOver(l *lexeme, fault string) {
	l.token, l.fault, l.text = illegal, fault, harmless
}

const harmless = "harmless"
