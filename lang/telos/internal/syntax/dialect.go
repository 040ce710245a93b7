package syntax

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A Dialect is what a file says about the Pascal that it is written in.
type Dialect struct {
	// Free says that it is Free Pascal's. Only then are directives more than comments.
	Free  bool
	Mode  string // as {$mode} gives it, in lower case, or ""
	Units []*Name
	// IOChecks has the offsets at which {$I-} and {$I+} turn checking off and on again, in turn.
	IOChecks []int
}

// Borland reports whether the mode is one in which comments do not nest, and a
// function's name alone calls it.
func (d *Dialect) Borland() bool { return d.Mode == "tp" || d.Mode == "delphi" }

// impliesFree reports whether a {$mode} directive or a uses clause comes before the first declaration.
func impliesFree(text string) bool {
	s := scanner{text: text}
	l := s.next()
	if l.token == kwProgram {
		for l.token != semicolon && l.token != endOfFile {
			l = s.next()
		}
		l = s.next()
	}
	return s.Mode != "" && s.Mode != "iso" && s.Mode != "extendedpascal" || l.text == "uses" && l.token == identifier
}

// directive acts on the text of a comment that starts with $. It returns any fault.
func (s *scanner) directive(text string) string {
	name, argument := text, ""
	if end := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }); end >= 0 {
		name, argument = text[:end], strings.TrimSpace(text[end:])
	}
	if name == "mode" {
		s.Mode = argument
	}
	if !s.Free {
		return ""
	}
	switch name {
	case "define", "undef":
		if s.defined == nil {
			s.defined = map[string]bool{}
		}
		s.defined[argument] = name == "define"
	case "ifdef", "ifndef", "ifopt", "if":
		return s.conditional(name, argument)
	case "else", "elseif":
		s.skipBranch(false)
	case "include", "i":
		if argument == "" || argument[0] != '-' && argument[0] != '+' {
			return "Telos does not include files: put the text here"
		}
	}
	off := len(s.IOChecks)%2 == 1
	for part := range strings.SplitSeq(text, ",") {
		if off && (part == "i+" || part == "iochecks on") || !off && (part == "i-" || part == "iochecks off") {
			s.IOChecks = append(s.IOChecks, s.at)
		}
	}
	return ""
}

// conditional passes over the branches of an {$if…} until one is to be compiled.
func (s *scanner) conditional(name, argument string) string {
	for {
		wanted := name != "ifndef"
		if name == "if" || name == "elseif" {
			test, negated := strings.CutPrefix(strings.ReplaceAll(argument, " ", ""), "not")
			symbol, ok := strings.CutPrefix(test, "defined(")
			if argument, wanted = strings.TrimSuffix(symbol, ")"), !negated; !ok || strings.ContainsAny(argument, "()") {
				return "of the conditions of {$if}, Telos has only defined(name) and not defined(name)"
			}
		}
		defined, said := s.defined[argument]
		if defined = defined || !said && argument == "fpc"; defined == wanted {
			return ""
		}
		next := s.skipBranch(true)
		if argument, _ = strings.CutPrefix(next, "elseif"); argument == next {
			return ""
		}
		name = "elseif"
	}
}

// skipBranch passes the directive that ends the present conditional or, with
// toElse, that starts its next branch. It returns the text of that.
func (s *scanner) skipBranch(toElse bool) string {
	for depth := 0; ; {
		_, rest, found := strings.Cut(s.text[s.at:], "{$")
		text, rest, closed := strings.Cut(rest, "}")
		if s.at = len(s.text) - len(rest); !found || !closed {
			return ""
		}
		switch text = strings.ToLower(text); {
		case strings.HasPrefix(text, "endif") || strings.HasPrefix(text, "ifend"):
			if depth--; depth < 0 {
				return text
			}
		case strings.HasPrefix(text, "if"):
			depth++
		case strings.HasPrefix(text, "else") && toElse && depth == 0:
			return text
		}
	}
}

// freeComment skips a comment by Free Pascal's rules: only its own closer ends it, and it may nest.
func (s *scanner) freeComment() (closed bool) {
	opener, closer := "{", "}"
	if s.byteAt(0) == '(' {
		opener, closer = "(*", "*)"
	}
	for depth := 0; s.at < len(s.text); {
		switch rest := s.text[s.at:]; {
		case strings.HasPrefix(rest, opener) && (depth == 0 || !s.Borland() && !strings.HasPrefix(rest, "(*)")):
			s.at, depth = s.at+len(opener), depth+1
		case strings.HasPrefix(rest, closer):
			if s.at, depth = s.at+len(closer), depth-1; depth == 0 {
				return true
			}
		default:
			s.at++
		}
	}
	return false
}

// radixes are the bases of the numbers that start with these signs.
var radixes = map[byte]int{'$': 16, '%': 2, '&': 8}

func isHexadecimal(b byte) bool { return isDigit(b) || b|0x20 >= 'a' && b|0x20 <= 'f' }

// atRadix reports whether a number in another base is next. After a name, $ is TELOS's, as in stack$add.
func (s *scanner) atRadix() bool {
	if b := s.byteAt(0); b != '$' {
		return radixes[b] != 0 && isDigit(s.byteAt(1))
	}
	return isHexadecimal(s.byteAt(1)) && (s.last.token != identifier || wordOperators[s.last.text] != 0 && s.last.end < s.at)
}

// radixNumber scans such a number, and gives it its text in decimal. One of 64 bits may be negative.
func (s *scanner) radixNumber(l *lexeme) {
	base, start := radixes[s.byteAt(0)], s.at+1
	s.at++
	s.skipWhile(isHexadecimal)
	n, err := strconv.ParseUint(s.text[start:s.at], base, 64)
	l.token, l.text, l.lenient = intNumber, strconv.FormatInt(int64(n), 10), "a number is written in decimal"
	if err != nil {
		l.fault = fmt.Sprintf("this is not a number of 64 bits in base %d", base)
	}
}

// characterCode scans #n, and returns the byte, or for a larger n the character in UTF-8.
func (s *scanner) characterCode(l *lexeme) string {
	s.at++
	number := lexeme{start: s.at}
	if isDigit(s.byteAt(0)) {
		s.skipWhile(isDigit)
		number.text = s.text[number.start:s.at]
	} else {
		s.radixNumber(&number)
	}
	l.lenient = "a character is given its code by chr"
	n, err := strconv.ParseUint(number.text, 10, 21)
	if err != nil {
		l.fault = "no character has this code"
	}
	if n <= math.MaxUint8 {
		return string([]byte{byte(n)})
	}
	return string(rune(n))
}

func (s *scanner) atCharacterCode() bool {
	return s.byteAt(0) == '#' && (isDigit(s.byteAt(1)) || s.byteAt(1) == '$' && isHexadecimal(s.byteAt(2)))
}
