package frames

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const (
	functionCount = 4
	stepCount     = 60 // calls, jumps and turns of loops, so that every program ends
	modulus       = 1000
)

// A generator makes one program. Its names end in its number, so that several share a machine.
type generator struct {
	*rand.Rand
	number    int
	functions []*function
	exits     []*function
	inEval    bool
}

func (g *generator) name(prefix string, choices int) string {
	return fmt.Sprintf("%s%d-%d", prefix, g.IntN(choices), g.number)
}

func (g *generator) names(prefix string, choices int) (names []string) {
	for i := range choices {
		names = append(names, fmt.Sprintf("%s%d-%d", prefix, i, g.number))
	}
	return names
}

func (g *generator) variable() string   { return g.name("V", 3) }
func (g *generator) descriptor() string { return g.name("D", 3) }
func (g *generator) funarg() string     { return g.name("G", 2) }
func (g *generator) callee() *function  { return g.functions[g.IntN(functionCount)] }

func constant(n int) form {
	return form{fmt.Sprint(n), func(_ *model, f frame, k continuation) { k(f, n) }}
}

// after runs a form and then does something with its value. The format holds its text.
func after(first form, format string, then func(m *model, f frame, k continuation, v int)) form {
	return form{strings.Replace(format, "@", first.text, 1), func(m *model, f frame, k continuation) {
		first.run(m, f, func(f frame, v int) { then(m, f, k, v) })
	}}
}

func sum(a, b form) form {
	return after(a, fmt.Sprintf("(REMAINDER (+ @ %s) %d)", b.text, modulus), func(m *model, f frame, k continuation, x int) {
		b.run(m, f, func(f frame, y int) { k(f, (x+y)%modulus) })
	})
}

func (m *model) step() bool {
	m.steps--
	return m.steps > 0
}

const stepText = "(> (SETQ STEPS (- STEPS 1)) 0)"

func counted(x form) form {
	return form{fmt.Sprintf("(IF %s %s 0)", stepText, x.text), func(m *model, f frame, k continuation) {
		if m.step() {
			x.run(m, f, k)
		} else {
			k(f, 0)
		}
	}}
}

// plain makes a form that only reads, assigns and prints variables.
func (g *generator) plain(depth int) form {
	name := g.variable()
	switch choice := g.IntN(6); {
	case choice == 0:
		return constant(g.IntN(100))
	case choice == 1 || depth <= 0:
		return form{name, func(m *model, f frame, k continuation) { k(f, m.home(f, name)[name]) }}
	case choice == 2:
		return sum(g.plain(depth-1), g.plain(depth-1))
	case choice == 3:
		return printed(g.plain(depth - 1))
	}
	return assigned(name, sum(g.plain(depth-1), constant(1+g.IntN(9))))
}

func printed(x form) form {
	return after(x, "(PRINT @)", func(m *model, f frame, k continuation, v int) {
		m.print(v)
		k(f, v)
	})
}

func assigned(name string, x form) form {
	return after(x, "(SETQ "+name+" @)", func(m *model, f frame, k continuation, v int) {
		m.home(f, name)[name] = v
		k(f, v)
	})
}

func (g *generator) any(depth int) form {
	if depth <= 0 {
		return g.plain(1)
	}
	switch g.IntN(16) {
	case 0, 1, 2, 3:
		return sum(g.any(depth-1), g.any(depth-1))
	case 4:
		return printed(g.any(depth - 1))
	case 5:
		return assigned(g.variable(), g.any(depth-1))
	case 6:
		return g.block(depth)
	case 7, 8:
		return counted(g.call(depth))
	case 9:
		return g.eval(depth)
	case 10, 11:
		return sum(g.capture(), g.any(depth-1))
	case 12, 13:
		return counted(g.enveval(depth))
	case 14:
		return g.functional(depth)
	}
	return g.rare()
}

func (g *generator) call(depth int) form {
	fn := g.callee()
	return after(g.any(depth-2), "("+fn.name+" @)", func(m *model, f frame, k continuation, v int) {
		here := &extension{f, k}
		m.call(fn, v, here, here)
	})
}

// eval makes no block, since MKFRAME does not copy those of the code that EVAL runs.
func (g *generator) eval(depth int) form {
	was := g.inEval
	g.inEval = true
	x := g.any(depth - 1)
	g.inEval = was
	return form{"(EVAL '" + x.text + ")", x.run}
}

func (g *generator) block(depth int) form {
	if g.inEval {
		return g.plain(2)
	}
	name, body, loops := g.variable(), g.any(depth-1), g.IntN(3) == 0
	format := fmt.Sprintf("(LET ((%s @)) %s)", name, body.text)
	if loops {
		format = fmt.Sprintf("(PROG ((%s @)) L %s (IF (AND %s (ODDP STEPS)) (GO L)) (RETURN %[1]s))", name, body.text, stepText)
	}
	return after(g.any(depth-2), format, func(m *model, f frame, k continuation, v int) {
		f.basic = &basic{outer: f.basic, variables: map[string]int{name: v}}
		var end continuation
		end = func(f frame, v int) {
			if loops && m.step() && m.steps%2 == 1 {
				body.run(m, f, end)
				return
			}
			if loops {
				v = f.basic.variables[name]
			}
			f.basic = f.basic.outer
			k(f, v)
		}
		body.run(m, f, end)
	})
}

func (g *generator) position() position {
	switch n := g.IntN(7) - 3; g.IntN(4) {
	case 0:
		name := g.descriptor()
		return position{name, described(name, false)}
	case 1:
		if name := g.callee().name; n != 0 {
			return position{fmt.Sprintf("'(%s %d)", name, n/2+n%2), along(name, n/2+n%2)}
		}
		fallthrough
	default:
		return position{fmt.Sprint(n), along("", n)}
	}
}

func (g *generator) accessPosition() position {
	if g.IntN(8) == 0 {
		return position{"NIL", func(*model, string, *extension) *extension { return nil }}
	}
	return g.position()
}

// capture makes a form that sets a descriptor and gives 0, or what is later returned to it.
func (g *generator) capture() form {
	name, pos := g.descriptor(), g.position()
	primitive, text := "ENVIRON", fmt.Sprintf("(ENVIRON %s)", pos.text)
	change := func(*model, *extension, *extension) {}
	switch g.IntN(4) {
	case 0:
		primitive, text = "SETENV", fmt.Sprintf("(SETENV (ENVIRON NIL) %s)", pos.text)
	case 1:
		primitive, text = "MKFRAME", fmt.Sprintf("(MKFRAME %s)", pos.text)
	case 2:
		apos, cpos, copies := g.accessPosition(), g.position(), g.IntN(2) == 0
		primitive, text = "MKFRAME", fmt.Sprintf("(MKFRAME %s %s %s)", pos.text, apos.text, cpos.text)
		if copies {
			text = fmt.Sprintf("%s %s T)", text[:len(text)-1], pos.text)
		}
		change = func(m *model, e, here *extension) {
			if e.alink, e.clink = apos.find(m, primitive, here), cpos.find(m, primitive, here); copies {
				e.basic = e.basic.copy()
			}
		}
	}
	return form{fmt.Sprintf("(KEEP %s %s)", name, text), func(m *model, f frame, k continuation) {
		here := &extension{f, k}
		e := *pos.find(m, primitive, here)
		change(m, &e, here)
		m.descriptors[name] = &descriptor{to: &e}
		k(f, 0)
	}}
}

func (g *generator) enveval(depth int) form {
	was := g.inEval
	g.inEval = false
	x := g.any(depth - 1)
	g.inEval = was
	positions := []position{g.accessPosition(), g.position()}[:min(g.IntN(5), 2)]
	if name := g.descriptor(); len(positions) == 2 && positions[0].text != name && g.IntN(6) == 0 {
		positions[1] = position{"(LIST " + name + ")", described(name, true)}
	}
	text := "(ENVEVAL '" + x.text
	for _, p := range positions {
		text += " " + p.text
	}
	return form{text + ")", func(m *model, f frame, k continuation) {
		here := &extension{f, k}
		links := []*extension{here, here}
		for i, p := range positions {
			links[i] = p.find(m, "ENVEVAL", here)
		}
		x.run(m, frame{&basic{name: "ENVEVAL"}, links[0], links[1]}, m.leave)
	}}
}

func (g *generator) functional(depth int) form {
	name := g.funarg()
	if g.IntN(2) == 0 {
		return counted(after(g.any(depth-2), "(LET ((ARGUMENT @)) (FUNCALL "+name+" ARGUMENT))", func(m *model, f frame, k continuation, v int) {
			m.call(m.funargs[name].function, v, m.funargs[name].access, &extension{f, k})
		}))
	}
	fn := g.callee()
	text := fn.name
	if g.IntN(2) == 0 {
		fn = &function{"LAMBDA", g.variable(), g.plain(3)}
		text = fmt.Sprintf("(LAMBDA (%s) %s)", fn.parameter, fn.body.text)
	}
	return form{fmt.Sprintf("(KEEP %s (FUNCTION %s))", name, text), func(m *model, f frame, k continuation) {
		m.funargs[name] = funarg{fn, &extension{f, k}}
		k(f, 0)
	}}
}

// rare makes a use of SETEXFN, GETEXFN, FRAMENM or RETFROM.
func (g *generator) rare() form {
	pos, exit, x, n := g.position(), g.exits[g.IntN(len(g.exits))], g.plain(1), 1+g.IntN(3)
	for pos.text == "0" {
		pos = g.position()
	}
	use := func(text string, do func(m *model, b *basic)) form {
		return form{"(KEEP IGNORED " + text + ")", func(m *model, f frame, k continuation) {
			do(m, pos.find(m, "", &extension{f, k}).basic.root())
			k(f, 0)
		}}
	}
	switch g.IntN(4) {
	case 0:
		return use(fmt.Sprintf("(SETEXFN %s '%s)", pos.text, exit.name), func(_ *model, b *basic) { b.exit = exit })
	case 1:
		return use(fmt.Sprintf("(SHOW (GETEXFN %s))", pos.text), func(m *model, b *basic) { m.print(b.exit != nil) })
	case 2:
		return use(fmt.Sprintf("(SHOW (FRAMENM %s) T)", pos.text), func(m *model, b *basic) { m.print(b.name) })
	}
	return counted(form{fmt.Sprintf("(RETFROM '%s %d)", x.text, n), func(m *model, f frame, k continuation) {
		here := &extension{f, k}
		target := along("", n)(m, "", here)
		x.run(m, f, func(_ frame, v int) { m.returnFrom(here, target, v) })
	}})
}

// KEEP gives 0 for the primitive's own value, and passes on a number returned in its place.
const preamble = `(SETERRORFN 'NO-FRAME '(LAMBDA (CULPRIT) 1))
(SETERRORFN 'RELEASED '(LAMBDA (CULPRIT) 1))
(DEFMACRO KEEP (NAME FORM)
  (LIST 'LET (LIST (LIST 'KEPT FORM))
        (LIST 'IF '(NUMBERP KEPT) 'KEPT (LIST 'PROGN (LIST 'SETQ NAME 'KEPT) 0))))
(DEFMACRO SHOW (FORM NAMED)
  (LIST 'LET (LIST (LIST 'SHOWN FORM))
        (LIST 'IF '(NUMBERP SHOWN) 'SHOWN
              (LIST 'PROGN (IF NAMED '(PRIN1 SHOWN) '(PRIN1 (IF SHOWN "true" "false"))) '(TERPRI)))))
`

// program returns a program's text, and what the model says that it prints.
func program(seed uint64) (text, output string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1973)), number: int(seed)}
	for _, name := range g.names("F", functionCount) {
		g.functions = append(g.functions, &function{name: name, parameter: g.variable()})
	}
	for _, name := range g.names("EXIT", 2) {
		g.exits = append(g.exits, &function{name, g.variable(), printed(g.plain(2))})
	}
	for _, fn := range g.functions {
		fn.body = sum(g.any(4), counted(g.call(3)))
	}
	m := &model{globals: map[string]int{}, descriptors: map[string]*descriptor{}, funargs: map[string]funarg{}, steps: stepCount}
	lines := []string{fmt.Sprintf("(SETQ STEPS %d)", stepCount)}
	for _, fn := range append(g.exits, g.functions...) {
		lines = append(lines, fmt.Sprintf("(DE %s (%s) %s)", fn.name, fn.parameter, fn.body.text))
	}
	for _, name := range g.names("V", 3) {
		lines = append(lines, fmt.Sprintf("(SETQ %s 0)", name))
	}
	for _, name := range g.names("D", 3) {
		lines, m.descriptors[name] = append(lines, fmt.Sprintf("(SETQ %s (RELSTK (ENVIRON NIL)))", name)), &descriptor{released: true}
	}
	for _, name := range g.names("G", 2) {
		lines = append(lines, fmt.Sprintf("(SETQ %s (LIST 'FUNARG '%s (ENVIRON NIL)))", name, g.exits[0].name))
		m.funargs[name] = funarg{function: g.exits[0]}
	}
	top := printed(sum(g.call(2), g.call(2)))
	top.run(m, frame{basic: &basic{name: "TOP-LEVEL"}}, m.leave)
	return strings.Join(append(lines, top.text, ""), "\n"), m.output.String()
}
