package check

import (
	"math"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An object is what a name stands for.
type object interface {
	// kind says what it is, for messages: "a variable".
	kind() string
}

type (
	constant struct {
		typ   types.Type
		value any
	}

	typeName struct{ typ types.Type }

	variable struct {
		*tree.Var
		mode      types.Mode
		parameter bool
		relative  bool
		object    bool       // a demon's pointer, which stands for its object too
		used      bool       // some expression names it
		shared    bool       // something other than its own routine's statements may assign it
		threat    source.Pos // where a routine within its own may assign it

		fixed           bool // it is a const parameter
		elementsChanged bool // it is a dynamic array, and some statement may change an element
	}

	// A shorthand stands for an expression: a field in a With, or a bound.
	shorthand func(at source.Pos) operand

	// broken is a name whose declaration was abandoned.
	broken struct{}
)

func (*constant) kind() string { return "a constant" }
func (*typeName) kind() string { return "a type" }
func (*variable) kind() string { return "a variable" }
func (shorthand) kind() string { return "a field or bound" }
func (broken) kind() string    { return "undeclared" }

type entry struct {
	name   *syntax.Name
	object object
	time   int
}

// maxScopes limits how deeply routines, handlers and With statements nest.
const maxScopes = 1000

type scope struct {
	parent *scope
	depth  int
	names  map[string]*entry
	order  []*entry
	until  int                     // entries made after this time are not seen
	opened func(key string) object // a With's fields, or nil
	passed map[string]source.Pos   // names that were looked for here and found outside

	lost syntax.Lost // of its block

	// supplies holds headings whose bodies belong here, and extends holds names
	// that may not be declared again here.
	supplies, extends *scope
	pending           *[]func()                  // pointers that wait for the end of the type part
	promised          map[string]*types.Form     // forms named before their routines
	headings          map[string]*syntax.Heading // of all the block's routines, from its start
}

func newScope(parent *scope) *scope {
	s := &scope{parent: parent, names: map[string]*entry{}, until: math.MaxInt}
	if parent != nil {
		s.depth = parent.depth + 1
	}
	return s
}

func (c *checker) openScope(at source.Pos) {
	if c.scope = newScope(c.scope); c.scope.depth > maxScopes {
		c.fail(at, "routines, handlers and with statements are nested too deeply here: the limit is %d", maxScopes)
	}
}

// asOf returns the scope as it stands at the given time.
func (s *scope) asOf(time int) *scope {
	if s == nil {
		return nil
	}
	return &scope{parent: s.parent.asOf(time), depth: s.depth, names: s.names, opened: s.opened, lost: s.lost, until: min(s.until, time)}
}

func (c *checker) declare(name *syntax.Name, o object) *entry {
	c.spend(name.Pos())
	s := c.scope
	e := &entry{name, o, c.tick()}
	c.names.declared(e)
	if old := s.names[name.Key]; old != nil && old.name != nil {
		c.report(name.Pos(), "%s is already declared, %s", name.Text, place(old.name.Pos(), name.Pos()))
		return e
	}
	for base := s.extends; base != nil; base = base.extends {
		if old := base.names[name.Key]; old != nil && old.name != nil {
			c.report(name.Pos(), "%s is already declared, %s, and may not be repeated or changed here",
				name.Text, place(old.name.Pos(), name.Pos()))
		}
	}
	if use, ok := s.passed[name.Key]; ok {
		c.convenience(name.Pos(), "%s may not be declared after its use %s", name.Text, place(use, name.Pos()))
	}
	s.names[name.Key], s.order = e, append(s.order, e)
	return e
}

// declareAs declares names as what define returns, or as broken if it fails.
func (c *checker) declareAs(name *syntax.Name, define func() object) {
	var o object = broken{}
	c.try(func() { o = define() })
	c.declare(name, o)
}

// find returns what a name stands for, or nil.
func (c *checker) find(name *syntax.Name) object {
	c.spend(name.Pos())
	for s := c.scope; s != nil; s = s.parent {
		if e := s.names[name.Key]; e != nil && e.time <= s.until {
			c.names.used(name, e)
			return e.object
		}
		if s.lost[name.Key] {
			return broken{}
		}
		if s.opened != nil {
			if o := s.opened(name.Key); o != nil {
				return o
			}
		} else if _, ok := s.passed[name.Key]; c.Strict && !ok {
			if s.passed == nil {
				s.passed = map[string]source.Pos{}
			}
			s.passed[name.Key] = name.Pos()
		}
	}
	return nil
}

func (c *checker) lookup(name *syntax.Name) object {
	switch o := c.find(name).(type) {
	case nil:
		if c.mayBeLost(name) {
			break
		}
		c.scope.names[name.Key] = &entry{object: broken{}} // so that it is reported once
		if c.libraryName(name.Key) != nil {
			c.fail(name.Pos(), "%s is not declared: under --strict, there is no library", name.Text)
		}
		if lacking := lackedBy(name.Key); lacking != "" {
			c.fail(name.Pos(), "%s is not declared: Telos does not have %s", name.Text, lacking)
		}
		c.fail(name.Pos(), "%s is not declared%s", name.Text, source.Suggest(name.Text, c.visibleNames))
	case broken:
	default:
		return o
	}
	panic(c.backOut())
}

// mayBeLost reports whether a declaration that could not be parsed may have declared a name.
func (c *checker) mayBeLost(name *syntax.Name) bool {
	for s := c.scope; s != nil; s = s.parent {
		if _, ok := s.lost[name.Key]; ok {
			return true
		}
	}
	return false
}

func (c *checker) visibleNames(yield func(string) bool) {
	for name := range c.libraryNames {
		if !yield(name) {
			return
		}
	}
	for s := c.scope; s != nil; s = s.parent {
		for _, e := range s.names {
			if e.name != nil && !yield(e.name.Text) {
				return
			}
		}
	}
}

// resolve returns what x stands for if it is a name, plain or qualified; or else nil.
func (c *checker) resolve(x syntax.Node) object {
	switch x := x.(type) {
	case *syntax.Name:
		return c.lookup(x)
	case *syntax.Qualified:
		if isWatch(x) {
			if o := c.find(watchName(x)); o != nil {
				return c.lookup(watchName(x))
			}
			if !c.isCapsuleName(x.X) {
				c.fail(x.Pos(), "%s is an event only if it is declared: Signal Event %[1]s", spell(x))
			}
		}
		return c.member(x)
	}
	return nil
}

func keyOf(name string) string { return strings.ToLower(name) }
