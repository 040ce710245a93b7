package frames

import (
	"fmt"
	"maps"
	"strings"
)

// The model is section 2 of Bobrow and Wegbreit, written as plainly as it can be:
// every frame is in the heap, and a continuation point is a Go function.

// A basic frame holds the variables of a function or of a block in it.
type basic struct {
	outer     *basic
	variables map[string]int
	name      string // of a function's own
	exit      *function
}

type frame struct {
	basic        *basic
	alink, clink *extension
}

// A continuation is given its frame, so that MKFRAME can give it another.
type continuation func(f frame, value int)

type extension struct {
	frame
	next continuation
}

type descriptor struct {
	to       *extension
	released bool
}

type function struct {
	name, parameter string
	body            form
}

type funarg struct {
	*function
	access *extension
}

type model struct {
	globals     map[string]int
	descriptors map[string]*descriptor
	funargs     map[string]funarg
	steps       int
	output      strings.Builder
}

// A form is Lisp text and its meaning.
type form struct {
	text string
	run  func(m *model, f frame, k continuation)
}

func (b *basic) root() *basic {
	for b.outer != nil {
		b = b.outer
	}
	return b
}

func (b *basic) copy() *basic {
	if b == nil {
		return nil
	}
	return &basic{outer: b.outer.copy(), variables: maps.Clone(b.variables), name: b.name, exit: b.exit}
}

func (m *model) print(v any) { fmt.Fprintln(&m.output, v) }

// home returns the variables among which a name is bound.
func (m *model) home(f frame, name string) map[string]int {
	for e := (&extension{frame: f}); e != nil; e = e.alink {
		for b := e.basic; b != nil; b = b.outer {
			if _, ok := b.variables[name]; ok {
				return b.variables
			}
		}
	}
	return m.globals
}

func (m *model) call(fn *function, argument int, alink, clink *extension) {
	b := &basic{name: fn.name, variables: map[string]int{fn.parameter: argument}}
	fn.body.run(m, frame{b, alink, clink}, m.leave)
}

func (m *model) leave(f frame, v int) {
	m.exit(f, v, func(v int) {
		if f.clink != nil {
			f.clink.next(f.clink.frame, v)
		}
	})
}

// exit passes a frame's value through its exit function.
func (m *model) exit(f frame, v int, then func(int)) {
	fn := f.basic.root().exit
	if fn == nil {
		then(v)
		return
	}
	m.call(fn, v, f.alink, &extension{next: func(_ frame, v int) { then(v) }})
}

// returnFrom leaves each frame down to the target's.
func (m *model) returnFrom(e, target *extension, v int) {
	if e == target {
		m.leave(e.frame, v)
		return
	}
	m.exit(e.frame, v, func(v int) { m.returnFrom(e.clink, target, v) })
}

// A position is Lisp text, and how a primitive called from here finds it.
type position struct {
	text string
	find func(m *model, primitive string, here *extension) *extension
}

// The programs' handlers put position 1 in place of one that does not exist.
func along(name string, n int) func(*model, string, *extension) *extension {
	return func(m *model, primitive string, here *extension) *extension {
		if n == 0 {
			return &extension{frame{&basic{name: primitive}, here, here}, m.leave}
		}
		left := max(n, -n)
		for e := here; e != nil; {
			if name == "" || e.basic.root().name == name {
				if left--; left == 0 {
					return e
				}
			}
			if n > 0 {
				e = e.clink
			} else {
				e = e.alink
			}
		}
		return here
	}
}

func described(name string, releases bool) func(*model, string, *extension) *extension {
	return func(m *model, _ string, here *extension) *extension {
		d := m.descriptors[name]
		if d.released {
			return here
		}
		d.released = releases
		return d.to
	}
}
