package idea

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// IdeaStart begins a program.
//
//telos:builtin %IDEA-START
func IdeaStart() Value {
	builtin.InIdea = true
	return Nil
}

// IdeaTruth checks a condition.
//
//telos:builtin %IDEA-TRUTH
func IdeaTruth(v Value) Value {
	for v != T && v != Nil {
		v = eval.Raise("BAD-ARGUMENT", "neither true nor false", v)
	}
	return v
}

// IdeaProcedure checks what is about to be called.
//
//telos:builtin %IDEA-PROCEDURE
func IdeaProcedure(v Value) Value {
	for !guest.Is[object.Closure](v) && !guest.Is[*object.Function](v) {
		v = eval.Raise("NOT-FUNCTION", "not a procedure", v)
	}
	return v
}

// IdeaMismatch refuses a call with the wrong number of arguments.
//
//telos:builtin %IDEA-MISMATCH
func IdeaMismatch(formals, arguments Value) Value {
	return eval.Raise("BAD-ARGUMENT", "this procedure has "+counted(formals, "formal")+", but was given "+counted(arguments, "argument"), Unbound)
}

func counted(n Value, noun string) string {
	if n == guest.Int(1) {
		return "1 " + noun
	}
	return builtin.Princ(n) + " " + noun + "s"
}

// IdeaVector is [a, b, …].
//
//telos:builtin %IDEA-VECTOR
//telos:nospread
func IdeaVector(items Value) Value {
	v := make(builtin.Vector, object.Length(items))
	for i := range v {
		v[i], items = items.Car(), items.Cdr()
	}
	return guest.Box(v)
}

// IdeaLength is the length of a vector or of a text.
//
//telos:builtin %IDEA-LENGTH
func IdeaLength(v Value) Value {
	if data.IsString(v) {
		return builtin.Nchars(v, Nil)
	}
	return builtin.Arraysize(v)
}

// IdeaElement is @v[i].
//
//telos:builtin %IDEA-ELEMENT
func IdeaElement(vector, index Value) Value {
	builtin.Elt(vector, index)
	return guest.Cons(vector, index)
}

func referenceArgument(v Value) Value {
	for !v.IsPair() {
		v = eval.Raise("BAD-ARGUMENT", "not a reference", v)
	}
	return v
}

// IdeaFetch is r. as a value.
//
//telos:builtin %IDEA-FETCH
//telos:calls
func IdeaFetch(reference Value) Value {
	if reference = referenceArgument(reference); builtin.IsArray(reference.Car()) {
		return builtin.Elt(reference.Car(), reference.Cdr())
	}
	return eval.Call0(reference.Car())
}

// IdeaStore is r. := v.
//
//telos:builtin %IDEA-STORE
//telos:calls
func IdeaStore(reference, v Value) Value {
	if reference = referenceArgument(reference); builtin.IsArray(reference.Car()) {
		return builtin.Seta(reference.Car(), reference.Cdr(), v)
	}
	return eval.Call1(reference.Cdr(), v)
}

// IdeaPrint prints a list of values on one line.
//
//telos:builtin %IDEA-PRINT
func IdeaPrint(values Value) Value {
	p := builtin.FilePrinter(Nil)
	for ; values.IsPair(); values = values.Cdr() {
		if IdeaValue(p, values.Car()); values.Cdr() != Nil {
			p.Separate()
		}
	}
	p.Out.Put('\n')
	p.Flush()
	return object.Intern("undefined")
}

func IdeaValue(p *builtin.Printer, v Value) {
	switch {
	case v == T:
		p.Out.Write("true")
	case v == Nil:
		p.Out.Write("false")
	case object.IsSymbol(v):
		p.Out.Write(builtin.Princ(v))
	case v.IsPair():
		p.Out.Write("<reference>")
	case data.IsFloat(v):
		builtin.WriteFloat(p.Out, data.FloatOf(v), true)
	case data.IsInteger(v) || data.IsString(v):
		p.Value(v)
	case builtin.IsArray(v):
		ideaVector(p, v)
	default:
		p.Out.Write("<procedure>")
	}
}

// ideaVector writes [...] for a vector that is inside itself.
func ideaVector(p *builtin.Printer, vector Value) {
	if p.Shared == nil {
		p.Shared = data.NewHashTable(false)
	}
	if p.Shared.Get(vector) != Nil {
		p.Out.Write("[...]")
		return
	}
	p.Shared.Put(vector, T)
	p.Out.Put('[')
	for i, item := range builtin.ItemsOf(vector) {
		if i > 0 {
			p.Out.Put(',')
			p.Separate()
		}
		if !p.Spend() {
			break
		}
		IdeaValue(p, item)
	}
	p.Out.Put(']')
	builtin.Remhash(vector, guest.Box(p.Shared))
}
