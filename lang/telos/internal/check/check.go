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
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Options choose the language and how much of a program must be present.
type Options struct {
	// Strict accepts only the language of the thesis.
	Strict bool
	// Budget bounds the work, which capsule instances multiply. It may be nil.
	Budget *budget.Budget
	// FreePascal reads every file in that dialect. One file that is in it has the whole program checked so.
	FreePascal bool
	// Partial lets the main program be absent, and with it any bodies. Files
	// then returns no program.
	Partial bool
	// Core is what the program will run on. Its directives declare the library.
	Core *abi.Core

	names *Names // or nil, unless the tools want them
}

// Files parses and checks the modules of one program. An error is a source.Errors.
func Files(files []*source.File, options Options) (*tree.Program, error) {
	parsed := make([]syntax.Result, len(files))
	for i, f := range files {
		parsed[i] = parse(f, options)
	}
	program, faults := parsedFiles(files, parsed, options)
	return program, faults.Err()
}

func parsedFiles(files []*source.File, parsed []syntax.Result, options Options) (*tree.Program, source.Errors) {
	var modules []*syntax.Module
	var faults source.Errors
	sound, dialects := true, map[*source.File]*syntax.Dialect{}
	for i, r := range parsed {
		dialects[files[i]] = &r.Dialect
		modules, faults, sound = append(modules, r.Modules...), append(faults, r.Errors...), sound && r.Sound
	}
	if !sound && options.names == nil {
		return nil, faults
	}
	modules = syntax.WithTests(modules)
	// A pointer's target carries its bounds only if something sizes it, which
	// may come to light after the pointer is used. Then the check starts again.
	sized := map[syntax.Node]bool{}
	for {
		known := len(sized)
		c := newChecker(options, sized)
		c.unparsed = len(faults) > 0
		c.takeDialects(files, dialects)
		c.run(modules)
		if !sound { // it was checked only for its names
			return nil, faults
		} else if len(sized) > known {
			continue
		}
		if faults = append(faults, c.faults...); len(faults) == 0 {
			return c.result(), nil
		}
		slices.SortStableFunc(faults, func(a, b *source.Error) int {
			return cmp.Or(slices.Index(files, a.Pos.File)-slices.Index(files, b.Pos.File), a.Pos.Offset-b.Pos.Offset)
		})
		return nil, faults
	}
}

func parse(f *source.File, options Options) syntax.Result {
	if options.FreePascal {
		return syntax.ParseFree(f)
	}
	return syntax.Parse(f, options.Strict)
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

	ways     *chain[*way]  // the loops and try statements around this place
	caught   *caught       // by the innermost except part, or nil
	defining *types.Record // whose definition this is, so that it may hold arrays of itself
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
	freeFacts

	program    *tree.Program
	main       *routine
	universe   *scope
	library    map[string]object  // see libraryName
	unlisted   map[*tree.Var]bool // input or output, if the heading should have named it
	faults     source.Errors
	reported   map[source.Pos]bool
	unparsed   bool // the parser lost statements or declarations
	losses     int  // statements and declarations abandoned
	clock      int  // orders declarations and statements
	backingOut bool
	deferred   []func()
}

func newChecker(options Options, sized map[syntax.Node]bool) *checker {
	c := &checker{
		Options: options, typeFacts: newTypeFacts(sized), capsuleFacts: newCapsuleFacts(), eventFacts: newEventFacts(),
		program: &tree.Program{Less: map[types.Type]*tree.Routine{}}, unlisted: map[*tree.Var]bool{}, reported: map[source.Pos]bool{},
	}
	c.freeFacts = newFreeFacts()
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

// spend counts the checking of a name, an operand or a statement, and the tree that comes of it.
func (c *checker) spend(at source.Pos) {
	const units = 2
	c.Budget.Spend(units, at)
}

func (c *checker) tick() int {
	c.clock++
	return c.clock
}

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
