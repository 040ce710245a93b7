package idea

import "github.com/telos/telos/internal/wire"

// An operand is a translated expression.
type operand struct {
	form    wire.Value
	place   place
	boolean bool // it can only be true or false
}

// A place is what kind of thing can be assigned or referred to.
type place int

const (
	noPlace  place = iota
	name           // the form is the variable
	element        // (ELT vector index)
	referent       // (%IDEA-FETCH reference)
)

// No name in IDEA starts with $, so these are never hidden.
var (
	argumentCount = wire.OfSymbol("$count")
	newValue      = wire.OfSymbol("$value")
	anonymous     = wire.OfSymbol("procedure")
	undefined     = wire.OfList(wire.OfSymbol("QUOTE"), wire.OfSymbol("undefined"))
)

// call makes a form whose errors point at a token.
func call(at token, function string, operands ...wire.Value) wire.Value {
	form := wire.OfList(append([]wire.Value{wire.OfSymbol(function)}, operands...)...)
	form.Note = at.note
	return form
}

func variable(name string) wire.Value {
	if name == "T" || name == "NIL" {
		name += "'"
	}
	return wire.OfSymbol(name)
}

func (x operand) condition(at token) wire.Value {
	if x.boolean {
		return x.form
	}
	return call(at, "%IDEA-TRUTH", x.form)
}

func closure(at token, parameters []wire.Value, body ...wire.Value) wire.Value {
	return call(at, "CLOSURE", call(at, "LAMBDA", append([]wire.Value{wire.OfList(parameters...)}, body...)...), anonymous)
}

// A procedure takes the number of its arguments first, and checks it.
//
//	' formal x; e `  =>  (CLOSURE (LAMBDA ($count x) (OR (EQ $count 1) (%IDEA-MISMATCH 1 $count)) e))
func procedure(at token, formals []wire.Value, body wire.Value) wire.Value {
	n := wire.OfInt(int64(len(formals)))
	check := call(at, "OR", call(at, "EQ", argumentCount, n), call(at, "%IDEA-MISMATCH", n, argumentCount))
	return closure(at, append([]wire.Value{argumentCount}, formals...), check, body)
}

func printProcedure(at token) wire.Value {
	return closure(at, []wire.Value{argumentCount, wire.OfSymbol("&REST"), newValue}, call(at, "%IDEA-PRINT", newValue))
}

// f(a, b)  =>  (APPLY* (%IDEA-PROCEDURE f) 2 a b)
func application(at token, callee wire.Value, arguments []wire.Value) wire.Value {
	head := []wire.Value{call(at, "%IDEA-PROCEDURE", callee), wire.OfInt(int64(len(arguments)))}
	return call(at, "APPLY*", append(head, arguments...)...)
}

// while c do e  =>  (PROGN (WHILE c DO (PROGN e)) 'undefined)
func loop(at token, test, body wire.Value) wire.Value {
	return call(at, "PROGN", call(at, "WHILE", test, wire.OfSymbol("DO"), call(at, "PROGN", body)), undefined)
}

func assignment(at token, x operand, value wire.Value) wire.Value {
	switch x.place {
	case element:
		return call(at, "SETA", x.form.Items[1], x.form.Items[2], value)
	case referent:
		return call(at, "%IDEA-STORE", x.form.Items[1], value)
	}
	if len(value.Items) == 3 && value.Items[0].Text == "CLOSURE" {
		value.Items[2] = x.form // backtraces call a procedure by the variable that it is given to
	}
	return call(at, "SETQ", x.form, value)
}

// @v  =>  (CONS (CLOSURE (LAMBDA () v)) (CLOSURE (LAMBDA ($value) (SETQ v $value))))
func reference(at token, x operand) wire.Value {
	switch x.place {
	case element:
		return call(at, "%IDEA-ELEMENT", x.form.Items[1:]...)
	case referent:
		return x.form.Items[1]
	}
	return call(at, "CONS", closure(at, nil, x.form), closure(at, []wire.Value{newValue}, assignment(at, x, newValue)))
}
