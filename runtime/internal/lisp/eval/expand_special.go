package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

func (e *expander) special(form Value, which int32) *object.Node {
	operands := form.Cdr()
	switch which {
	case formQuote:
		return e.constant(object.Car(operands))
	case formFunction:
		return e.functionForm(object.Car(operands), object.Cadr(operands))
	case formLambda:
		return e.functionForm(form, Nil)
	case formClosure:
		n := e.closureForm(object.Car(operands))
		if n.Kind == lispcode.Closure && guest.Is[*object.Symbol](object.Cadr(operands)) {
			n.Function.Name = object.Cadr(operands)
		}
		return n
	case formThunk:
		return e.closure(guest.Cons(object.SymLambda, guest.Cons(Nil, operands)), lispcode.Inner)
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
		return e.goForm(object.Car(operands))
	case formReturn:
		return e.returnForm(e.form(object.Car(operands)))
	case formArg:
		return e.argumentForm("%ARG", operands)
	case formSetarg:
		return e.argumentForm("%SETARG", operands)
	case formDe:
		return e.definition(form, object.SymLambda)
	case formDf:
		return e.definition(form, object.SymNlambda)
	}
	return e.definition(form, object.SymMacro)
}

func (e *expander) definition(form, head Value) *object.Node {
	if !guest.Is[*object.Symbol](object.Cadr(form)) {
		return e.fault("not a name for a function", object.Cadr(form))
	}
	if e.function.Lexical && object.PlaceOf(form) == 0 {
		// A macro made it, and only by a place will it know its file.
		form = guest.Cons(form.Car(), form.Cdr())
		object.NotePlace(form, e.function.Source.PlaceAt(e.position))
	}
	return e.primitive("%DEFINE", row(e.constant(form), e.constant(head)))
}

func (e *expander) argumentForm(primitive string, operands Value) *object.Node {
	if !guest.Is[*object.Symbol](object.Car(operands)) {
		return e.fault("not the variable of a nospread function", object.Car(operands))
	}
	return e.primitive(primitive, row(e.form(argumentsName(operands.Car()).Value()), e.operands(operands.Cdr(), 0)))
}

// closure expands a LAMBDA that shares the variables around it in the text.
func (e *expander) closure(lambda Value, flags uint32) *object.Node {
	f := &object.Function{
		Entry: Interpret, Kind: object.KindLambda, Name: object.SymLambda, Definition: lambda, Source: e.function.Source,
		Lexical: e.function.Lexical,
		Flags:   flags | e.function.Flags&(lispcode.Library|lispcode.Interlisp|lispcode.Kept),
	}
	if flags&lispcode.Inner != 0 {
		f.Name = e.function.Name
	}
	if lambda.Car() == object.SymNlambda {
		f.Flags |= lispcode.Nlambda
	}
	inner := &expander{function: f, outer: e, position: e.position, trial: e.trial}
	inner.lambda()
	n := e.node(lispcode.Closure, nil)
	n.Function = f
	return n
}

func (e *expander) closureForm(fn Value) *object.Node {
	if object.Car(fn) == object.SymFunction {
		fn = object.Cadr(fn)
	}
	switch {
	case !object.IsLambda(fn):
		return e.fault("CLOSURE needs a LAMBDA expression", fn)
	case e.function.Is(lispcode.Library):
		return e.closure(fn, 0)
	}
	return e.closure(fn, lispcode.Captures)
}

// named is a function's name as a value that will not outlive the present call.
func (e *expander) named(fn Value) *object.Node {
	if guest.Is[*object.Symbol](fn) {
		inLibrary := e.function.Is(lispcode.Library)
		if f := e.meaning(object.SymbolOf(fn), inLibrary); f != nil && f.Is(lispcode.Library) && (inLibrary || f != object.SymbolOf(fn).Fn) {
			return e.constant(guest.Box(f))
		}
	}
	return e.constant(fn)
}

func (e *expander) functionForm(fn, env Value) *object.Node {
	switch {
	case isCommonLambda(fn):
		return e.form(fn)
	case (e.function.Is(lispcode.Library) || e.function.Lexical) && object.IsLambda(fn):
		return e.closure(fn, 0)
	case e.function.Is(lispcode.Library):
		return e.named(fn)
	case e.function.Is(lispcode.Interlisp) && env == Nil:
		if object.IsLambda(fn) && e.function.Is(lispcode.Kept) && e.function.Name != object.SymLambda && e.function.Source != nil {
			fixLambda(e.function, fn)
		}
		return e.constant(fn)
	case e.function.Is(lispcode.Interlisp) && env.IsPair():
		return e.primitive("%FUNARG-WITH", row(e.constant(fn), e.constant(env)))
	case e.function.Is(lispcode.Interlisp):
		return e.primitive("%FUNARG-WITH", row(e.constant(fn), e.form(env)))
	case object.IsLambda(fn):
		return e.primitive("%FUNARG", row(e.constant(fn), e.closure(fn, 0)))
	}
	return e.primitive("%FUNARG", e.constant(fn))
}

// passedDown expands an argument whose receiver will not keep a function.
func (e *expander) passedDown(form Value) *object.Node {
	if !guest.Is[*object.Symbol](object.Car(form)) {
		return e.form(form)
	}
	f := e.meaning(object.SymbolOf(form.Car()), e.function.Is(lispcode.Library))
	fn := form
	switch {
	case f == nil || f.Kind != object.KindSpecial:
		return e.form(form)
	case f.Number == formFunction && object.Cddr(form) == Nil:
		fn = object.Cadr(form)
	case f.Number != formLambda:
		return e.form(form)
	}
	if isCommonLambda(fn) {
		return e.form(fn)
	}
	if object.IsLambda(fn) {
		return e.closure(fn, 0)
	}
	return e.named(fn)
}

func (e *expander) cond(clauses Value) *object.Node {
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

func (e *expander) connective(forms Value, all bool) *object.Node {
	switch {
	case !forms.IsPair():
		return e.constant(object.Bool(all))
	case !forms.Cdr().IsPair():
		return e.form(forms.Car())
	case all:
		return e.node(lispcode.If, row(e.form(forms.Car()), row(e.connective(forms.Cdr(), all), e.constant(Nil))))
	}
	return e.node(lispcode.Or, row(e.form(forms.Car()), e.connective(forms.Cdr(), all)))
}

// setq takes further pairs in a typed file. Interlisp evaluates and drops further forms.
func (e *expander) setq(operands Value) *object.Node {
	name := object.Car(operands)
	if !guest.Is[*object.Symbol](name) {
		return e.fault("not a variable", name)
	}
	n := e.node(lispcode.SetLocal, e.form(object.Cadr(operands)))
	if n.Variable = e.resolve(object.SymbolOf(name)); n.Variable == nil {
		n.Kind, n.Value = lispcode.SetFree, name
	} else {
		n.Variable.NoteAssigned()
	}
	switch rest := object.Cddr(operands); {
	case !rest.IsPair():
		return n
	case e.function.Is(lispcode.Interlisp):
		return e.node(lispcode.Seq, row(n, row(e.sequence(rest), e.form(name))))
	default:
		return e.node(lispcode.Seq, row(n, e.setq(rest)))
	}
}

// block expands LET or PROG, all of whose initial values come before any binding.
func (e *expander) block(operands Value, isProg bool) *object.Node {
	bindings, values := object.Car(operands), Nil
	if bindings != Nil && !bindings.IsPair() {
		return e.fault("not a list of variables", bindings)
	}
	scope := object.NewScope(e.function, e.scope)
	for ; bindings.IsPair(); bindings = bindings.Cdr() {
		guest.Poll()
		name, value := bindings.Car(), Nil
		if name.IsPair() {
			name, value = name.Car(), object.Cadr(name)
		}
		if !guest.Is[*object.Symbol](name) {
			return e.fault("not a variable", name)
		}
		e.declare(scope, object.SymbolOf(name))
		values = guest.Cons(value, values)
	}
	n := e.node(lispcode.Let, e.operands(object.ReverseInPlace(values), 0))
	n.Scope, e.scope = scope, scope
	if isProg {
		n.Kind, scope.IsProg = lispcode.Prog, true
		n.Body = e.statements(object.Cdr(operands))
	} else {
		n.Body = e.sequence(object.Cdr(operands))
	}
	e.scope = scope.Parent
	return n
}

func isTag(v Value) bool { return object.IsSymbol(v) || v.IsInt() }

func (e *expander) statements(forms Value) *object.Node {
	scope, count := e.scope, int32(0)
	for list := forms; list.IsPair(); list = list.Cdr() {
		guest.Poll()
		if tag := list.Car(); isTag(tag) && e.label(scope, tag) == nil {
			label := e.node(lispcode.Label, nil)
			label.Value, label.Index = tag, count
			label.Exposed = tag.IsInt() || object.SymbolOf(tag).Interned
			scope.Labels = guest.Cons(guest.Box(label), scope.Labels)
			count++
		}
	}
	head := new(object.Node)
	last := head
	for ; forms.IsPair(); forms = forms.Cdr() {
		if form := forms.Car(); !isTag(form) {
			last.Next = e.form(form)
		} else if label := e.label(scope, form); label != nil && !label.Late {
			last.Next, label.Late = label, true
		} else {
			continue
		}
		last = last.Next
	}
	return head.Next
}

func (e *expander) goForm(tag Value) *object.Node {
	for s := e.scope; s != nil; s = s.Parent {
		if label := e.label(s, tag); label != nil {
			n := e.node(lispcode.Go, nil)
			if n.SetGo(s, label, label.Late); label.Late {
				e.function.Flags |= lispcode.Loops
			}
			return n
		}
	}
	for x := e.outer; x != nil; x = x.outer {
		for s := x.scope; s != nil; s = s.Parent {
			if label := e.label(s, tag); label != nil {
				label.Exposed = true
			}
		}
	}
	return e.primitive("%GO", e.constant(tag))
}

func (e *expander) returnForm(value *object.Node) *object.Node {
	for s := e.scope; s != nil; s = s.Parent {
		e.spend(1)
		if s.IsProg {
			n := e.node(lispcode.Return, value)
			n.Scope = s
			return n
		}
	}
	return e.primitive("%RETURN", value)
}
