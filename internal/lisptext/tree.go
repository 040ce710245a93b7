// Package lisptext reads Lisp text into a tree that keeps every place and
// comment, and prints such a tree well laid out. It serves the tools, and PP.
package lisptext

import (
	"strings"

	"github.com/telos/telos/internal/sexpr"
)

// A Node is an atom or a list. 'X is a list of X alone, whose Word is QUOTE.
type Node struct {
	Token sexpr.Token // sexpr.Open for a list
	// Word is an atom with its escapes undone, or the symbol that a prefix stands for.
	Word       string
	Start, End int
	Items      []*Node
	Dotted     bool // the last item but one is the dot of a pair

	opener    string // a bracket or a prefix, as written
	itemsEnd  int    // where the closing bracket starts, if there is one
	square    bool   // [ opened it and ] closed it
	manyLines bool
}

// IsList reports whether n is written in brackets.
func (n *Node) IsList() bool { return n != nil && n.Token == sexpr.Open && n.Word == "" }

// Symbol returns the name of a symbol, and "" for anything else.
func (n *Node) Symbol() string {
	if n == nil || n.Token != sexpr.Symbol {
		return ""
	}
	return n.Word
}

// Head returns the symbol that starts a list, or that its prefix stands for, or "".
func (n *Node) Head() string {
	if n != nil && n.Token == sexpr.Open && n.Word != "" {
		return n.Word
	}
	return n.At(0).Symbol()
}

// Operands returns the items after the head.
func (n *Node) Operands() []*Node {
	if n.IsList() && len(n.Items) > 0 {
		return n.Items[1:]
	}
	return n.Items
}

// At returns item i of a list in brackets, counted from 0, or nil.
func (n *Node) At(i int) *Node {
	if !n.IsList() || i >= len(n.Items) {
		return nil
	}
	return n.Items[i]
}

// A File is a text and its forms.
type File struct {
	Text  string
	Table sexpr.Table
	Forms []*Node
	// Faulty says that the reader would refuse the text. Forms are then a guess.
	Faulty bool
}

// Parse reads a program's text.
func Parse(text string, table sexpr.Table) *File {
	f := parse(text, table, true, false)
	if f.Faulty && table == sexpr.Typed { // in a saved file, inner forms start lines too
		f = parse(text, table, true, true)
		f.Faulty = true
	}
	return f
}

// parse can take a bracket in the first column to start a new form, as it mostly
// does, so that one bracket that is missing spoils no other form.
func parse(text string, table sexpr.Table, program, byColumn bool) *File {
	f, s := &File{Text: text, Table: table}, sexpr.New(text, table)
	s.Program = program
	top := &Node{}
	open := []*Node{top}
	lastEnd := 0 // of the latest token that has text
	closeTo := func(depth int) {
		for ; len(open) > depth; open = open[:len(open)-1] {
			open[len(open)-1].close(text, lastEnd, lastEnd)
		}
	}
	for {
		token := s.Next()
		if byColumn && token == sexpr.Open && s.Column == 1 && len(open) > 1 {
			closeTo(1)
			s.Abandon()
			s.At = s.Start
			continue
		}
		switch inner := open[len(open)-1]; token {
		case sexpr.End:
			closeTo(1)
			f.Forms = top.Items
			return f
		case sexpr.Fault:
			if f.Faulty = true; s.Message == sexpr.TooDeep {
				s.At = len(text)
				s.Abandon()
			}
			closeTo(1 + s.Depth())
		case sexpr.Close:
			inner.Dotted, inner.square = s.Closed.Dotted, inner.opener == "[" && text[s.At-1] == ']' && s.Start >= inner.Start
			inner.close(text, max(s.At-1, lastEnd), s.At)
			open, lastEnd = open[:len(open)-1], s.At
		default:
			n := &Node{Token: token, Word: s.Word, Start: s.Start, End: s.At}
			inner.Items, lastEnd = append(inner.Items, n), s.At
			if token == sexpr.Open {
				n.opener, open = text[s.Start:s.At], append(open, n)
			} else {
				n.manyLines = strings.Contains(text[n.Start:n.End], "\n")
			}
			if len(open) > sexpr.MaxNesting+1 {
				f.Faulty = true
				return f
			}
		}
	}
}

func (n *Node) close(text string, itemsEnd, end int) {
	n.itemsEnd, n.End = itemsEnd, end
	at := n.Start
	for _, item := range n.Items {
		n.manyLines = n.manyLines || item.manyLines || strings.Contains(text[at:item.Start], "\n")
		at = item.End
	}
	n.manyLines = n.manyLines || strings.Contains(text[at:itemsEnd], ";")
}

// Comments calls found with the start and end of each comment, in order.
func (f *File) Comments(found func(start, end int)) {
	at := 0
	upTo := func(end int) {
		for at < end {
			before, _, ok := strings.Cut(f.Text[at:end], ";")
			if !ok {
				break
			}
			comment, _, _ := strings.Cut(f.Text[at+len(before):end], "\n")
			found(at+len(before), at+len(before)+len(comment))
			at += len(before) + len(comment)
		}
	}
	var visit func(nodes []*Node)
	visit = func(nodes []*Node) {
		for _, n := range nodes {
			if n.Token == sexpr.Open {
				visit(n.Items)
			} else {
				upTo(n.Start)
				at = n.End
			}
		}
	}
	visit(f.Forms)
	upTo(len(f.Text))
}
