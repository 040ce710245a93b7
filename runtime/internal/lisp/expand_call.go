package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// Forms with an operator: calls of functions, and uses of macros.

// meaning returns the definition of a name in operator position, or nil.
func (e *expander) meaning(s *Symbol, inLibrary bool) *Function {
	if inLibrary {
		return s.library
	}
	s.mentioned = true
	f := s.function()
	if s.inInterlisp && e.function.is(lispcode.Interlisp) && (f == s.library || f.kind == kindUndefined) {
		return findSymbol(interlispPrefix + s.Name).library
	}
	return f
}

func (e *expander) compound(form Value, inLibrary bool) *Node {
	head := form.Car()
	switch {
	case guest.Is[*Function](head):
		return e.operation(form, guest.As[*Function](head))
	case isLambda(head):
		return e.lambdaCall(form)
	case !guest.Is[*Symbol](head):
		operator := e.constant(head)
		if head.IsPair() && head.Car() != symFunarg {
			operator = e.form(head)
		}
		return e.node(lispcode.Apply, row(operator, e.operands(form.Cdr(), 0)))
	}
	s := SymbolOf(head)
	f := e.meaning(s, inLibrary)
	if f == nil {
		f = s.function()
	}
	switch {
	case f.kind == kindUndefined:
		return e.undefinedCall(form, s)
	case f.kind >= kindMacro, f.is(lispcode.Library) && (inLibrary || !s.volatile):
		return e.operation(form, f)
	case f.is(lispcode.Nlambda):
		return e.primitive("APPLY", row(e.constant(head), e.constant(form.Cdr())))
	}
	return e.symbolCall(form)
}

func (e *expander) symbolCall(form Value) *Node {
	n := e.node(lispcode.Call, e.operands(form.Cdr(), 0))
	n.value = form.Car()
	return n
}

func (e *expander) lambdaCall(form Value) *Node {
	operator := e.closure(form.Car(), 0)
	if car(form.Car()) == symNlambda {
		return e.primitive("APPLY", row(operator, e.constant(form.Cdr())))
	}
	return e.node(lispcode.Apply, row(operator, e.operands(form.Cdr(), 0)))
}

// undefinedCall allows that the name may be a macro or an NLAMBDA by the time it is reached.
func (e *expander) undefinedCall(form Value, s *Symbol) *Node {
	if s.property(symMacro) != Nil {
		return e.macro(form, nil)
	}
	test := e.primitive("%EVALUATES", e.constant(form.Car()))
	n := e.node(lispcode.If, row(test, row(e.symbolCall(form), e.primitive("EVAL", e.constant(form)))))
	n.late, n.value = true, form.Car()
	return n
}

// Evaluates reports whether a call of the symbol has its arguments evaluated.
//
//telos:builtin %EVALUATES
func Evaluates(symbol Value) bool {
	s := symbolArgument(symbol)
	s.refuseIfForeign()
	f := s.function()
	return f.evaluatesArguments() && (f.kind != kindUndefined || s.property(symMacro) == Nil)
}

// operation expands a form whose operator's definition is settled.
func (e *expander) operation(form Value, f *Function) *Node {
	switch {
	case f.kind == kindSpecial:
		return e.special(form, f.number)
	case f.kind == kindMacro:
		return e.macro(form, f)
	case f.is(lispcode.Nlambda):
		return e.primitive("APPLY", row(e.constant(guest.Box(f)), e.constant(form.Cdr())))
	}
	count, passedDown := length(form.Cdr()), int32(0)
	if f.is(lispcode.Mapping) {
		passedDown = count
	} else if f == funcallFunction || f == applyFunction {
		passedDown = 1
	}
	operands := e.operands(form.Cdr(), passedDown)
	if f == funcallFunction && count > 0 {
		return e.node(lispcode.Apply, operands)
	}
	if f == aswitchFunction || f == eswitchFunction {
		countSwitchAsOne(operands)
	}
	f.hint(count)
	if f = f.variant(count); f.is(lispcode.Folds) {
		return e.fold(f, operands)
	}
	n := e.node(lispcode.Known, operands)
	if n.function = f; f.kind == kindBuiltin && (count == 2 || !f.is(lispcode.Chains)) {
		n.kind = lispcode.Builtin
	}
	return n
}

// variant returns the library's NAME/count, or else f.
func (f *Function) variant(count int32) *Function {
	if s := SymbolOf(f.name); s.hasVariants && s.library == f && count <= 9 {
		if v := findSymbol(s.Name + "/" + "0123456789"[count:count+1]); v != nil && v.library != nil {
			return v.library
		}
	}
	return f
}

// fold makes (PLUS a b c) into (PLUS (PLUS a b) c).
func (e *expander) fold(f *Function, operands *Node) *Node {
	if operands == nil || operands.next == nil {
		operands = row(e.constant(guest.Int(int64(f.required))), operands)
	}
	for operands.next != nil {
		rest := operands.next.next
		operands.next.next = nil
		operands = row(e.node(lispcode.Builtin, operands), rest)
		operands.function = f
	}
	return operands
}

// macro expands a use of a macro or, if f is nil, of a MACRO property. If that
// fails, it is tried again when the form is reached, where the error belongs.
func (e *expander) macro(form Value, f *Function) *Node {
	if e.trial && f != nil && !f.is(lispcode.Library) && !f.expander.isPure() {
		return e.giveUp()
	}
	if e.trial && f == nil && guest.Is[*Symbol](car(SymbolOf(form.Car()).property(symMacro))) &&
		!isLambda(SymbolOf(form.Car()).property(symMacro)) {
		return e.giveUp() // a computed macro
	}
	macro := Nil
	if f != nil {
		macro = guest.Box(f)
	}
	own := gensyms
	gensyms = max(own, macroGensyms)
	result := catchErrors(newCatch(catchSilently), guest.Box(findSymbol("%EXPAND").library), list2(form, macro))
	if macroGensyms = max(macroGensyms, gensyms); own < firstMacroGensym {
		gensyms = own
	} else {
		gensyms = max(own, gensyms) // one macro is expanding another's functions
	}
	if result.IsPair() {
		return e.form(result.Car())
	}
	if e.trial {
		return e.giveUp()
	}
	return e.primitive("EVAL", e.primitive("%EXPAND", row(e.constant(form), e.constant(macro))))
}

// ExpandMacro applies a macro, or else the operator's MACRO property, to a form.
//
//telos:builtin %EXPAND
//telos:calls
func ExpandMacro(form, macro Value) Value {
	if guest.Is[*Function](macro) && guest.As[*Function](macro).kind == kindMacro {
		return guest.As[*Function](macro).expander.invoke(1, form, Nil, Nil, Nil)
	}
	return CallLibrary("%EXPAND-PROPERTY", list2(form, symbolArgument(car(form)).property(symMacro)))
}

// Macroexpand1 is MACROEXPAND-1.
//
//telos:builtin MACROEXPAND-1
//telos:calls
func Macroexpand1(form Value) Value {
	if !guest.Is[*Symbol](car(form)) {
		return form
	}
	s := SymbolOf(form.Car())
	f := s.function()
	if s.inInterlisp && (f == s.library || f.kind == kindUndefined) && callerIsInterlisp() {
		f = findSymbol(interlispPrefix + s.Name).library
	}
	if f.kind == kindMacro || f.kind == kindUndefined && s.property(symMacro) != Nil {
		return ExpandMacro(form, guest.Box(f))
	}
	return form
}
