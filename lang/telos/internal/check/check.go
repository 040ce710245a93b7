// Package check applies the rules of TELOS to source files and builds the
// program's tree.
//
// It makes one pass over the text. A fault abandons the statement or
// declaration that holds it (see fail and try), and a name whose declaration
// was abandoned draws no further errors. What needs the whole program is put
// off with later.
package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Options choose the language and how much of a program must be present.
type Options struct {
	// Strict accepts only the language of the thesis.
	Strict bool
	// Partial lets the main program be absent, and with it any bodies. Files
	// then returns no program.
	Partial bool
}

// maxErrors is how many faults in one program are worth reading.
const maxErrors = 100

// Files parses and checks the modules of one program. An error is a source.Errors.
func Files(files []*source.File, options Options) (*tree.Program, error) {
	var modules []*syntax.Module
	var faults source.Errors
	sound := true
	for _, f := range files {
		r := syntax.Parse(f, options.Strict)
		modules, faults, sound = append(modules, r.Modules...), append(faults, r.Errors...), sound && r.Sound
	}
	if !sound {
		return nil, summarised(faults)
	}
	// A pointer's target carries its bounds only if something sizes it, which
	// may come to light after the pointer is used. Then the check starts again.
	sized := map[syntax.Node]bool{}
	for {
		known := len(sized)
		c := newChecker(options, sized)
		c.unparsed = len(faults) > 0
		c.run(modules)
		if len(sized) > known {
			continue
		}
		if faults = append(faults, c.faults...); len(faults) == 0 {
			return c.result(), nil
		}
		slices.SortStableFunc(faults, func(a, b *source.Error) int {
			return cmp.Or(slices.Index(files, a.Pos.File)-slices.Index(files, b.Pos.File), a.Pos.Offset-b.Pos.Offset)
		})
		return nil, summarised(faults)
	}
}

// summarised cuts a long list of faults short if they show the source to be in another dialect.
func summarised(faults source.Errors) source.Errors {
	const few = 3
	foreign := slices.DeleteFunc(slices.Clone(faults), func(e *source.Error) bool { return !strings.Contains(e.Message, "Turbo Pascal") })
	if len(foreign) <= few {
		return faults
	}
	rest := foreign[few].Pos
	foreign = foreign[:few]
	foreign.Add(rest, "this program is Turbo Pascal, not ISO 7185 Pascal or TELOS; %s not shown", plural(len(faults)-few, "more error"))
	return foreign
}

// A where is everything that depends on the place being checked. It is saved
// and restored by assignment.
type where struct {
	scope    *scope
	routine  *routine
	capsule  *instance // the innermost around this place, or nil
	abstract bool      // in a capsule whose types are formal: nothing is kept
	region   *region
	loops    *chain[*variable] // control variables
	narrowed *chain[narrowing]
	pinned   *chain[pin]
	private  bool // in a routine module
	indexing bool // in a matchroutine's index part
}

// A chain is an immutable list, innermost first.
type chain[T any] struct {
	item T
	next *chain[T]
}

func (l *chain[T]) with(item T) *chain[T] { return &chain[T]{item, l} }

type checker struct {
	Options
	where
	typeFacts
	capsuleFacts
	eventFacts

	program    *tree.Program
	main       *routine
	unlisted   map[*tree.Var]bool // input or output, if the heading should have named it
	faults     source.Errors
	reported   map[source.Pos]bool
	unparsed   bool // the parser lost statements
	losses     int  // statements and declarations abandoned
	clock      int  // orders declarations and statements
	backingOut bool
	deferred   []func()
}

func newChecker(options Options, sized map[syntax.Node]bool) *checker {
	c := &checker{
		Options: options, typeFacts: newTypeFacts(sized), capsuleFacts: newCapsuleFacts(), eventFacts: newEventFacts(),
		program: &tree.Program{}, unlisted: map[*tree.Var]bool{}, reported: map[source.Pos]bool{},
	}
	c.main = &routine{Routine: &tree.Routine{Form: &types.Form{}}}
	c.routine, c.traits = c.main, c.newTraits()
	c.predeclare()
	return c
}

func (c *checker) run(modules []*syntax.Module) {
	defer func() {
		if r := recover(); r != nil && r != (giveUp{}) {
			panic(r)
		}
	}()
	c.modules(modules)
	c.buildInstances()
	for len(c.deferred) > 0 { // one may defer another
		next := c.deferred[0]
		c.deferred = c.deferred[1:]
		c.try(next)
	}
}

func (c *checker) result() *tree.Program {
	if c.program.Main == nil {
		return nil
	}
	return c.program
}

func (c *checker) tick() int {
	c.clock++
	return c.clock
}

// giveUp is the panic that stops the check.
type giveUp struct{}

// backOut gives the panic that reaches the nearest try. Only that is recovered
// there, since to panic again at each level would take quadratic time.
func (c *checker) backOut() error {
	c.backingOut = true
	return c.faults
}

// report records a fault. A place has one at most, however many instances of
// a capsule meet it.
func (c *checker) report(at source.Pos, format string, args ...any) {
	if c.reported[at] {
		return
	}
	c.reported[at] = true
	if len(c.faults) == maxErrors {
		c.faults.Add(at, "too many errors; the rest of the program is not checked")
		panic(giveUp{})
	}
	c.faults.Add(at, format, args...)
}

// fail reports a fault and abandons the work in hand.
func (c *checker) fail(at source.Pos, format string, args ...any) {
	c.report(at, format, args...)
	panic(c.backOut())
}

// convenience reports something that only the lenient language allows.
func (c *checker) convenience(at source.Pos, format string, args ...any) {
	if c.Strict {
		c.report(at, "under --strict, %s", fmt.Sprintf(format, args...))
	}
}

// try runs check, restores the place, and reports whether check came to its end.
func (c *checker) try(check func()) (ok bool) {
	defer func(saved where) {
		c.where = saved
		if c.backingOut {
			_ = recover()
			c.backingOut = false
			c.losses++
		}
	}(c.where)
	check()
	return true
}

// intactSince reports whether nothing was lost after losses had the given
// value. Only then does a statement's absence prove anything.
func (c *checker) intactSince(losses int) bool { return !c.unparsed && c.losses == losses }

// restore goes back to a saved place: defer c.restore(c.where).
func (c *checker) restore(saved where) { c.where = saved }

// later runs check, in the present place, once the whole program is known.
func (c *checker) later(check func()) {
	saved := c.where
	c.deferred = append(c.deferred, func() {
		c.where = saved
		check()
	})
}

// place describes where something earlier stands, for a message about at.
func place(earlier, at source.Pos) string {
	line, _ := earlier.LineColumn()
	if earlier.File != nil && earlier.File != at.File {
		return fmt.Sprintf("on line %d of %s", line, earlier.File.Name)
	}
	return fmt.Sprintf("on line %d", line)
}

func plural(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
