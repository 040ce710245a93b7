package frames

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
)

// Random programs for the model in regimes_model_test.go. Every form gives a number.

const regimesPreamble = `(SETQUANTUM 1000000000)
(DE CALL (FN) (FUNCALL FN))
(DE NEXT (G) (LET ((V (GENERATE G))) (IF (NUMBERP V) V -2)))
(DE CAUGHT (RESULT) (IF RESULT (CAR RESULT) -1))
(DE TOTAL (VALUES) (APPLY 'PLUS VALUES))
(SETQ GLOBAL 0)
`

// A scope has what the names in a form's text stand for: variables, contexts and generators.
type scope map[string]any

func (s scope) with(name string, value any) scope {
	s = maps.Clone(s)
	s[name] = value
	return s
}

// ownGenerator is the name, in a scope, of the generator that PRODUCE reaches.
const ownGenerator = "%GENERATOR"

// A regime is Lisp text and its meaning.
type regime struct {
	text string
	run  func(m *machine, s scope, g *guard, next func(int))
}

// names are those that a form may use.
type names struct {
	variables, contexts, generators []string
	inGenerator                     bool
}

type author struct {
	*rand.Rand
	count int
}

func (a *author) number() int {
	a.count++
	return a.count
}

func (a *author) name(prefix string, among *[]string) string {
	name := fmt.Sprint(prefix, a.number())
	*among = append(slices.Clip(*among), name)
	return name
}

func (a *author) oneOf(names []string) string { return names[a.IntN(len(names))] }

type tooLong struct{}

// maxSteps bounds a program's work, which FAIL can make exponential.
const maxSteps = 3000

func (a *author) form(n names, depth int) regime {
	var r regime
	if depth == 0 || a.IntN(5) == 0 {
		r = a.simple(n)
	} else {
		r = a.compound(n, depth-1)
	}
	return regime{r.text, func(m *machine, s scope, g *guard, next func(int)) {
		if m.steps++; m.steps > maxSteps {
			panic(tooLong{})
		}
		r.run(m, s, g, next)
	}}
}

// sequence prints the value of each of a few forms, and gives the last.
func (a *author) sequence(n names, depth int) regime {
	first := a.form(n, depth)
	var rest regime
	if a.IntN(5) < 3 {
		rest = a.sequence(n, a.IntN(depth+1))
	}
	return regime{fmt.Sprintf("(PRINT %s) %s", first.text, rest.text), func(m *machine, s scope, g *guard, next func(int)) {
		first.run(m, s, g, func(v int) {
			if m.print(v); rest.run == nil {
				next(v)
			} else {
				rest.run(m, s, g, next)
			}
		})
	}}
}

func (a *author) simple(n names) regime {
	name, value := a.oneOf(n.variables), a.number()
	switch kind := a.IntN(24); {
	case kind < 2:
		return regime{fmt.Sprintf("(SETQ %s %d)", name, value), func(m *machine, s scope, _ *guard, next func(int)) {
			m.current.values[s[name].(*variable)] = value
			next(value)
		}}
	case kind < 4:
		return regime{fmt.Sprintf("(/SETQ %s %d)", name, value), func(m *machine, s scope, g *guard, next func(int)) {
			v := s[name].(*variable)
			old := m.current.values[v]
			m.onFailure(g, undo{boundary: boundary(g), do: func(at *guard, u *undo) {
				m.arrive(u.boundary)
				m.current.values[v] = old
				m.arrive(at)
			}})
			m.current.values[v] = value
			next(value)
		}}
	case kind < 7:
		return regime{fmt.Sprintf("(SELECT '(%d %d))", value, -value), func(m *machine, _ scope, g *guard, next func(int)) {
			m.choose(g, []int{value, -value}, next)
		}}
	case kind == 7:
		return regime{"(FAIL)", func(m *machine, _ scope, g *guard, _ func(int)) { m.fail(g) }}
	case kind == 8 && a.IntN(2) == 0:
		return regime{"(ERROR 'OOPS)", func(m *machine, _ scope, g *guard, _ func(int)) { m.raise(g) }}
	case kind == 8:
		tag := a.IntN(2)
		return regime{fmt.Sprintf("(THROW %d %d)", tag, value), func(m *machine, _ scope, g *guard, _ func(int)) {
			if !m.escape(g, catch, tag, value) {
				m.raise(g)
			}
		}}
	case kind == 9:
		return regime{"(OR (YIELD) 0)", func(m *machine, _ scope, g *guard, next func(int)) {
			m.runnable = append(m.runnable, m.task)
			m.wait(g, func() { next(0) })
		}}
	case kind == 10 && len(n.contexts) > 0 && !n.inGenerator:
		return eswitch(a.oneOf(n.contexts))
	case kind < 15 && n.inGenerator:
		return regime{fmt.Sprintf("(OR (PRODUCE %s) 0)", name), func(m *machine, s scope, g *guard, next func(int)) {
			m.produce(s[ownGenerator].(*producer), g, m.current.values[s[name].(*variable)].(int), next)
		}}
	case kind < 20 && len(n.generators) > 0:
		handle := a.oneOf(n.generators)
		return regime{fmt.Sprintf("(NEXT %s)", handle), func(m *machine, s scope, g *guard, next func(int)) {
			m.generate(s[handle].(*producer), g, next)
		}}
	}
	return regime{name, func(m *machine, s scope, _ *guard, next func(int)) { next(m.current.values[s[name].(*variable)].(int)) }}
}

func eswitch(name string) regime {
	return regime{fmt.Sprintf("(ESWITCH 0 1 1 %s %[1]s)", name), func(m *machine, s scope, g *guard, next func(int)) {
		c, holder := s[name].(*world), boundary(g)
		if old := *m.contextAt(holder); old != c {
			*m.contextAt(holder) = c
			// Of several switches in a row, FAIL goes back to before the first in one step.
			if b, _ := m.backtracker(g); b != nil && (b.trail == b.choices.trail || !b.trail.switched || b.trail.boundary != holder) {
				m.onFailure(g, undo{boundary: holder, switched: true, do: func(at *guard, _ *undo) {
					*m.contextAt(holder) = old
					m.arrive(at)
				}})
			}
		}
		m.arrive(g)
		next(0)
	}}
}

func (a *author) compound(n names, depth int) regime {
	switch kind := a.IntN(20); {
	case kind < 2:
		name, value := a.name("V", &n.variables), a.number()
		return let(name, fmt.Sprint(value), a.sequence(n, depth), func(m *machine, _ scope) any { return m.bind(name, value) })
	case kind < 4:
		from := ""
		if len(n.contexts) > 0 && a.IntN(3) == 0 {
			from = a.oneOf(n.contexts)
		}
		name := a.name("C", &n.contexts)
		return let(name, "(NEWCONTEXT "+from+")", a.sequence(n, depth), func(m *machine, s scope) any {
			if from == "" {
				return m.newContext(m.current)
			}
			return m.newContext(s[from].(*world))
		})
	case kind < 8:
		inner := n
		inner.inGenerator = true
		body := a.sequence(inner, depth)
		name := a.name("G", &n.generators)
		return let(name, "(GENERATOR (PROGN "+body.text+"))", a.sequence(n, depth), func(m *machine, s scope) any {
			return m.newGenerator(func(g *guard, next func(int)) { body.run(m, s.with(ownGenerator, g.owner), g, next) })
		})
	case kind < 11 && len(n.contexts) > 0:
		name := a.oneOf(n.contexts)
		return guarded("(INCONTEXT "+name+" %s)", a.sequence(n, depth), func(s scope) guard {
			return guard{kind: incontext, context: s[name].(*world)}
		})
	case kind < 13:
		return guarded("(CAUGHT (NLSETQ (PROGN %s)))", a.sequence(n, depth), func(scope) guard { return guard{kind: errorset} })
	case kind == 13:
		tag := a.IntN(2)
		return guarded(fmt.Sprint("(CATCH ", tag, " %s)"), a.sequence(n, depth), func(scope) guard { return guard{kind: catch, tag: tag} })
	case kind == 14:
		return a.unwindProtect(n, depth)
	case kind == 15:
		body := a.sequence(n, depth)
		return regime{"(ONCE " + body.text + ")", func(m *machine, s scope, g *guard, next func(int)) {
			mark := m.serial
			body.run(m, s, g, func(v int) {
				m.cut(g, mark)
				next(v)
			})
		}}
	case kind < 18:
		return allValues(a.sequence(n, depth))
	case kind == 18:
		n.inGenerator = false
		return processes(a.sequence(n, depth), a.sequence(n, depth))
	}
	body := a.sequence(n, depth)
	return regime{"(CALL (CLOSURE (LAMBDA () " + body.text + ")))", body.run}
}

func let(name, value string, body regime, meaning func(*machine, scope) any) regime {
	return regime{fmt.Sprintf("\n(LET ((%s %s)) %s)", name, value, body.text), func(m *machine, s scope, g *guard, next func(int)) {
		body.run(m, s.with(name, meaning(m, s)), g, next)
	}}
}

func guarded(format string, body regime, kind func(scope) guard) regime {
	return regime{fmt.Sprintf(format, body.text), func(m *machine, s scope, outer *guard, next func(int)) {
		g := kind(s)
		g.next, g.serial, g.leave = outer, m.serial, next
		m.arrive(&g)
		body.run(m, s, &g, func(v int) {
			m.arrive(outer)
			next(v)
		})
	}}
}

func (a *author) unwindProtect(n names, depth int) regime {
	body, name := a.sequence(n, depth), a.oneOf(n.variables)
	text := fmt.Sprintf("(UNWIND-PROTECT (PROGN %s) (PRINT (+ 1000 %s)))", body.text, name)
	return regime{text, func(m *machine, s scope, outer *guard, next func(int)) {
		cleanup := func() { m.print(1000 + m.current.values[s[name].(*variable)].(int)) }
		body.run(m, s, &guard{kind: protect, next: outer, serial: m.serial, cleanup: cleanup}, func(v int) {
			cleanup()
			next(v)
		})
	}}
}

func allValues(body regime) regime {
	return regime{"(TOTAL (ALL-VALUES " + body.text + "))", func(m *machine, s scope, g *guard, next func(int)) {
		total, mark := 0, m.serial
		m.choose(g, []int{1, 0}, func(first int) {
			if first == 0 {
				m.cut(g, mark)
				next(total)
				return
			}
			body.run(m, s, g, func(v int) {
				total += v
				m.fail(g)
			})
		})
	}}
}

// processes runs two forms side by side, and joins both. The error of the first is
// caught. Each starts with a choice point, so that it does not fail into its maker's.
func processes(first, second regime) regime {
	const process = "(PROCESS '(IF (SELECT '(T NIL)) (PROGN %s) 0))"
	text := fmt.Sprintf("\n(LET* ((P "+process+") (Q "+process+")) (+ (CAUGHT (NLSETQ (JOIN P))) (JOIN Q)))", first.text, second.text)
	return regime{text, func(m *machine, s scope, g *guard, next func(int)) {
		start := func(body regime) *task {
			return m.spawn(func() {
				m.choose(nil, []int{1, 0}, func(first int) {
					if first == 0 {
						m.finish(0)
					} else {
						body.run(m, s, nil, m.finish)
					}
				})
			})
		}
		p, q := start(first), start(second)
		then := func(x int) { m.join(q, g, func(y int) { next(x + y) }) }
		m.join(p, &guard{kind: errorset, next: g, serial: m.serial, leave: then}, then)
	}}
}

// regimesProgram returns a program and what the model says that it prints.
func regimesProgram(seed uint64) (text, output string) {
	for attempt := uint64(0); ; attempt++ {
		a := &author{Rand: rand.New(rand.NewPCG(seed, attempt))}
		body := allValues(a.sequence(names{variables: []string{"GLOBAL"}}, 5))
		main := guarded("(CAUGHT (NLSETQ %s))", body, func(scope) guard { return guard{kind: errorset} })
		const leastOutput, mostText = 100, 4000
		if len(main.text) > mostText {
			continue
		}
		if output := runRegimes(main); len(output) >= leastOutput {
			return "(DE MAIN () " + main.text + ")\n(PRINT (MAIN))\n", output
		}
	}
}

// runRegimes gives "" for a program that takes too long.
func runRegimes(main regime) (output string) {
	defer func() {
		if fault := recover(); fault != nil && fault != (tooLong{}) {
			panic(fault)
		}
	}()
	first := &world{values: map[*variable]any{}, owns: map[*variable]bool{}}
	m := &machine{current: first, task: &task{own: first}}
	main.run(m, scope{"GLOBAL": m.bind("GLOBAL", 0)}, nil, m.print)
	return m.output.String()
}
