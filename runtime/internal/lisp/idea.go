package lisp

import "github.com/telos/telos/internal/guest"

// What IDEA needs beyond Lisp; lang/idea shows how it is translated. Its true and
// false are T and NIL, a procedure is a closure, and a reference is a pair: a
// vector and an index, or closures that read and write a variable.

// inIdea makes messages show values as IDEA writes them.
var inIdea bool

// IdeaStart begins a program.
//
//telos:builtin %IDEA-START
func IdeaStart() Value {
	inIdea = true
	return Nil
}

// IdeaTruth checks a condition.
//
//telos:builtin %IDEA-TRUTH
func IdeaTruth(v Value) Value {
	for v != T && v != Nil {
		v = Raise("BAD-ARGUMENT", "neither true nor false", v)
	}
	return v
}

// IdeaProcedure checks what is about to be called.
//
//telos:builtin %IDEA-PROCEDURE
func IdeaProcedure(v Value) Value {
	for !guest.Is[Closure](v) && !guest.Is[*Function](v) {
		v = Raise("NOT-FUNCTION", "not a procedure", v)
	}
	return v
}

// IdeaMismatch refuses a call with the wrong number of arguments.
//
//telos:builtin %IDEA-MISMATCH
func IdeaMismatch(formals, arguments Value) Value {
	return Raise("BAD-ARGUMENT", "this procedure has "+counted(formals, "formal")+", but was given "+counted(arguments, "argument"), Unbound)
}

func counted(n Value, noun string) string {
	if n == guest.Int(1) {
		return "1 " + noun
	}
	return Princ(n) + " " + noun + "s"
}

// IdeaVector is [a, b, …].
//
//telos:builtin %IDEA-VECTOR
//telos:nospread
func IdeaVector(items Value) Value {
	v := make(Vector, length(items))
	for i := range v {
		v[i], items = items.Car(), items.Cdr()
	}
	return guest.Box(v)
}

// IdeaLength is the length of a vector or of a text.
//
//telos:builtin %IDEA-LENGTH
func IdeaLength(v Value) Value {
	if isString(v) {
		return Nchars(v)
	}
	return Arraysize(v)
}

// IdeaElement is @v[i].
//
//telos:builtin %IDEA-ELEMENT
func IdeaElement(vector, index Value) Value {
	Elt(vector, index)
	return guest.Cons(vector, index)
}

func referenceArgument(v Value) Value {
	for !v.IsPair() {
		v = Raise("BAD-ARGUMENT", "not a reference", v)
	}
	return v
}

// IdeaFetch is r. as a value.
//
//telos:builtin %IDEA-FETCH
//telos:calls
func IdeaFetch(reference Value) Value {
	if reference = referenceArgument(reference); isArray(reference.Car()) {
		return Elt(reference.Car(), reference.Cdr())
	}
	return Call0(reference.Car())
}

// IdeaStore is r. := v.
//
//telos:builtin %IDEA-STORE
//telos:calls
func IdeaStore(reference, v Value) Value {
	if reference = referenceArgument(reference); isArray(reference.Car()) {
		return Seta(reference.Car(), reference.Cdr(), v)
	}
	return Call1(reference.Cdr(), v)
}

// IdeaPrint prints a list of values on one line.
//
//telos:builtin %IDEA-PRINT
func IdeaPrint(values Value) Value {
	p := filePrinter(Nil)
	for ; values.IsPair(); values = values.Cdr() {
		if p.ideaValue(values.Car()); values.Cdr() != Nil {
			p.separate()
		}
	}
	p.out.put('\n')
	p.flush()
	return Intern("undefined")
}

func (p *printer) ideaValue(v Value) {
	switch {
	case v == T:
		p.out.write("true")
	case v == Nil:
		p.out.write("false")
	case IsSymbol(v):
		p.out.write(Princ(v))
	case v.IsPair():
		p.out.write("<reference>")
	case isFloat(v):
		p.out.writeFloat(floatOf(v), true)
	case isInteger(v) || isString(v):
		p.value(v)
	case isArray(v):
		p.ideaVector(v)
	default:
		p.out.write("<procedure>")
	}
}

// ideaVector writes [...] for a vector that is inside itself.
func (p *printer) ideaVector(vector Value) {
	if p.shared == nil {
		p.shared = NewHashTable(false)
	}
	if p.shared.Get(vector) != Nil {
		p.out.write("[...]")
		return
	}
	p.shared.Put(vector, T)
	p.out.put('[')
	for i, item := range itemsOf(vector) {
		if i > 0 {
			p.out.put(',')
			p.separate()
		}
		if !p.spend() {
			break
		}
		p.ideaValue(item)
	}
	p.out.put(']')
	Remhash(vector, guest.Box(p.shared))
}
