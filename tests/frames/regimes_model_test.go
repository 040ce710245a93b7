package frames

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// This model is "Control state" in docs/lisp-control.md: generators, choice points,
// contexts, errors and processes together. A continuation is a Go function, and a
// context is a copy of every variable.

type variable struct{ name string }

// A world is a context.
type world struct {
	values   map[*variable]any
	owns     map[*variable]bool // the rest it borrows from whichever context it is entered from
	borrowed map[*variable]any
}

type guardKind int

const (
	errorset guardKind = iota
	catch
	protect
	incontext
	generatorBase
)

// A guard is a form under way. A chain of them stands for a chain of frames.
type guard struct {
	kind    guardKind
	next    *guard // for a generator's base, its consumer's
	tag     int
	serial  int       // of the latest choice point when it was entered
	leave   func(int) // of an ERRORSET or a CATCH
	cleanup func()    // it only prints
	context *world
	owner   *producer // of a base
}

type choice struct {
	older   *choice
	serial  int
	guard   *guard
	trail   *undo
	options []int
	next    func(int)
}

type undo struct {
	older    *undo
	boundary *guard // the INCONTEXT or generator's base that says in which context it is done
	do       func(at *guard, u *undo)
	switched bool // it undoes an ESWITCH
}

// A search is the choice points and trail of a process or a generator.
type search struct {
	choices *choice
	trail   *undo
}

type producer struct {
	search
	base     *guard
	place    *variable // holds a *place
	consumer func(int)
	task     *task // that last continued it
}

type place struct {
	search
	guard *guard
	next  func() // nil while it runs
	ended bool
}

type task struct {
	search
	own     *world
	guard   *guard
	next    func()
	done    bool
	failed  bool
	value   int
	joiners []*task
}

type machine struct {
	current  *world
	task     *task
	runnable []*task
	serial   int
	steps    int
	output   strings.Builder
}

func (m *machine) print(v int) { fmt.Fprintln(&m.output, v) }

func (m *machine) bind(name string, value any) *variable {
	v := &variable{name}
	m.current.values[v], m.current.owns[v] = value, true
	return v
}

// claim makes the current context's own each borrowed variable that it has changed.
func (m *machine) claim() {
	for v, value := range m.current.borrowed {
		if m.current.values[v] != value {
			m.current.owns[v] = true
		}
	}
}

func (m *machine) enter(c *world) {
	if c == m.current {
		return
	}
	m.claim()
	c.borrowed = map[*variable]any{}
	for v, value := range m.current.values {
		if !c.owns[v] {
			c.values[v], c.borrowed[v] = value, value
		}
	}
	m.current = c
}

func (m *machine) newContext(from *world) *world {
	m.claim()
	c := &world{values: maps.Clone(from.values), owns: maps.Clone(from.owns)}
	if from == m.current {
		for v := range c.values {
			c.owns[v] = true
		}
	}
	return c
}

// contextAt gives the variable that says which context code under g runs in.
func (m *machine) contextAt(g *guard) **world {
	for ; g != nil; g = g.next {
		if g.kind == incontext {
			return &g.context
		}
	}
	return &m.task.own
}

// arrive goes on under g.
func (m *machine) arrive(g *guard) { m.enter(*m.contextAt(g)) }

func boundary(g *guard) *guard {
	for g != nil && g.kind != incontext && g.kind != generatorBase {
		g = g.next
	}
	return g
}

// searchAt returns the search in which code under g makes choice points, and its generator if it is one's.
func (m *machine) searchAt(g *guard) (*search, *producer) {
	for ; g != nil; g = g.next {
		if g.kind == generatorBase {
			return &g.owner.search, g.owner
		}
	}
	return &m.task.search, nil
}

// backtracker is searchAt for the first search, from g outward, that has a choice point. It also lists the generators passed.
func (m *machine) backtracker(g *guard) (s *search, passed []*producer) {
	for {
		s, gen := m.searchAt(g)
		if s.choices != nil {
			return s, passed
		}
		if gen == nil {
			return nil, passed
		}
		g, passed = gen.base.next, append(passed, gen)
	}
}

func (m *machine) choose(g *guard, options []int, next func(int)) {
	s, _ := m.searchAt(g)
	m.serial++
	s.choices = &choice{s.choices, m.serial, g, s.trail, options[1:], next}
	next(options[0])
}

func (m *machine) onFailure(g *guard, u undo) {
	s, passed := m.backtracker(g)
	for _, gen := range passed {
		if u.boundary == gen.base {
			u.boundary = boundary(gen.base.next)
		}
	}
	if s != nil {
		u.older, s.trail = s.trail, &u
	}
}

func (m *machine) cut(g *guard, serial int) {
	s, gen := m.searchAt(g)
	for s.choices != nil && s.choices.serial > serial {
		s.choices = s.choices.older
	}
	if s.choices != nil {
		return
	}
	var trail []undo
	for ; s.trail != nil; s.trail = s.trail.older {
		trail = append(trail, *s.trail)
	}
	for _, u := range slices.Backward(trail) {
		if gen != nil {
			m.onFailure(gen.base, u)
		}
	}
}

func (m *machine) fail(g *guard) {
	s, passed := m.backtracker(g)
	if s == nil {
		m.raise(g)
		return
	}
	c := s.choices
	for p := g; len(c.options) > 0 && p != nil && (p.kind != generatorBase || &p.owner.search != s); p = p.next {
		if within, _ := m.searchAt(p); p.kind == protect && (p.serial >= c.serial || within != s) {
			m.arrive(p.next)
			p.cleanup()
			m.fail(p.next)
			return
		}
	}
	for s.trail != c.trail {
		u := s.trail
		s.trail = u.older
		u.do(g, u)
	}
	if len(c.options) == 0 {
		s.choices = c.older
		m.fail(g)
		return
	}
	s.choices = &choice{c.older, c.serial, c.guard, c.trail, c.options[1:], c.next}
	m.arrive(c.guard)
	for _, gen := range passed {
		if m.current.values[gen.place].(*place).next == nil {
			m.current.values[gen.place] = &place{ended: true}
		}
	}
	c.next(c.options[0])
}

// unwind runs the cleanups from g down to another guard.
func (m *machine) unwind(g, to *guard) {
	for ; g != to; g = g.next {
		if g.kind == protect {
			m.arrive(g.next)
			g.cleanup()
		}
	}
}

// escape leaves for the nearest catcher of a kind and tag, and reports whether there was one.
func (m *machine) escape(g *guard, kind guardKind, tag, value int) bool {
	for c := g; c != nil; c = c.next {
		if c.kind == kind && c.tag == tag {
			m.cut(c, c.serial)
			m.unwind(g, c)
			m.arrive(c.next)
			c.leave(value)
			return true
		}
	}
	return false
}

func (m *machine) raise(g *guard) {
	if !m.escape(g, errorset, 0, caught) {
		m.unwind(g, nil)
		m.arrive(nil)
		m.task.failed = true
		m.finish(0)
	}
}

// What the programs use in place of the results that are not numbers.
const (
	caught = -1
	spent  = -2
)

func (m *machine) newGenerator(body func(g *guard, next func(int))) *producer {
	gen := new(producer)
	gen.base = &guard{kind: generatorBase, owner: gen}
	var end func(int)
	end = func(int) {
		m.cut(gen.base, 0)
		m.produce(gen, gen.base, spent, end)
	}
	gen.place = m.bind("a generator", &place{guard: gen.base, next: func() { body(gen.base, end) }})
	return gen
}

func (m *machine) isRunning(gen *producer, here *guard) bool {
	if gen.task != nil && gen.task != m.task {
		here = gen.task.guard
	}
	for ; here != nil; here = here.next {
		if here == gen.base {
			return true
		}
	}
	return false
}

func (m *machine) generate(gen *producer, g *guard, next func(int)) {
	at := m.current.values[gen.place].(*place)
	switch {
	case m.isRunning(gen, g) || at.next == nil && !at.ended:
		m.raise(g)
	case at.ended:
		next(spent)
	default:
		gen.search, gen.base.next, gen.consumer, gen.task = at.search, g, next, m.task
		m.current.values[gen.place] = new(place)
		m.arrive(at.guard)
		at.next()
	}
}

func (m *machine) produce(gen *producer, g *guard, value int, next func(int)) {
	m.arrive(gen.base.next)
	m.current.values[gen.place] = &place{search: gen.search, guard: g, next: func() { next(0) }}
	gen.consumer(value)
}

func (m *machine) spawn(body func()) *task {
	t := &task{own: m.current, next: body}
	m.runnable = append(m.runnable, t)
	return t
}

// wait has the running task go on under g when it next runs, and runs another.
func (m *machine) wait(g *guard, next func()) {
	m.task.guard, m.task.next = g, next
	if len(m.runnable) > 0 {
		m.task, m.runnable = m.runnable[0], m.runnable[1:]
		m.arrive(m.task.guard)
		m.task.next()
	}
}

func (m *machine) finish(value int) {
	m.task.done, m.task.value = true, value
	m.runnable = append(m.runnable, m.task.joiners...)
	m.wait(nil, nil)
}

func (m *machine) join(t *task, g *guard, next func(int)) {
	switch {
	case !t.done:
		t.joiners = append(t.joiners, m.task)
		m.wait(g, func() { m.join(t, g, next) })
	case t.failed:
		m.raise(g)
	default:
		next(t.value)
	}
}
