package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// The special forms. All other syntax is macros.
const (
	formQuote = iota
	formFunction
	formClosure
	formLambda
	formThunk
	formLibrary
	formCond
	formAnd
	formOr
	formProgn
	formSetq
	formLet
	formProg
	formGo
	formReturn
	formArg
	formSetarg
	formDe
	formDf
	formDm
)

var funcallFunction, applyFunction, funargFunction, aswitchFunction, eswitchFunction *Function

func bootSpecialForms() {
	names := []string{
		"QUOTE", "FUNCTION", "CLOSURE", "LAMBDA", "%THUNK", "%LIBRARY", "COND", "AND", "OR", "PROGN",
		"SETQ", "LET", "PROG", "GO", "RETURN", "ARG", "SETARG", "DE", "DF", "DM",
	}
	for i, name := range names {
		s := intern(name)
		s.define(&Function{
			Entry: callForm, kind: kindSpecial, flags: lispcode.Library,
			name: s.Value(), definition: Nil, number: int32(i),
		})
	}
	intern("NLAMBDA").define(intern("LAMBDA").library)
	intern("DEFUN").define(intern("DE").library)
	funcallFunction, applyFunction, funargFunction = intern("FUNCALL").library, intern("APPLY").library, intern("%FUNARG").library
	aswitchFunction, eswitchFunction = intern("ASWITCH").library, intern("ESWITCH").library
}

func (e *expander) special(form Value, which int32) *Node {
	operands := form.Cdr()
	switch which {
	case formQuote:
		return e.constant(car(operands))
	case formFunction:
		return e.functionForm(car(operands), cadr(operands))
	case formLambda:
		return e.functionForm(form, Nil)
	case formClosure:
		n := e.closureForm(car(operands))
		if n.kind == lispcode.Closure && guest.Is[*Symbol](cadr(operands)) {
			n.function.name = cadr(operands)
		}
		return n
	case formThunk:
		return e.closure(guest.Cons(symLambda, guest.Cons(Nil, operands)), lispcode.Inner)
	case formLibrary:
		if !operands.IsPair() {
			return e.fault("no function to call", form)
		}
		return e.compound(operands, true)
	case formCond:
		return e.cond(operands)
	case formAnd, formOr:
		return e.connective(operands, which == formAnd)
	case formProgn:
		return e.sequence(operands)
	case formSetq:
		return e.setq(operands)
	case formLet, formProg:
		return e.block(operands, which == formProg)
	case formGo:
		return e.goForm(car(operands))
	case formReturn:
		return e.returnForm(e.form(car(operands)))
	case formArg:
		return e.argumentForm("%ARG", operands)
	case formSetarg:
		return e.argumentForm("%SETARG", operands)
	case formDe:
		return e.definition(form, symLambda)
	case formDf:
		return e.definition(form, symNlambda)
	}
	return e.definition(form, symMacro)
}

func (e *expander) definition(form, head Value) *Node {
	if !guest.Is[*Symbol](cadr(form)) {
		return e.fault("not a name for a function", cadr(form))
	}
	return e.primitive("%DEFINE", row(e.constant(form), e.constant(head)))
}

func (e *expander) argumentForm(primitive string, operands Value) *Node {
	if !guest.Is[*Symbol](car(operands)) {
		return e.fault("not the variable of a nospread function", car(operands))
	}
	return e.primitive(primitive, row(e.form(argumentsName(operands.Car()).Value()), e.operands(operands.Cdr(), 0)))
}

// closure expands a LAMBDA that shares the variables around it in the text.
func (e *expander) closure(lambda Value, flags uint32) *Node {
	f := &Function{
		Entry: interpret, kind: kindLambda, name: symLambda, definition: lambda, source: e.function.source,
		flags: flags | e.function.flags&(lispcode.Library|lispcode.Interlisp|lispcode.Kept),
	}
	if flags&lispcode.Inner != 0 {
		f.name = e.function.name
	}
	if lambda.Car() == symNlambda {
		f.flags |= lispcode.Nlambda
	}
	inner := &expander{function: f, outer: e, position: e.position, trial: e.trial}
	inner.lambda()
	n := e.node(lispcode.Closure, nil)
	n.function = f
	return n
}

func (e *expander) closureForm(fn Value) *Node {
	if car(fn) == symFunction {
		fn = cadr(fn)
	}
	switch {
	case !isLambda(fn):
		return e.fault("CLOSURE needs a LAMBDA expression", fn)
	case e.function.is(lispcode.Library):
		return e.closure(fn, 0)
	}
	return e.closure(fn, lispcode.Captures)
}

// named is a function's name as a value that will not outlive the present call.
func (e *expander) named(fn Value) *Node {
	if guest.Is[*Symbol](fn) {
		inLibrary := e.function.is(lispcode.Library)
		if f := e.meaning(SymbolOf(fn), inLibrary); f != nil && f.is(lispcode.Library) && (inLibrary || f != SymbolOf(fn).Fn) {
			return e.constant(guest.Box(f))
		}
	}
	return e.constant(fn)
}

func (e *expander) functionForm(fn, env Value) *Node {
	switch {
	case e.function.is(lispcode.Library) && isLambda(fn):
		return e.closure(fn, 0)
	case e.function.is(lispcode.Library):
		return e.named(fn)
	case e.function.is(lispcode.Interlisp) && env == Nil:
		if isLambda(fn) && e.function.is(lispcode.Kept) && e.function.name != symLambda && e.function.source != nil {
			fixLambda(fn)
		}
		return e.constant(fn)
	case e.function.is(lispcode.Interlisp) && env.IsPair():
		return e.primitive("%FUNARG-WITH", row(e.constant(fn), e.constant(env)))
	case e.function.is(lispcode.Interlisp):
		return e.primitive("%FUNARG-WITH", row(e.constant(fn), e.form(env)))
	case isLambda(fn):
		return e.primitive("%FUNARG", row(e.constant(fn), e.closure(fn, 0)))
	}
	return e.primitive("%FUNARG", e.constant(fn))
}

// passedDown expands an argument whose receiver will not keep a function.
func (e *expander) passedDown(form Value) *Node {
	if !guest.Is[*Symbol](car(form)) {
		return e.form(form)
	}
	f := e.meaning(SymbolOf(form.Car()), e.function.is(lispcode.Library))
	fn := form
	switch {
	case f == nil || f.kind != kindSpecial:
		return e.form(form)
	case f.number == formFunction && cddr(form) == Nil:
		fn = cadr(form)
	case f.number != formLambda:
		return e.form(form)
	}
	if isLambda(fn) {
		return e.closure(fn, 0)
	}
	return e.named(fn)
}

func (e *expander) cond(clauses Value) *Node {
	if !clauses.IsPair() {
		return e.constant(Nil)
	}
	clause := clauses.Car()
	switch {
	case !clause.IsPair():
		return e.fault("not a COND clause", clause)
	case !clause.Cdr().IsPair():
		return e.node(lispcode.Or, row(e.form(clause.Car()), e.cond(clauses.Cdr())))
	case clause.Car() == T:
		return e.sequence(clause.Cdr())
	}
	return e.node(lispcode.If, row(e.form(clause.Car()), row(e.sequence(clause.Cdr()), e.cond(clauses.Cdr()))))
}

func (e *expander) connective(forms Value, all bool) *Node {
	switch {
	case !forms.IsPair():
		return e.constant(Bool(all))
	case !forms.Cdr().IsPair():
		return e.form(forms.Car())
	case all:
		return e.node(lispcode.If, row(e.form(forms.Car()), row(e.connective(forms.Cdr(), all), e.constant(Nil))))
	}
	return e.node(lispcode.Or, row(e.form(forms.Car()), e.connective(forms.Cdr(), all)))
}

// setq takes further pairs in a typed file. Interlisp evaluates and drops further forms.
func (e *expander) setq(operands Value) *Node {
	name := car(operands)
	if !guest.Is[*Symbol](name) {
		return e.fault("not a variable", name)
	}
	n := e.node(lispcode.SetLocal, e.form(cadr(operands)))
	if n.variable = e.resolve(SymbolOf(name)); n.variable == nil {
		n.kind, n.value = lispcode.SetFree, name
	} else {
		n.variable.noteAssigned()
	}
	switch rest := cddr(operands); {
	case !rest.IsPair():
		return n
	case e.function.is(lispcode.Interlisp):
		return e.node(lispcode.Seq, row(n, row(e.sequence(rest), e.form(name))))
	default:
		return e.node(lispcode.Seq, row(n, e.setq(rest)))
	}
}

// block expands LET or PROG, all of whose initial values come before any binding.
func (e *expander) block(operands Value, isProg bool) *Node {
	bindings, values := car(operands), Nil
	if bindings != Nil && !bindings.IsPair() {
		return e.fault("not a list of variables", bindings)
	}
	scope := newScope(e.function, e.scope)
	for ; bindings.IsPair(); bindings = bindings.Cdr() {
		guest.Poll()
		name, value := bindings.Car(), Nil
		if name.IsPair() {
			name, value = name.Car(), cadr(name)
		}
		if !guest.Is[*Symbol](name) {
			return e.fault("not a variable", name)
		}
		scope.add(SymbolOf(name), 0)
		values = guest.Cons(value, values)
	}
	n := e.node(lispcode.Let, e.operands(reverseInPlace(values), 0))
	n.scope, e.scope = scope, scope
	if isProg {
		n.kind, scope.isProg = lispcode.Prog, true
		n.body = e.statements(cdr(operands))
	} else {
		n.body = e.sequence(cdr(operands))
	}
	e.scope = scope.parent
	return n
}

func isTag(v Value) bool { return IsSymbol(v) || v.IsInt() }

func (e *expander) statements(forms Value) *Node {
	scope, count := e.scope, int32(0)
	for list := forms; list.IsPair(); list = list.Cdr() {
		guest.Poll()
		if tag := list.Car(); isTag(tag) && scope.label(tag) == nil {
			label := e.node(lispcode.Label, nil)
			label.value, label.index = tag, count
			label.exposed = tag.IsInt() || findSymbol(SymbolOf(tag).Name) == SymbolOf(tag)
			scope.labels = guest.Cons(guest.Box(label), scope.labels)
			count++
		}
	}
	head := new(Node)
	last := head
	for ; forms.IsPair(); forms = forms.Cdr() {
		if form := forms.Car(); !isTag(form) {
			last.next = e.form(form)
		} else if label := scope.label(form); label != nil && !label.late {
			last.next, label.late = label, true
		} else {
			continue
		}
		last = last.next
	}
	return head.next
}

func (e *expander) goForm(tag Value) *Node {
	for s := e.scope; s != nil; s = s.parent {
		if label := s.label(tag); label != nil {
			if label.late {
				e.function.flags |= lispcode.Loops
			}
			n := e.node(lispcode.Go, nil)
			n.value = goTransfer(s, label)
			return n
		}
	}
	for x := e.outer; x != nil; x = x.outer {
		for s := x.scope; s != nil; s = s.parent {
			if label := s.label(tag); label != nil {
				label.exposed = true
			}
		}
	}
	return e.primitive("%GO", e.constant(tag))
}

func (e *expander) returnForm(value *Node) *Node {
	for s := e.scope; s != nil; s = s.parent {
		if s.isProg {
			n := e.node(lispcode.Return, value)
			n.scope = s
			return n
		}
	}
	return e.primitive("%RETURN", value)
}
