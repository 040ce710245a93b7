package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// An expander turns one function's forms into nodes. It never raises an error:
// a bad form becomes a node that raises one when it is reached.
type expander struct {
	function    *Function
	outer       *expander // of the function whose text holds this one
	root, scope *Scope
	position    uint32
	size        int32
	// A trial expands a function before its first call, so it gives up on
	// anything that a program could notice.
	trial, gaveUp bool
}

// expandFunction gives f a body, unless a trial gives up.
func expandFunction(f *Function, trial bool) {
	if f.packedAt != 0 {
		f.unpack()
		return
	}
	e := &expander{function: f, trial: trial}
	e.lambda()
	if !e.gaveUp && !f.is(lispcode.Library|lispcode.Inner) && f.name != symLambda && guest.Is[*Symbol](f.name) &&
		SymbolOf(f.name).definitions > 0 {
		expanded = guest.Cons(guest.Box(f), expanded)
	}
}

func (e *expander) lambda() {
	f := e.function
	e.root = newScope(f, nil)
	e.scope = e.root
	e.moveTo(caddr(f.definition))
	e.moveTo(f.definition)
	f.position = e.position
	var body *Node
	if bad := e.parameters(cadr(f.definition)); bad != Unbound {
		body = e.fault("not a parameter", bad)
	} else {
		body = e.sequence(cddr(f.definition))
	}
	if !e.gaveUp {
		f.scope, f.body, f.size = e.root, body, e.size
	}
}

// parameters declares them, and returns any that is not a variable, or Unbound.
func (e *expander) parameters(list Value) Value {
	f := e.function
	f.required = 0
	if guest.Is[*Symbol](list) && !f.is(lispcode.Nlambda) {
		f.flags |= lispcode.Nospread
		e.root.add(SymbolOf(list), 0)
		e.root.add(argumentsName(list), 0)
		return Unbound
	}
	for ; list.IsPair(); list = list.Cdr() {
		guest.Poll()
		switch name := list.Car(); {
		case name == symOptional:
		case name == symRest && cddr(list) == Nil:
			return e.restParameter(cadr(list))
		case !guest.Is[*Symbol](name):
			return name
		default:
			e.root.add(SymbolOf(name), 0)
			f.required = e.root.count
		}
	}
	if list == Nil {
		return Unbound
	}
	return e.restParameter(list)
}

func (e *expander) restParameter(name Value) Value {
	if !guest.Is[*Symbol](name) {
		return name
	}
	e.function.flags |= lispcode.Rest
	e.root.add(SymbolOf(name), 0)
	return Unbound
}

// argumentsName names the variable that holds a nospread function's arguments.
func argumentsName(count Value) *Symbol { return intern(SymbolOf(count).Name + " arguments") }

// moveTo takes the position of a form, if it has one in this function's source.
func (e *expander) moveTo(form Value) {
	if p := placeOf(form); p != 0 {
		if e.function.source == nil {
			e.function.source = p.source()
		}
		if p.source() == e.function.source {
			e.position = uint32(p)
		}
	}
}

func (e *expander) node(kind uint8, first *Node) *Node {
	if e.size <= maxFunctionSize {
		e.size += 1 + e.crowding() + waiting(kind, first)
	}
	return &Node{kind: kind, position: e.position, first: first}
}

// crowding is what a node costs to compile beyond the usual: each variable is
// saved at every site, and many labels make loops that have many entries.
func (e *expander) crowding() int32 {
	variables, labels := int32(0), int32(0)
	for s := e.scope; s != nil; s = s.parent {
		variables += s.count
		if s.labels.IsPair() {
			labels += guest.As[*Node](s.labels.Car()).index
		}
	}
	return variables/16 + labels/64
}

// waiting is the like cost of a call's operands, each of which is saved while the later ones are evaluated.
func waiting(kind uint8, operands *Node) int32 {
	if kind != lispcode.Call && kind != lispcode.Known && kind != lispcode.Apply {
		return 0
	}
	cost, saved := int32(0), int32(0)
	for ; operands != nil && cost <= maxFunctionSize; operands = operands.next {
		if operands.kind != lispcode.Const {
			cost += saved / 16
			saved++
		}
	}
	return cost
}

func (e *expander) constant(v Value) *Node {
	n := e.node(lispcode.Const, nil)
	n.value = v
	if v.IsFloat() {
		hints |= lispcode.Floats
	}
	return n
}

// row puts a node before others.
func row(first, rest *Node) *Node {
	first.next = rest
	return first
}

// primitive calls one of the engine's own built-ins.
func (e *expander) primitive(name string, operands *Node) *Node {
	n := e.node(lispcode.Builtin, operands)
	n.function = findSymbol(name).library
	return n
}

func (e *expander) fault(message string, culprit Value) *Node {
	return e.primitive("%SYNTAX-ERROR", row(e.constant(NewString(message)), e.constant(culprit)))
}

func (e *expander) giveUp() *Node {
	for x := e; x != nil; x = x.outer {
		x.gaveUp = true
	}
	return e.constant(Nil)
}

func isKeyword(symbol Value) bool {
	name := SymbolOf(symbol).Name
	return len(name) > 1 && name[0] == ':'
}

func (e *expander) form(form Value) *Node {
	if form.IsPair() {
		outer := e.position
		e.moveTo(form)
		n := e.compound(form, e.function.is(lispcode.Library))
		e.position = outer
		return n
	}
	if !guest.Is[*Symbol](form) {
		return e.constant(form)
	}
	v := e.resolve(SymbolOf(form))
	if v == nil && isKeyword(form) {
		return e.constant(form)
	}
	n := e.node(lispcode.Local, nil)
	if n.variable, n.value = v, form; v == nil {
		n.kind = lispcode.Free
	}
	return n
}

// resolve returns the variable that a name stands for in the text, or nil if it is free.
func (e *expander) resolve(symbol *Symbol) *Variable {
	for s := e.scope; s != nil; s = s.parent {
		if v := s.find(symbol); v != nil {
			return v
		}
	}
	if e.outer == nil {
		return nil
	}
	lender := e.outer.resolve(symbol)
	if lender != nil {
		lender.flags |= lispcode.Captured
	} else if !e.function.is(lispcode.Captures) || isKeyword(guest.Box(symbol)) {
		return nil
	}
	v := e.root.add(symbol, lispcode.Borrowed)
	if v.lender = lender; lender == nil || lender.flags&lispcode.Loose != 0 {
		v.flags |= lispcode.Loose
	}
	return v
}

// operands expands a list of forms into a row. No funarg is built for the first
// few of them, whose receiver does not keep a function.
func (e *expander) operands(forms Value, passedDown int32) *Node {
	var first, last *Node
	for ; forms.IsPair(); forms = forms.Cdr() {
		var n *Node
		if passedDown--; passedDown >= 0 {
			n = e.passedDown(forms.Car())
		} else {
			n = e.form(forms.Car())
		}
		if last == nil {
			first = n
		} else {
			last.next = n
		}
		last = n
	}
	return first
}

func (e *expander) sequence(forms Value) *Node {
	switch first := e.operands(forms, 0); {
	case first == nil:
		return e.constant(Nil)
	case first.next == nil:
		return first
	default:
		return e.node(lispcode.Seq, first)
	}
}
