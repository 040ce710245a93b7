package idea

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
)

// The kinds of token. That of a reserved word or a sign is its own spelling.
const (
	kindName    = "a name"
	kindNumber  = "a number"
	kindText    = "a text"
	kindEnd     = "the end of the file"
	kindUnknown = "something unreadable" // already reported
)

var reserved = wordSet("begin end new formal if then else while do length list div mod and or not true false")

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	numberPattern = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?`)
	signPattern   = regexp.MustCompile("^(:=|<>|<=|>=|[-+*/=<>()\\[\\],;.@'`])")
)

type token struct {
	kind, text string
	at         source.Pos
	note       int64 // its line and column, as the guest takes them
}

// span returns where a name is written.
func (t token) span() analysis.Span {
	return analysis.Span{File: t.at.File, Start: t.at.Offset, End: t.at.Offset + len(t.text)}
}

func (t token) String() string {
	if t.kind == kindText || t.kind == kindEnd {
		return t.kind
	}
	return fmt.Sprintf("%q", t.text)
}

type scanner struct {
	file         *source.File
	offset       int
	line, column int64
	faults       source.Errors
	comments     []analysis.Span
	cutShort     bool // a comment or a text ran to the end of the file
}

func (s *scanner) rest() string { return s.file.Text[s.offset:] }

func (s *scanner) take(n int) string {
	text := s.rest()[:n]
	for _, r := range text {
		if s.column++; r == '\n' {
			s.line, s.column = s.line+1, 1
		}
	}
	s.offset += n
	return text
}

func (s *scanner) takeWhile(f func(rune) bool) string {
	return s.take(len(s.rest()) - len(strings.TrimLeftFunc(s.rest(), f)))
}

func isBlank(r rune) bool { return r < utf8.RuneSelf && unicode.IsSpace(r) }

func inName(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

func (s *scanner) scan() token {
	for {
		s.takeWhile(isBlank)
		t := token{at: s.file.At(s.offset), note: s.line<<32 | s.column}
		if t.kind, t.text = s.word(t.at); t.kind != kindName || t.text != "comment" {
			return t
		}
		if s.takeWhile(func(r rune) bool { return r != ';' }); s.rest() == "" {
			s.faults.Add(t.at, "this comment is never closed: it needs a semicolon")
			s.cutShort = true
		} else {
			s.take(1)
			s.comments = append(s.comments, analysis.Span{File: s.file, Start: t.at.Offset, End: s.offset})
		}
	}
}

func (s *scanner) word(at source.Pos) (kind, text string) {
	r, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case size == 0:
		return kindEnd, ""
	case unicode.IsLetter(r):
		if text = s.takeWhile(inName); reserved[text] {
			return text, text
		}
		return kindName, text
	case r >= '0' && r <= '9':
		return kindNumber, s.take(len(numberPattern.FindString(s.rest())))
	case r == '"':
		return s.text(at)
	}
	if sign := signPattern.FindString(s.rest()); sign != "" {
		return sign, s.take(len(sign))
	}
	if advice := source.Pasted(r); advice != "" {
		s.faults.Add(at, "%s", advice)
	} else {
		s.faults.Add(at, "the character %q has no meaning in IDEA", r)
	}
	if r == '‘' || r == '’' { // it still opens a procedure, whose formals are then declared
		return "'", s.take(size)
	}
	return kindUnknown, s.take(size)
}

// text scans "text", in which a quote is written twice.
func (s *scanner) text(at source.Pos) (kind, text string) {
	var parts []string
	for strings.HasPrefix(s.rest(), `"`) {
		s.take(1)
		parts = append(parts, s.takeWhile(func(r rune) bool { return r != '"' && r != '\n' }))
		if !strings.HasPrefix(s.rest(), `"`) {
			s.faults.Add(at, "this text is never closed on its line")
			s.cutShort = true
			return kindUnknown, ""
		}
		s.take(1)
	}
	return kindText, strings.Join(parts, `"`)
}
