package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// A Reader makes forms of a scanner's tokens. What it has of an open list is
// kept in the scanner's List, as a pair of its first and last pairs.
type Reader struct {
	scanner *sexpr.Scanner
	source  *object.Source  // if the text is source; the places of its lists are noted
	file    *File           // if the text comes a line at a time
	labels  *data.HashTable // the first pair of each labelled list so far, or nil
	common  bool            // a name with no prefix is Common Lisp's, if that has one
}

// openSource starts to read a program's text, and finds its dialect.
func openSource(name, chars string) *Reader {
	s := sexpr.New(chars, sexpr.TableOf(chars, ReadAllAsInterlisp))
	s.Program = true
	return &Reader{scanner: s, source: object.SourceNamed(name, s.Table != sexpr.Typed), common: s.Table >= sexpr.Medley && sexpr.InCommonPackage(chars)}
}

// Next reads a form, or gives Unbound at the end.
func (r *Reader) Next() Value {
	s := r.scanner
	for {
		var v Value
		switch token := s.Next(); token {
		case sexpr.End:
			return Unbound
		case sexpr.More:
			r.file.feed()
			continue
		case sexpr.Fault:
			return r.fail()
		case sexpr.Label:
			if v = r.labelled(s.Word); v == Nil {
				s.Message = "no list has the label #" + s.Word + "="
				return r.fail()
			}
		case sexpr.Open:
			if s.Inner.Label != "" && !r.define(s.Inner.Label) {
				s.Message = "two lists have the label #" + s.Inner.Label + "="
				return r.fail()
			}
			if s.Word == "" {
				continue
			}
			v = object.Intern(s.Word)
		case sexpr.Close:
			if v = closedList(s.Closed); v == Nil && s.Closed.Label != "" {
				s.Message = "an empty list takes no label"
				return r.fail()
			}
			if l := s.Closed; l.Sharp != 0 {
				v = r.sharp(asciiAtoms[l.Sharp], v, l.Line, l.Column)
			}
		case sexpr.Sharp:
			v = r.sharp(data.NewString(s.Word), Nil, s.Line, s.Column)
		case sexpr.String:
			if s.Table == sexpr.Typed {
				v = data.NewString(s.Word)
			} else {
				v = data.NewChangeable(s.Word)
			}
		default:
			object.InSource = r.source != nil
			if token == sexpr.Symbol && s.Table >= sexpr.Medley {
				s.Word = r.nameInPackage()
			}
			v = atomFor(token, s.Word)
			object.InSource = false
		}
		if v == Unbound || s.Table >= sexpr.Medley && r.isDroppedComment(v) { // #+ may leave out a form
			continue
		}
		if r.source != nil {
			r.noteInSource(v)
		}
		if s.Inner == nil {
			return v
		}
		r.add(s.Inner, v)
	}
}

// noteInSource tells the expander what it needs to know before it comes to v.
//
//telos:inline
func (r *Reader) noteInSource(v Value) {
	if within := r.scanner.Inner; guest.Is[*object.Symbol](v) && within != nil && within.Items != 0 {
		eval.Claim(guest.As[*object.Symbol](v))
	} else if r.source.Lexical && v.IsPair() {
		eval.NoteSpecials(r.source, v)
	}
}

func (r *Reader) add(l *sexpr.List, v Value) {
	if l.Items != 0 {
		l.Items.SetCdr(object.Extend(l.Items.Cdr(), v))
		return
	}
	first := object.List1(v)
	if l.Label != "" {
		first = r.labelled(l.Label)
		first.SetCar(v)
	}
	l.Items = guest.Cons(first, first)
	if r.source != nil {
		object.NotePlace(first, object.PlaceIn(r.source, uint32(l.Line), uint32(l.Column)))
	}
}

// define makes the first pair of a labelled list, and reports whether the label is new.
func (r *Reader) define(label string) bool {
	if r.labelled(label) != Nil {
		return false
	}
	if r.labels == nil {
		r.labels = data.NewHashTable(false)
	}
	r.labels.Put(data.NewString(label), object.List1(Nil))
	return true
}

func (r *Reader) labelled(label string) Value {
	if r.labels == nil {
		return Nil
	}
	return r.labels.Get(data.NewString(label))
}

func closedList(l *sexpr.List) Value {
	if l.Items == 0 {
		return Nil
	}
	first, last := l.Items.Car(), l.Items.Cdr()
	for before := first; l.Dotted && before.IsPair(); before = before.Cdr() {
		if object.Cddr(before) == last {
			before.SetCdr(last.Car())
			break
		}
	}
	return first
}

func (r *Reader) fail() Value {
	s := r.scanner
	s.Abandon()
	if r.file == nil {
		return eval.RaiseAt(object.PlaceIn(r.source, uint32(s.Line), uint32(s.Column)), "SYNTAX", s.Message)
	}
	s.At = len(s.Text) // the rest of the line belongs to the broken form
	where := r.file.name + ":" + text.Decimal(int64(s.Line)) + ":" + text.Decimal(int64(s.Column))
	return eval.Raise("SYNTAX", s.Message+", at "+where, Unbound)
}
