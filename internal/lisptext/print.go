package lisptext

import (
	"strings"
	"unicode/utf8"

	"github.com/telos/telos/internal/sexpr"
)

// The printer keeps the line ends that the text has, and adds more only where a
// line would be too wide. It sets all indentation and blanks itself, and writes
// every closing bracket out. What it has printed needs no more line ends, so it
// comes out the same a second time.

// SourceWidth is the columns that a line of source may fill.
const SourceWidth = 120

// maxIndent keeps deep nesting from making the text grow with its square.
const maxIndent = 200

type printer struct {
	text   string
	width  int
	heads  map[string]int
	out    []byte
	column int
}

// Format lays out a file that is not faulty.
func (f *File) Format() string {
	p := &printer{text: f.Text, width: SourceWidth, heads: ownHeads(f.Forms)}
	p.forms(f.Forms)
	return string(p.out)
}

// Pretty lays out what PRIN2 has written, with each line ended. It returns text that it cannot read as it is.
func Pretty(text string, width int) string {
	f := parse(text, sexpr.Typed, false, false)
	if f.Faulty {
		return text + "\n"
	}
	p := &printer{text: text, width: width}
	p.forms(f.Forms)
	return string(p.out)
}

func (p *printer) forms(forms []*Node) {
	at := 0
	for _, form := range forms {
		p.gap(at, form.Start, 0, p.column > 0 && !p.fits(form, 1))
		p.node(form, false)
		at = form.End
	}
	p.gap(at, len(p.text), 0, true)
	if text := strings.TrimSpace(string(p.out)); text != "" {
		p.out = append([]byte(text), '\n')
	} else {
		p.out = nil
	}
}

func (p *printer) write(s string) {
	p.out = append(p.out, s...)
	if i := strings.LastIndexByte(s, '\n'); i >= 0 {
		p.column, s = 0, s[i+1:]
	}
	p.column += utf8.RuneCountInString(s)
}

func (p *printer) padTo(column int) {
	p.write(strings.Repeat(" ", max(min(column, maxIndent)-p.column, 0)))
}

// gap prints the comments between two offsets, and then moves to where the next
// item goes: to a new line if the text or the caller has one there, or else past a blank.
func (p *printer) gap(from, to, indent int, newLine bool) (onNewLine bool) {
	lines, blank := strings.Split(p.text[from:to], "\n"), false
	for i, line := range lines {
		comment := strings.TrimSpace(line)
		switch {
		case comment != "" && i == 0 && p.column > 0:
			p.write(" ")
			p.padTo(p.columnOf(from + strings.IndexByte(line, ';'))) // those that were aligned stay so
			p.write(comment)
		case comment != "":
			p.endLine(blank, indent)
			p.write(comment)
			blank = false
		default:
			blank = blank || i > 0 && i < len(lines)-1
		}
	}
	if newLine || len(lines) > 1 {
		p.endLine(blank, indent)
		return true
	}
	if p.column > 0 {
		p.write(" ")
	}
	return false
}

func (p *printer) endLine(blank bool, indent int) {
	if p.write("\n"); blank {
		p.write("\n")
	}
	p.padTo(indent)
}

func (p *printer) columnOf(offset int) int {
	return utf8.RuneCountInString(p.text[strings.LastIndexByte(p.text[:offset], '\n')+1 : offset])
}

// fits reports whether a node can start after so many blanks: it has line ends of its own, or needs none.
func (p *printer) fits(n *Node, blanks int) bool {
	return n.manyLines || p.roomAfter(n, p.width-p.column-blanks) >= 0 || p.column > maxIndent
}

// roomAfter returns the columns left once a node is printed on one line, or less than 0.
func (p *printer) roomAfter(n *Node, room int) int {
	if n.Token != sexpr.Open {
		return room - utf8.RuneCountInString(p.text[n.Start:min(n.End, n.Start+4*p.width+4)])
	}
	room -= len(n.opener) + max(len(n.Items)-1, 0)
	for i := 0; i < len(n.Items) && room >= 0; i++ {
		room = p.roomAfter(n.Items[i], room)
	}
	if n.IsList() {
		room--
	}
	return room
}

// tight prints any comments where no blank belongs: inside a bracket, or after a prefix.
func (p *printer) tight(from, to, indent int) {
	if strings.Contains(p.text[from:to], ";") {
		p.gap(from, to, indent, true)
	}
}

func (p *printer) node(n *Node, quoted bool) {
	switch {
	case n.IsList():
		p.list(n, quoted)
	case n.Token != sexpr.Open:
		p.write(p.text[n.Start:n.End])
	default:
		if p.write(n.opener); n.opener == "," && strings.HasPrefix(p.text[n.Items[0].Start:], "@") {
			p.write(" ") // or the two would be one prefix
		}
		p.tight(n.Start+len(n.opener), n.Items[0].Start, p.column)
		p.node(n.Items[0], n.Word == "QUOTE" || quoted && !isCode(n))
	}
}

func (p *printer) list(n *Node, quoted bool) {
	start, tooWide := p.column, !p.fits(n, 0)
	s, kept := p.styleOf(n, quoted)
	opener, closer := strings.Replace(n.opener, "[", "(", 1), ")"
	if n.square {
		opener, closer = "[", "]"
	}
	p.write(opener)
	// An item that starts a line goes under `under`, unless its style has a place for it.
	at, under, broken := n.Start+len(n.opener), p.column, false
	if s != data {
		under = start + 2
	}
	for i, item := range n.Items {
		word := s == clauses && isWord(n, i)
		// An operand stays beside what it belongs to, however wide it is.
		first := i == 1 && s != data || s == clauses && i > 0 && isWord(n, i-1) || s == body && i < kept
		indent := under
		switch {
		case word:
			indent, under = start+2, start+4
		case s == body && i < kept:
			indent = start + 4
		case s == body && item.Token != sexpr.Open && strings.HasPrefix(n.Head(), "PROG") && heads[n.Head()] == 1 && n.Head() != "PROG1":
			indent = start + 1 // a label
		}
		if i == 0 {
			p.tight(at, item.Start, start+1)
		} else {
			next := n.At(i + 1)
			endsLine := next == nil || strings.Contains(p.text[item.End:next.Start], "\n")
			overflows := !p.fits(item, 1) || word && !endsLine && !p.fits(next, 2+len(item.Word))
			switch onNewLine := p.gap(at, item.Start, indent, tooWide && i >= kept || overflows && !first); {
			case onNewLine:
				broken = true
			case word && !broken: // as in (FOR x IN list DO, with the body below
				under = start + 2
			case first && s != body && !word:
				under = p.column
			}
		}
		p.node(item, quoted || i == 2 && kept == 3)
		at = item.End
	}
	p.tight(at, n.itemsEnd, under)
	p.write(closer)
}
