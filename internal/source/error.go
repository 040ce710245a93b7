package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is one fault in source text.
type Error struct {
	Pos     Pos
	Message string
}

// Error gives "file:line:column: message", then the line and a caret.
func (e *Error) Error() string {
	if e.Pos.File == nil {
		return e.Message
	}
	line, column := e.Pos.LineColumn()
	return fmt.Sprintf("%s:%d:%d: %s%s", e.Pos.File.Name, line, column, e.Message,
		Excerpt(e.Pos.File.Line(line), column))
}

// Excerpt shows a line with a caret under the given column, each after a line
// end. A long line is cut to the part around the caret.
func Excerpt(line string, column int) string {
	const reach = 80
	line, column = withoutFontChanges(line, column)
	if strings.TrimSpace(line) == "" || column < 1 {
		return ""
	}
	var text []rune
	at, skip := column-1, max(column-2-reach, 0)
	for _, r := range line { // take only what may be shown, and one more on each side
		if skip > 0 {
			skip, at = skip-1, at-1
		} else if text = append(text, printable(r)); len(text) > at+reach {
			break
		}
	}
	at = min(at, len(text))
	if len(text) > at+reach {
		text = append(text[:at+reach:at+reach], '…')
	}
	if at > reach {
		text, at = append([]rune{'…'}, text[at-reach:]...), reach+1
	}
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(text[:at]))
	return "\n    " + string(text) + "\n    " + indent + "^"
}

// withoutFontChanges drops those of a file that Interlisp saved, and moves the column to match.
func withoutFontChanges(line string, column int) (string, int) {
	var kept strings.Builder
	for at := 1; ; {
		before, after, found := strings.Cut(line, string(rune(fontChange)))
		if !found || after == "" {
			return kept.String() + line, column
		}
		kept.WriteString(before)
		at += utf8.RuneCountInString(before)
		if at < column {
			column = max(column-2, at)
		}
		line = after[1:]
	}
}

// printable keeps a control character from acting on the terminal.
func printable(r rune) rune {
	switch {
	case r == '\t' || !unicode.IsControl(r):
		return r
	case unicode.IsSpace(r):
		return ' '
	}
	return unicode.ReplacementChar
}

// Errors collects the faults of one compilation.
type Errors []*Error

// Add records a fault.
func (l *Errors) Add(pos Pos, format string, args ...any) {
	*l = append(*l, &Error{pos, fmt.Sprintf(format, args...)})
}

// Err returns the list as an error, or nil if it is empty.
func (l Errors) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

func (l Errors) Error() string {
	texts := make([]string, len(l))
	for i, e := range l {
		texts[i] = e.Error()
	}
	return strings.Join(texts, "\n")
}
