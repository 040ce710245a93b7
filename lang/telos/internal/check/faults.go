package check

import (
	"fmt"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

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

// maxErrors is how many faults in one program are worth reading.
const maxErrors = 100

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

// spell gives a short text for x, for messages.
func spell(x syntax.Node) string {
	switch x := x.(type) {
	case *syntax.Name:
		return x.Text
	case *syntax.Qualified:
		return spell(x.X) + "$" + x.Name.Text
	case *syntax.Select:
		return x.Name.Text
	case *syntax.Index:
		return spell(x.X) + "[…]"
	case *syntax.Deref:
		return spell(x.X) + "->"
	case *syntax.Call:
		return spell(x.X) + "(…)"
	}
	return "this expression"
}

func article(k types.RoutineKind) string {
	if k == types.Overseer {
		return "an overseer"
	}
	return "a " + k.String()
}
