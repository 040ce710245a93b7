package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
)

// An Outline says where a file's tokens and constructs lie. The tree keeps only
// where each node starts, so the parser makes one of these for the tools.
type Outline struct {
	file   *source.File
	tokens []lexeme
	free   bool
	// Regions are in the order of their starts, each before those that it holds.
	Regions []Region
}

// A Region is a construct's text.
type Region struct {
	Kind       RegionKind
	Start, End int
}

// A RegionKind is a kind of construct.
type RegionKind int

// The kinds.
const (
	Statement   RegionKind = iota // or an arm of a case, or a handler
	Declaration                   // one definition, or a whole routine
	Definitions                   // a const, type or var part
	Variants                      // a record's variant part
	Brackets                      // from an opening bracket or word, to the one that closes it
)

// Outlined is Parse for the tools. Of a file with faults, it also keeps the declarations that come before it gives up.
func Outlined(file *source.File, strict, free bool) (Result, *Outline) {
	o := &Outline{file: file, free: free || !strict && impliesFree(file.Text)}
	result := parse(file, strict, o.free, o)
	slices.Reverse(o.Regions) // each was added after those that it holds
	slices.SortStableFunc(o.Regions, func(a, b Region) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
	return result, o
}

// noteToken adds the current token to the outline, unless it is only implied.
func (p *parser) noteToken() {
	if o := p.outline; o != nil && p.end > p.start && (len(o.tokens) == 0 || o.tokens[len(o.tokens)-1].start < p.start) {
		o.tokens = append(o.tokens, p.lexeme)
	}
}

// noteRegion adds a construct that has just been passed.
func (p *parser) noteRegion(kind RegionKind, start int) {
	if p.outline != nil && p.previous.end > start {
		p.outline.Regions = append(p.outline.Regions, Region{kind, start, p.previous.end})
	}
}

// noteBlock keeps a module's block, which is still being parsed, in case the parser gives up.
func (p *parser) noteBlock(b *Block) {
	if p.outline != nil && p.unfinished != nil && p.unfinished.Block == nil {
		p.unfinished.Block = b
	}
}

// Names calls found with the start and end of each identifier.
func (o *Outline) Names(found func(start, end int)) {
	for _, t := range o.tokens {
		if t.token == identifier {
			found(t.start, t.end)
		}
	}
}

func (o *Outline) tokenAt(offset int) int {
	i, _ := slices.BinarySearchFunc(o.tokens, offset, func(t lexeme, offset int) int { return t.start - offset })
	return min(i, len(o.tokens)-1)
}

// Runs reports whether a statement does something itself, and does not just hold others.
func (o *Outline) Runs(r Region) bool {
	i := o.tokenAt(r.Start)
	t := o.tokens[i]
	labelled := i+1 < len(o.tokens) && (o.tokens[i+1].token == colon || o.tokens[i+1].token == comma || o.tokens[i+1].token == dotDot)
	return r.Kind == Statement && !labelled && !opensBlock(t) && t.token != kwRepeat && (t.token == identifier || t.token > Or)
}

func opensBlock(t lexeme) bool {
	return t.token == kwBegin || t.token == identifier && t.text == "beginx"
}

// IsRoutine reports whether a declaration is that of a routine.
func (o *Outline) IsRoutine(r Region) bool {
	i := o.tokenAt(r.Start)
	_, named := routineKinds[o.tokens[i].text]
	return r.Kind == Declaration && named && i+1 < len(o.tokens) && o.tokens[i+1].token == identifier
}

// Heading returns the start of a declaration, on one line: all of it up to a semicolon outside brackets, if that is short.
func (o *Outline) Heading(r Region) string {
	const most = 400
	var text strings.Builder
	depth := 0
	for i := o.tokenAt(r.Start); i < len(o.tokens) && o.tokens[i].start < r.End; i++ {
		switch t := o.tokens[i]; {
		case t.token == semicolon && depth == 0:
			return text.String()
		case text.Len() > most:
			return text.String() + " …"
		case t.token == leftParen || t.token == leftBracket || t.token == kwRecord:
			depth++
		case t.token == rightParen || t.token == rightBracket || t.token == kwEnd:
			depth--
		}
		if text.Len() > 0 && o.tokens[i].start > o.tokens[i-1].end {
			text.WriteByte(' ')
		}
		text.WriteString(o.file.Text[o.tokens[i].start:o.tokens[i].end])
	}
	return text.String()
}

// Comments calls found with the start and end of each comment. A directive, or
// text after the last module, counts as one comment with all that follows it before the next token.
func (o *Outline) Comments(found func(start, end int)) {
	at := 0
	for _, t := range o.tokens {
		o.commentsBetween(at, o.startOf(t), found)
		at = t.end
	}
	o.commentsBetween(at, len(o.file.Text), found)
}

// startOf takes in the & that makes a reserved word a name.
func (o *Outline) startOf(t lexeme) int {
	if t.token == identifier && strings.HasSuffix(o.file.Text[:t.start], "&") && t.lenient != "" {
		return t.start - 1
	}
	return t.start
}

func (o *Outline) commentsBetween(from, to int, found func(start, end int)) {
	const blanks = " \t\n\v\f\r"
	s := scanner{text: strings.TrimRight(o.file.Text[:to], blanks), at: from}
	for s.Free = o.free; ; {
		if s.skipWhile(func(b byte) bool { return strings.IndexByte(blanks, b) >= 0 }); s.at >= len(s.text) {
			return
		}
		start, rest := s.at, s.text[s.at:]
		switch opens := rest[0] == '{' || strings.HasPrefix(rest, "(*"); {
		case strings.HasPrefix(rest, "//"):
			s.skipWhile(func(b byte) bool { return b != '\n' })
		case !opens || strings.HasPrefix(rest, "{$") || strings.HasPrefix(rest, "(*$") || !s.comment():
			s.at = len(s.text)
		}
		found(start, start+len(strings.TrimRight(s.text[start:s.at], blanks)))
	}
}
