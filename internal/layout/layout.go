// Package layout prints the tokens of TELOS or IDEA with regular indentation and
// blanks. It keeps the text's line ends, so the second time it changes nothing.
package layout

import (
	"strings"
	"unicode/utf8"
)

// A Space says what comes between a token and the one before it on its line.
type Space int

// The spaces.
const (
	AsWritten Space = iota // one blank, or none
	None
	One
)

// A Token is one token or comment, and where it goes.
type Token struct {
	Start, End int
	Comment    bool
	Space      Space
	// If it starts a line, it goes Indent columns from the start of the line that holds
	// the earlier token Anchor, or from the margin if that is -1.
	Anchor, Indent int
	// Under puts it under the token after Anchor instead, if those two share a line.
	Under bool
	// Continues says that such a line goes on with its anchor's, so what is anchored in it ignores its indentation.
	Continues bool
	// Closes says that it ends what its anchor opened, so a comment above it lies further in.
	Closes bool
}

// Step is one level of indentation.
const Step = 2

// maxIndent keeps deep nesting from making the text grow with its square.
const maxIndent = 200

// Print lays out the tokens of a text. Blank lines are kept, one for any run of them.
func Print(text string, tokens []Token) string {
	placeComments(tokens)
	var out strings.Builder
	type place struct{ line, column, base int }
	places := make([]place, len(tokens))
	var here place
	write := func(s string) {
		out.WriteString(s)
		if i := strings.LastIndexByte(s, '\n'); i >= 0 {
			here.line, here.column, s = here.line+1, 0, s[i+1:]
		}
		here.column += utf8.RuneCountInString(s)
	}
	padTo := func(column int) { write(strings.Repeat(" ", max(min(column, maxIndent)-here.column, 0))) }
	for i, t := range tokens {
		gap := "\n"
		if i > 0 {
			gap = text[tokens[i-1].End:t.Start]
		}
		switch lineEnds := strings.Count(gap, "\n"); {
		case lineEnds > 0:
			if i > 0 {
				write("\n\n"[:min(lineEnds, 2)])
			}
			var anchor place
			if t.Anchor >= 0 {
				anchor = places[t.Anchor]
			}
			if t.Under && t.Anchor+1 < i && places[t.Anchor+1].line == anchor.line && !tokens[t.Anchor+1].Comment {
				padTo(places[t.Anchor+1].column)
			} else {
				padTo(anchor.base + t.Indent)
			}
			if here.base = here.column; t.Continues {
				here.base = anchor.base
			}
		case t.Comment && gap != "":
			write(" ")
			if i+1 == len(tokens) || strings.Contains(text[t.End:tokens[i+1].Start], "\n") {
				padTo(utf8.RuneCountInString(text[strings.LastIndexByte(text[:t.Start], '\n')+1 : t.Start])) // those that were aligned stay so
			}
		case t.Space == One || t.Space == AsWritten && gap != "":
			write(" ")
		}
		places[i] = here
		write(text[t.Start:t.End])
	}
	if len(tokens) > 0 {
		write("\n")
	}
	return out.String()
}

// placeComments puts each comment where the token after it would go.
func placeComments(tokens []Token) {
	next := Token{Anchor: -1}
	for i := len(tokens) - 1; i >= 0; i-- {
		t := &tokens[i]
		if !t.Comment {
			next = *t
			continue
		}
		t.Anchor, t.Indent, t.Under, t.Continues = next.Anchor, next.Indent, next.Under, next.Continues
		if next.Closes {
			t.Indent += Step
		}
		if i+1 < len(tokens) && tokens[i+1].Space == None {
			tokens[i+1].Space = AsWritten
		}
	}
}
