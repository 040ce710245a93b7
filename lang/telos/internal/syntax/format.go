package syntax

import (
	"errors"
	"slices"

	"github.com/telos/telos/internal/layout"
	"github.com/telos/telos/internal/source"
)

// Format lays out a file that parses. It indents each line from the line on which
// the construct around it starts, and keeps every line end, comment and letter's case.
func Format(file *source.File, free bool) (string, error) {
	result, o := Outlined(file, false, free)
	if len(result.Errors) > 0 {
		return "", result.Errors
	}
	text := layout.Print(file.Text, o.placed())
	again, after := Outlined(source.NewFile(file.Name, text), false, free)
	if len(again.Errors) > 0 || !slices.EqualFunc(o.tokens, after.tokens, func(a, b lexeme) bool { return a.token == b.token && a.text == b.text }) {
		return "", errors.New(file.Name + ": formatting would change the meaning, which is a bug in Telos")
	}
	return text, nil
}

// An open region has the index of its first token among those that are laid out.
type open struct {
	Region
	anchor int
	first  lexeme
}

func (o *Outline) placed() (tokens []layout.Token) {
	var around []open
	regions, at := o.Regions, 0
	comment := func(start, end int) { tokens = append(tokens, layout.Token{Start: start, End: end, Comment: true}) }
	for i, t := range o.tokens {
		o.commentsBetween(at, o.startOf(t), comment)
		for len(around) > 0 && around[len(around)-1].End <= t.start {
			around = around[:len(around)-1]
		}
		var starts *Region
		if len(regions) > 0 && regions[0].Start == t.start {
			starts = &regions[0]
		}
		placed := layout.Token{Anchor: -1}
		if len(around) > 0 {
			placed = place(t, o.tokens[i-1], starts, around[len(around)-1])
		}
		if placed.Start, placed.End = o.startOf(t), t.end; i > 0 {
			placed.Space = o.spaceBefore(i, around)
		}
		for ; len(regions) > 0 && regions[0].Start <= t.start; regions = regions[1:] {
			around = append(around, open{regions[0], len(tokens), t})
		}
		tokens, at = append(tokens, placed), t.end
	}
	o.commentsBetween(at, len(o.file.Text), comment)
	return tokens
}

func isWord(t lexeme, words ...string) bool {
	return t.token == identifier && slices.Contains(words, t.text)
}

// place says where a token goes if it starts a line. It lies within one region, and may start another.
func place(t, previous lexeme, starts *Region, within open) layout.Token {
	level := layout.Token{Anchor: within.anchor}
	indented := layout.Token{Anchor: within.anchor, Indent: layout.Step}
	switch within.Kind {
	case Brackets:
		if level.Closes = true; t.end == within.End || starts == nil && (t.token == kwUntil || isWord(t, "except", "finally")) {
			return level
		}
		indented.Under = within.first.token < And && within.first.token != identifier
		return indented
	case Definitions, Variants:
		indented.Under = within.Kind == Definitions
		return indented
	case Declaration:
		if t.token == kwLabel || isWord(t, "indexing") || starts != nil && (starts.Kind == Definitions || opensBlock(t)) {
			return level
		} else if starts != nil && (starts.Kind == Declaration || t.token >= And || t.token == identifier) {
			return indented
		}
	case Statement:
		if t.token == kwElse || opensBlock(t) || starts == nil && previous.token == colon {
			return level
		} else if starts != nil && starts.Kind == Statement || isOneOf(t, kwThen, kwDo, leftHandlers) {
			return indented
		}
	}
	return layout.Token{Anchor: within.anchor, Indent: 2 * layout.Step, Continues: true}
}

func isOneOf(t lexeme, tokens ...Token) bool { return slices.Contains(tokens, t.token) }

func endsOperand(t lexeme) bool {
	return t.token >= identifier && t.token <= quoted || isOneOf(t, rightParen, rightBracket, rightObject, rightPattern, arrow, kwNil)
}

// isInfix reports whether token i is an operator between two operands.
func (o *Outline) isInfix(i int) bool {
	t := o.tokens[i]
	if t.token < Plus || t.token > Becomes || i == 0 || i+1 == len(o.tokens) || !endsOperand(o.tokens[i-1]) {
		return false
	}
	next := o.tokens[i+1]
	return !isOneOf(next, rightParen, rightBracket, semicolon, comma, Equal)
}

// twoTokenOperators are those of Free Pascal that the parser puts together.
var twoTokenOperators = []string{"**", "><", "<<", ">>", "+=", "-=", "*=", "/="}

func (o *Outline) spaceBefore(i int, around []open) layout.Space {
	previous, t := o.tokens[i-1], o.tokens[i]
	// Beside a bracket, these would make a token or a comment with it.
	joins := isOneOf(t, Star, dot, dotDot) || isOneOf(previous, Star, dot, dotDot) || t.end-t.start > 1 && t.token == rightBracket
	inCall := len(around) > 1 && around[len(around)-1].first.token == leftParen && slices.ContainsFunc(around, func(r open) bool { return r.Kind == Statement })
	switch {
	case slices.Contains(twoTokenOperators, o.file.Text[previous.start:t.end]):
		return layout.None
	case isOneOf(t, comma, semicolon, rightParen, rightBracket) || isOneOf(previous, leftParen, leftBracket):
		if joins || previous.token == colon {
			return layout.AsWritten
		}
		return layout.None
	case isOneOf(previous, comma, semicolon) || previous.token == colon && !inCall || o.isInfix(i) || o.isInfix(i-1):
		return layout.One
	default:
		return layout.AsWritten
	}
}
