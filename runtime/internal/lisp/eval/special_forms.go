package eval

import (
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// The special forms. All other syntax is macros.
const (
	//telos:section Definitions

	// formDe defines a function, and returns `name`. Missing arguments are NIL, and extra ones are
	// dropped. The `parameters` may end in `. rest` or `&REST rest`.
	//
	//telos:form (DE name parameters form…)
	//telos:form (DEFUN name parameters form…)
	//telos:raises SYNTAX
	formDe = iota

	// formDf defines an NLAMBDA, whose arguments are not evaluated, and returns `name`.
	//
	//telos:form (DF name parameters form…)
	//telos:raises SYNTAX
	formDf

	// formDm defines a macro that gets the `whole` form, and returns `name`.
	//
	//telos:form (DM name (whole) form…)
	//telos:raises SYNTAX
	formDm

	// formLambda makes a function, as FUNCTION of it does. With one symbol for `parameters`, that variable
	// counts the arguments, or in an NLAMBDA lists them.
	//
	//telos:form (LAMBDA parameters form…)
	//telos:form (NLAMBDA parameters form…)
	//telos:raises SYNTAX
	formLambda

	// formFunction returns `fn` with the variables of this frame, as a [funarg](lisp-control.md#functions-
	// as-values). In a saved file it is QUOTE, unless it is also given variables or a stack pointer.
	//
	//telos:form (FUNCTION fn)
	formFunction

	// formClosure returns a function that shares just the variables in the text of `lambda`. The `name`,
	// which may be left out, is for its frames.
	//
	//telos:form (CLOSURE lambda name)
	//telos:raises SYNTAX
	formClosure

	// formArg returns argument `i`, from 1, of the function whose one parameter is `count`.
	//
	//telos:form (ARG count i)
	//telos:raises BAD-ARGUMENT
	formArg

	// formSetarg makes `x` that argument, and returns it.
	//
	//telos:form (SETARG count i x)
	//telos:raises BAD-ARGUMENT
	formSetarg

	// formQuote returns `x` without evaluating it. It is written `'x`.
	//
	//telos:form (QUOTE x)
	formQuote

	//telos:section Variables

	// formSetq assigns each `value` to its `variable` in turn, and returns the last. A saved file has one
	// pair.
	//
	//telos:form (SETQ variable value…)
	//telos:raises SYNTAX
	formSetq

	// formLet binds variables, each written `x` or `(x value)`, and returns the value of the last `form`.
	// All the initial values are evaluated first.
	//
	//telos:form (LET (variable…) form…)
	//telos:raises SYNTAX
	formLet

	//telos:section Control

	// formProg binds variables as LET does, and evaluates the statements, among which a symbol is a label.
	// It returns NIL, unless RETURN leaves it.
	//
	//telos:form (PROG (variable…) statement…)
	//telos:raises SYNTAX
	formProg

	// formGo goes on from a `label` of the nearest PROG that has it.
	//
	//telos:form (GO label)
	//telos:raises NO-PROG
	formGo

	// formReturn makes the nearest PROG or loop return `x`.
	//
	//telos:form (RETURN x)
	//telos:raises NO-PROG
	formReturn

	// formProgn evaluates each `form`, and returns the last value.
	//
	//telos:form (PROGN form…)
	formProgn

	// formCond evaluates the forms of the first clause whose `test` is true, and returns the last value,
	// or NIL if there is no such clause.
	//
	//telos:form (COND (test form…)…)
	//telos:raises SYNTAX
	formCond

	// formAnd evaluates each `form` until one is NIL, and returns the last value.
	//
	//telos:form (AND form…)
	formAnd

	// formOr returns the first value of a `form` that is not NIL, and evaluates no more.
	//
	//telos:form (OR form…)
	formOr

	// formThunk is (%THUNK form…): a function of no arguments that is part of its maker's frame.
	formThunk
	// formLibrary is (%LIBRARY name operand…): a call of the library's own definition of a name.
	formLibrary
)

// The built-ins whose calls the expander treats in a way of their own.
var loadFunction, funcallFunction, applyFunction, FunargFunction, aswitchFunction, eswitchFunction *object.Function

// symProclaimed is the property of a variable that Common Lisp code has declared special.
var symProclaimed Value

// BootSpecialForms defines them, once the built-ins are defined.
func BootSpecialForms() {
	bootQuick()
	bootReals()
	names := []string{
		formDe: "DE", formDf: "DF", formDm: "DM", formLambda: "LAMBDA", formFunction: "FUNCTION",
		formClosure: "CLOSURE", formArg: "ARG", formSetarg: "SETARG", formQuote: "QUOTE", formSetq: "SETQ",
		formLet: "LET", formProg: "PROG", formGo: "GO", formReturn: "RETURN", formProgn: "PROGN", formCond: "COND",
		formAnd: "AND", formOr: "OR", formThunk: "%THUNK", formLibrary: "%LIBRARY",
	}
	for i, name := range names {
		s := object.InternSymbol(name)
		Define(s, &object.Function{
			Entry: callForm, Kind: object.KindSpecial, Flags: lispcode.Library,
			Name: s.Value(), Definition: Nil, Number: int32(i),
		})
	}
	Define(object.InternSymbol("NLAMBDA"), object.InternSymbol("LAMBDA").Library)
	Define(object.InternSymbol("DEFUN"), object.InternSymbol("DE").Library)
	funcallFunction, applyFunction, FunargFunction = object.InternSymbol("FUNCALL").Library, object.InternSymbol("APPLY").Library, object.InternSymbol("%FUNARG").Library
	symProclaimed = object.Intern("%PROCLAIMED")
	loadFunction = object.InternSymbol("LOAD").Library
	aswitchFunction, eswitchFunction = object.InternSymbol("ASWITCH").Library, object.InternSymbol("ESWITCH").Library
}
