package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// An expander turns one function's forms into nodes. It never raises an error:
// a bad form becomes a node that raises one when it is reached.
type expander struct {
	function    *object.Function
	outer       *expander // of the function whose text holds this one
	root, scope *object.Scope
	position    uint32
	size        int32
	unpaid      int32 // see spend
	loads       bool  // the text so far calls LOAD, which may define any name
	// A trial expands a function before its first call, so it gives up on
	// anything that a program could notice.
	trial, gaveUp bool
}

// ExpandFunction gives a body to a function that is not packed, unless a trial gives up.
func ExpandFunction(f *object.Function, trial bool) {
	e := &expander{function: f, trial: trial}
	e.lambda()
	if !e.gaveUp && !f.Is(lispcode.Library|lispcode.Inner) && f.Name != object.SymLambda && guest.Is[*object.Symbol](f.Name) &&
		object.SymbolOf(f.Name).Definitions > 0 {
		noteExpanded(f)
	}
}

func (e *expander) lambda() {
	f := e.function
	e.root = object.NewScope(f, nil)
	e.scope = e.root
	e.moveTo(object.Caddr(f.Definition))
	e.moveTo(f.Definition)
	f.Position = e.position
	var body *object.Node
	if bad := e.parameters(object.Cadr(f.Definition)); bad != Unbound {
		body = e.fault("not a parameter", bad)
	} else {
		body = e.sequence(object.Cddr(f.Definition))
	}
	if !e.gaveUp {
		meterFunction(body, e.root)
		f.Scope, f.Body, f.Size = e.root, body, e.size
	}
}

// parameters declares them, and returns any that is not a variable, or Unbound.
func (e *expander) parameters(list Value) Value {
	f := e.function
	f.Required = 0
	if guest.Is[*object.Symbol](list) && !f.Is(lispcode.Nlambda) {
		f.Flags |= lispcode.Nospread
		e.declare(e.root, object.SymbolOf(list))
		e.root.Add(argumentsName(list), 0)
		return Unbound
	}
	for ; list.IsPair(); list = list.Cdr() {
		guest.Poll()
		switch name := list.Car(); {
		case name == object.SymOptional:
		case name == object.SymRest && object.Cddr(list) == Nil:
			return e.restParameter(object.Cadr(list))
		case !guest.Is[*object.Symbol](name):
			return name
		default:
			e.declare(e.root, object.SymbolOf(name))
			f.Required = e.root.Count
		}
	}
	if list == Nil {
		return Unbound
	}
	return e.restParameter(list)
}

func (e *expander) restParameter(name Value) Value {
	if !guest.Is[*object.Symbol](name) {
		return name
	}
	e.function.Flags |= lispcode.Rest
	e.declare(e.root, object.SymbolOf(name))
	return Unbound
}

// argumentsName names the variable that holds a nospread function's arguments.
func argumentsName(count Value) *object.Symbol {
	return object.InternSymbol(object.SymbolOf(count).Name + " arguments")
}

// moveTo takes the position of a form, if it has one in this function's source.
func (e *expander) moveTo(form Value) {
	if p := object.PlaceOf(form); p != 0 {
		if e.function.Source == nil {
			e.function.Source = p.Source()
		}
		if p.Source() == e.function.Source {
			e.position = uint32(p)
		}
	}
}

func (e *expander) node(kind uint8, first *object.Node) *object.Node {
	if e.size <= object.MaxFunctionSize {
		e.size += 1 + e.crowding() + waiting(kind, first)
	}
	return &object.Node{Kind: kind, Position: e.position, First: first}
}

// crowding is what a node costs to compile beyond the usual: each variable is
// saved at every site, and many labels make loops that have many entries.
func (e *expander) crowding() int32 {
	variables, labels := int32(0), int32(0)
	for s := e.scope; s != nil; s = s.Parent {
		variables += s.Count
		if s.Labels.IsPair() {
			labels += guest.As[*object.Node](s.Labels.Car()).Index
		}
	}
	return variables/16 + labels/64
}

// waiting is the like cost of a call's operands, each of which is saved while the later ones are evaluated.
func waiting(kind uint8, operands *object.Node) int32 {
	if kind != lispcode.Call && kind != lispcode.Known && kind != lispcode.Apply {
		return 0
	}
	cost, saved := int32(0), int32(0)
	for ; operands != nil && cost <= object.MaxFunctionSize; operands = operands.Next {
		if operands.Kind != lispcode.Const {
			cost += saved / 16
			saved++
		}
	}
	return cost
}

func (e *expander) constant(v Value) *object.Node {
	n := e.node(lispcode.Const, nil)
	n.Value = v
	if v.IsFloat() {
		Hints |= lispcode.Floats
	}
	return n
}

// row puts a node before others.
func row(first, rest *object.Node) *object.Node {
	first.Next = rest
	return first
}

// primitive calls one of the engine's own built-ins.
func (e *expander) primitive(name string, operands *object.Node) *object.Node {
	n := e.node(lispcode.Builtin, operands)
	n.Function = object.FindSymbol(name).Library
	return n
}

func (e *expander) fault(message string, culprit Value) *object.Node {
	return e.primitive("%SYNTAX-ERROR", row(e.constant(data.NewString(message)), e.constant(culprit)))
}

func (e *expander) giveUp() *object.Node {
	for x := e; x != nil; x = x.outer {
		x.gaveUp = true
	}
	return e.constant(Nil)
}

func isKeyword(symbol Value) bool {
	name := object.SymbolOf(symbol).Name
	return len(name) > 1 && name[0] == ':'
}

func (e *expander) form(form Value) *object.Node {
	if form.IsPair() {
		outer := e.position
		e.moveTo(form)
		n := e.compound(form, e.function.Is(lispcode.Library))
		e.position = outer
		return n
	}
	if !guest.Is[*object.Symbol](form) {
		return e.constant(form)
	}
	v := e.resolve(object.SymbolOf(form))
	if v == nil && isKeyword(form) {
		return e.constant(form)
	}
	n := e.node(lispcode.Local, nil)
	if n.Variable, n.Value = v, form; v == nil {
		n.Kind = lispcode.Free
	}
	return n
}

// resolve returns the variable that a name stands for in the text, or nil if it is free.
// Each compound form costs a unit to expand. Its atoms, and the search for each
// variable and label, are counted in steps of a search, of which unitWork make a unit.
const (
	unitWork    = 128
	operandWork = 16
)

func (e *expander) spend(work int32) {
	if e.unpaid += work; e.unpaid >= unitWork {
		guest.Charge(int64(e.unpaid/unitWork - 1))
		e.unpaid %= unitWork
		guest.Poll()
	}
}

// label finds a tag among a scope's labels.
func (e *expander) label(s *object.Scope, tag Value) *object.Node {
	e.spend(1)
	if s.Labels.IsPair() {
		e.spend(guest.As[*object.Node](s.Labels.Car()).Index)
	}
	return s.Label(tag)
}

func (e *expander) resolve(symbol *object.Symbol) *object.Variable {
	for s := e.scope; s != nil; s = s.Parent {
		e.spend(1 + s.Count)
		if v := s.Find(symbol); v != nil {
			return v
		}
	}
	if e.outer == nil {
		return nil
	}
	if e.function.Is(lispcode.Captures) && symbol.Property(symProclaimed) != Nil {
		return nil // as Common Lisp has it, a closure looks for a DEFVAR's variable when it is called
	}
	lender := e.outer.resolve(symbol)
	if lender != nil && lender.Visible() && e.function.Lexical && !e.function.Is(lispcode.Captures) {
		return nil // a special variable is looked for when the closure is called
	}
	if lender != nil {
		lender.Flags |= lispcode.Captured
	} else if !e.function.Is(lispcode.Captures) || isKeyword(guest.Box(symbol)) {
		return nil
	}
	v := e.root.Add(symbol, lispcode.Borrowed)
	if v.Lender = lender; lender == nil || lender.Flags&lispcode.Loose != 0 {
		v.Flags |= lispcode.Loose
	}
	return v
}

// operands expands a list of forms into a row. No funarg is built for the first
// few of them, whose receiver does not keep a function.
func (e *expander) operands(forms Value, passedDown int32) *object.Node {
	var first, last *object.Node
	for ; forms.IsPair(); forms = forms.Cdr() {
		e.spend(operandWork)
		var n *object.Node
		if passedDown--; passedDown >= 0 {
			n = e.passedDown(forms.Car())
		} else {
			n = e.form(forms.Car())
		}
		if last == nil {
			first = n
		} else {
			last.Next = n
		}
		last = n
	}
	return first
}

func (e *expander) sequence(forms Value) *object.Node {
	switch first := e.operands(forms, 0); {
	case first == nil:
		return e.constant(Nil)
	case first.Next == nil:
		return first
	default:
		return e.node(lispcode.Seq, first)
	}
}
