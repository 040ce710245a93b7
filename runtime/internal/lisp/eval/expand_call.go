package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Forms with an operator: calls of functions, and uses of macros.

// meaning returns the definition of a name in operator position, or nil.
func (e *expander) meaning(s *object.Symbol, inLibrary bool) *object.Function {
	if inLibrary {
		return s.Library
	}
	s.SetMentioned(true)
	f := s.Function()
	if s.InInterlisp && e.function.Is(lispcode.Interlisp) && (f == s.Library || f.Kind == object.KindUndefined && (!s.Newer || !IsGoFunction(s))) {
		return object.FindSymbol(interlispPrefix + s.Name).Library
	}
	return f
}

func (e *expander) compound(form Value, inLibrary bool) *object.Node {
	head := form.Car()
	switch {
	case guest.Is[*object.Function](head):
		return e.operation(form, guest.As[*object.Function](head))
	case object.IsLambda(head):
		return e.lambdaCall(form)
	case !guest.Is[*object.Symbol](head):
		operator := e.constant(head)
		if head.IsPair() && head.Car() != object.SymFunarg {
			operator = e.form(head)
		}
		return e.node(lispcode.Apply, row(operator, e.operands(form.Cdr(), 0)))
	}
	s := object.SymbolOf(head)
	f := e.meaning(s, inLibrary)
	if f == nil {
		f = s.Function()
	}
	switch {
	case f.Kind == object.KindUndefined && e.isLexical(head) && !IsGoFunction(s):
		return e.node(lispcode.Apply, e.operands(form, 0))
	case f.Kind == object.KindUndefined:
		return e.undefinedCall(form, s)
	case s.Newer && !inLibrary && !s.Volatile && f.Is(lispcode.Library) && (f == s.Library || !IsFunction(s)):
		return e.newerCall(form, s, f)
	case f.Kind >= object.KindMacro, f.Is(lispcode.Library) && (inLibrary || !s.Volatile):
		return e.operation(form, f)
	case f.Is(lispcode.Nlambda):
		return e.primitive("APPLY", row(e.constant(head), e.constant(form.Cdr())))
	}
	return e.symbolCall(form)
}

func (e *expander) symbolCall(form Value) *object.Node {
	n := e.node(lispcode.Call, e.operands(form.Cdr(), 0))
	n.Value = form.Car()
	return n
}

func (e *expander) lambdaCall(form Value) *object.Node {
	operator := e.closure(form.Car(), 0)
	if object.Car(form.Car()) == object.SymNlambda {
		return e.primitive("APPLY", row(operator, e.constant(form.Cdr())))
	}
	return e.node(lispcode.Apply, row(operator, e.operands(form.Cdr(), 0)))
}

// undefinedCall allows that the name may be a macro or an NLAMBDA by the time it is reached.
func (e *expander) undefinedCall(form Value, s *object.Symbol) *object.Node {
	if s.Property(object.SymMacro) != Nil {
		return e.macro(form, nil)
	}
	test := e.primitive("%EVALUATES", e.constant(form.Car()))
	n := e.node(lispcode.If, row(test, row(e.symbolCall(form), e.primitive("%CALL-LATE", e.constant(form)))))
	n.Late, n.Value = true, form.Car()
	return n
}

// valueInPlace is what a break has given in place of a call of an undefined function,
// on its way from %EVALUATES to %CALL-LATE; or else Unbound.
var valueInPlace = Unbound

// Evaluates reports whether a call of the symbol has its arguments evaluated. If there
// is nothing to call, that is the error, before any that an argument might raise.
//
//telos:builtin %EVALUATES
//telos:calls
//telos:busy
func Evaluates(symbol Value) bool {
	s := object.SymbolArgument(symbol)
	if s.Fn != nil && s.Fn.IsGo && s.Plist == Nil {
		return true
	}
	for s.Function().Kind == object.KindUndefined {
		if s.Property(object.SymMacro) != Nil {
			return false
		}
		if isCallable(frames.Lookup(symbol)) || IsGoFunction(s) {
			return true
		}
		if valueInPlace = raiseToRetry("UNDEFINED", "undefined function", symbol); valueInPlace != Unbound {
			return false
		}
	}
	return s.Fn.EvaluatesArguments()
}

// CallLate evaluates a form for which %EVALUATES was false.
//
//telos:builtin %CALL-LATE
//telos:calls
func CallLate(form Value) Value {
	if v := valueInPlace; v != Unbound {
		valueInPlace = Unbound
		return v
	}
	return Eval(form)
}

// operation expands a form whose operator's definition is settled.
func (e *expander) operation(form Value, f *object.Function) *object.Node {
	switch {
	case f.Kind == object.KindSpecial:
		return e.special(form, f.Number)
	case f.Kind == object.KindMacro:
		return e.macro(form, f)
	case f.Is(lispcode.Nlambda):
		return e.primitive("APPLY", row(e.constant(guest.Box(f)), e.constant(form.Cdr())))
	case e.asksIfLexicalIsBound(form, f):
		return e.constant(T)
	}
	e.loads = e.loads || f == loadFunction
	count, passedDown := object.Length(form.Cdr()), int32(0)
	if f.Is(lispcode.Mapping) {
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
	hint(f, count)
	if f = variant(f, count); f.Is(lispcode.Folds) {
		return e.fold(f, operands)
	}
	n := e.node(lispcode.Known, operands)
	if n.Function = f; f.Kind == object.KindBuiltin && (count == 2 || !f.Is(lispcode.Chains)) {
		n.Kind = lispcode.Builtin
	}
	return n
}

// variant returns the library's NAME/count, or else f.
func variant(f *object.Function, count int32) *object.Function {
	if s := object.SymbolOf(f.Name); s.HasVariants && s.Library == f && count <= 9 {
		if v := object.FindSymbol(s.Name + "/" + "0123456789"[count:count+1]); v != nil && v.Library != nil {
			return v.Library
		}
	}
	return f
}

// fold makes (PLUS a b c) into (PLUS (PLUS a b) c).
func (e *expander) fold(f *object.Function, operands *object.Node) *object.Node {
	if operands == nil || operands.Next == nil {
		operands = row(e.constant(guest.Int(int64(f.Required))), operands)
	}
	for operands.Next != nil {
		rest := operands.Next.Next
		operands.Next.Next = nil
		operands = row(e.node(lispcode.Builtin, operands), rest)
		operands.Function = f
	}
	return operands
}

// macro expands a use of a macro or, if f is nil, of a MACRO property. If that
// fails, it is tried again when the form is reached, where the error belongs.
func (e *expander) macro(form Value, f *object.Function) *object.Node {
	if e.trial && f != nil && !f.Is(lispcode.Library) && !isPureFunction(f.Expander) {
		return e.giveUp()
	}
	if e.trial && f == nil && guest.Is[*object.Symbol](object.Car(object.SymbolOf(form.Car()).Property(object.SymMacro))) &&
		!object.IsLambda(object.SymbolOf(form.Car()).Property(object.SymMacro)) {
		return e.giveUp() // a computed macro
	}
	macro := Nil
	if f != nil {
		macro = guest.Box(f)
	}
	own := Gensyms
	Gensyms = max(own, macroGensyms)
	result := catchErrors(newCatch(catchSilently), guest.Box(object.FindSymbol("%EXPAND").Library), object.List2(form, macro))
	if macroGensyms = max(macroGensyms, Gensyms); own < firstMacroGensym {
		Gensyms = own
	} else {
		Gensyms = max(own, Gensyms) // one macro is expanding another's functions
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
	if guest.Is[*object.Function](macro) && guest.As[*object.Function](macro).Kind == object.KindMacro {
		return guest.As[*object.Function](macro).Expander.Invoke(1, form, Nil, Nil, Nil)
	}
	return CallLibrary("%EXPAND-PROPERTY", object.List2(form, object.SymbolArgument(object.Car(form)).Property(object.SymMacro)))
}

//telos:section Definitions

// Macroexpand1 returns what `form` expands to, in one step, or `form` itself if it is no use of a
// macro.
//
//telos:builtin MACROEXPAND-1
//telos:parameters form
//telos:raises SYNTAX
//telos:calls
func Macroexpand1(form Value) Value {
	if !guest.Is[*object.Symbol](object.Car(form)) {
		return form
	}
	s := object.SymbolOf(form.Car())
	f := s.Function()
	if s.InInterlisp && (f == s.Library || f.Kind == object.KindUndefined) && frames.CallerIsInterlisp() {
		f = object.FindSymbol(interlispPrefix + s.Name).Library
	}
	if s.Newer && f.Is(lispcode.Library) && s.Property(object.SymMacro) != Nil {
		return ExpandMacro(form, Nil)
	}
	if f.Kind == object.KindMacro || f.Kind == object.KindUndefined && s.Property(object.SymMacro) != Nil {
		return ExpandMacro(form, guest.Box(f))
	}
	return form
}

func countSwitchAsOne(operands *object.Node) {
	for n := operands; n != nil; n = n.Next {
		if n.Kind == lispcode.Builtin && n.Function == object.FindSymbol("CONTROLNTH").Library {
			n.Function = object.FindSymbol("%SWITCH-CONTROLNTH").Library
		}
	}
}
