package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Control

// Free Pascal's exceptions are RunErrors, each of which has a class as well as a
// message. A try statement notes the error in a handler, and deals with it once
// its body has been abandoned.

// exceptionClasses are in the order of the run time's numbers for them.  The first includes all the rest.
var exceptionClasses = strings.Fields("Exception EDivByZero ERangeError EIntOverflow EConvertError EInOutError EAccessViolation EAssertionFailed")

// A caught is the error that an except part deals with, which "on E:" gives a name.
type caught struct{ class, message tree.Expr }

func (*caught) kind() string { return "an exception, of which only Message can be used" }

func (e *caught) raise(at source.Pos) tree.Stmt {
	return do(library(at, nil, "RaiseAs", e.class, e.message))
}

func (c *checker) exceptionClass(name *syntax.Name) tree.Expr {
	key := name.Key
	if key == "ezerodivide" {
		key = "edivbyzero"
	}
	i := slices.IndexFunc(exceptionClasses, func(class string) bool { return keyOf(class) == key })
	if i < 0 {
		c.fail(name.Pos(), "Telos does not have classes of one's own, and its exceptions are %s", strings.Join(exceptionClasses, ", "))
	}
	return literal(name.Pos(), int64(i))
}

func (c *checker) tryStmt(s *syntax.Try) tree.Stmt {
	at, outer := s.Pos(), c.ways
	failed, e := c.temporary(at, types.Boolean), &caught{c.temporary(at, types.Integer), c.temporary(at, types.String)}
	w := &way{owner: c.routine, finally: true, pending: c.temporary(at, types.Integer)}
	if s.Finally != nil {
		c.ways = c.ways.with(w)
	}
	body, runError := w.body(c.stmt(s.Body)), c.program.Events[tree.RunError]
	c.ways = outer
	note := c.newRoutine("except", at, runError.Form)
	note.Body = block(at, set(failed, truth(at, true)),
		set(e.class, library(at, types.Integer, "ErrorClass")), set(e.message, library(at, types.String, "ErrorMessage")))
	all := block(at, set(failed, truth(at, false)), set(w.pending, literal(at, int64(0))),
		&tree.Handle{Placed: placed(at), Body: body, Handlers: []tree.Handler{{Event: runError, Routine: note.Routine}}})
	if s.Finally == nil {
		c.caught = e
		return block(at, all, when(failed, c.exceptPart(s, e)))
	}
	all.List = append(all.List, c.stmt(s.Finally), when(failed, e.raise(at)))
	for i, jump := range w.jumps {
		all.List = append(all.List, when(binary(at, types.Boolean, tree.Equal, w.pending, literal(at, int64(i+1))), jump()))
	}
	return all
}

func (c *checker) exceptPart(s *syntax.Try, e *caught) tree.Stmt {
	choice := e.raise(s.Pos())
	if s.Except != nil {
		choice = c.stmt(s.Except)
	}
	for _, on := range slices.Backward(s.On) {
		c.try(func() {
			at, class := on.Class.Pos(), c.exceptionClass(on.Class)
			if c.openScope(at); on.Var != nil {
				c.declare(on.Var, e)
			}
			fits := binary(at, types.Boolean, tree.Equal, e.class, class)
			if on.Class.Key == "exception" {
				fits = truth(at, true)
			}
			choice = &tree.If{Placed: placed(at), Cond: fits, Then: c.stmt(on.Body), Else: choice}
		})
	}
	return choice
}

func (c *checker) exceptionField(e *caught, name *syntax.Name) operand {
	switch name.Key {
	case "message":
		return operand{Expr: asValue(e.message)}
	case "classname":
		names := make([]tree.Expr, len(exceptionClasses))
		for i, class := range exceptionClasses {
			names[i] = constOf(name.Pos(), types.String, class)
		}
		return operand{Expr: asValue(element(listFrom(name.Pos(), c.listOf(types.String), names), e.class))}
	}
	c.fail(name.Pos(), "an exception has only a Message and a ClassName")
	return operand{}
}

// raise checks raise Class.Create(message), raise Class.CreateFmt(pattern, [values]), and raise alone.
func (c *checker) raise(s *syntax.Raise) tree.Stmt {
	c.mayLeave(true)
	if s.X == nil && c.caught == nil {
		c.fail(s.Pos(), "raise alone may be used only in an except part")
	} else if s.X == nil {
		return c.caught.raise(s.Pos())
	}
	if call, ok := s.X.(*syntax.Call); ok {
		create, _ := call.X.(*syntax.Select)
		if class, ok := cmp.Or(create, &syntax.Select{}).X.(*syntax.Name); ok {
			switch {
			case create.Name.Key == "create" && len(call.Args) == 1:
				return (&caught{c.exceptionClass(class), c.exprOf(call.Args[0], types.String)}).raise(s.Pos())
			case create.Name.Key == "createfmt" && len(call.Args) == 2:
				return (&caught{c.exceptionClass(class), c.format(&invocation{at: s.Pos(), name: "CreateFmt", args: call.Args})}).raise(s.Pos())
			}
		}
	}
	c.fail(s.X.Pos(), "write raise Exception.Create(message)")
	return nil
}

// Assert is a RunError, with the `message` if there is one, unless the `condition` is true.
//
//telos:builtin Procedure Assert(condition: Boolean; message: String)
func (c *checker) assert(in *invocation) tree.Stmt {
	e := &caught{c.exceptionClass(madeName("EAssertionFailed")), constOf(in.at, types.String, "the assertion failed")}
	if len(in.args) == 2 {
		e.message = c.exprOf(in.args[1], types.String)
	}
	return when(builtin(in.at, types.Boolean, tree.Not, c.exprOf(in.args[0], types.Boolean)), e.raise(in.at))
}
