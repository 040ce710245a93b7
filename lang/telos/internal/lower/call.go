package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// call returns a scalar result, the object that holds any other, or nil.
func (f *function) call(e *tree.Call, hidden ...*ir.Var) *ir.Var {
	var args []*ir.Var
	for _, words := range f.arguments(e.Routine, e.Form, e.Args) {
		args = append(args, words...)
	}
	var result *ir.Var
	if e.Routine == nil {
		result = f.callClosure(f.callee(e), resultType(e.Form.Result), f.closedOver[signatureOf(e.Form)], args...)
	} else {
		u := f.unitOf[e.Routine]
		f.at(e.Pos())
		result = f.Call(u.fn, append(append(args, hidden...), f.freeWords(u)...)...)
	}
	return promise(result, e.Form.Result)
}

// callee returns the closure that e calls.
func (f *function) callee(e *tree.Call) *ir.Var {
	if e.Routine != nil {
		f.at(e.Pos())
		return f.closure(f.unitOf[e.Routine])
	}
	closure := f.scalar(e.Callee)
	f.at(e.Pos())
	if _, reference := e.Callee.Type().(*types.Pointer); reference {
		f.refuse(f.Not(closure), "the routine reference is Nil")
	}
	return closure
}

// arguments returns the words of each argument. The callee is nil unless it is called directly.
func (f *function) arguments(callee *tree.Routine, form *types.Form, args []tree.Expr) [][]*ir.Var {
	words := make([][]*ir.Var, len(args))
	for i, arg := range args {
		switch p := form.Params[i]; {
		case !isScalar(p.Type):
			words[i] = f.reference(f.place(arg))
		case p.Mode == types.Value && f.mayLend(callee, i):
			words[i] = []*ir.Var{f.Copy(f.lend(arg))}
		case p.Mode == types.Value:
			words[i] = []*ir.Var{f.scalarFor(p.Type, arg)}
		case tree.IsPlace(arg) && sameStorage(arg.Type(), p.Type):
			words[i] = f.reference(f.target(arg))
		default:
			x := f.scalar(arg)
			room := f.newTemporary(p.Type, nil)
			f.storeScalar(room, p.Type, x)
			words[i] = f.reference(room)
		}
	}
	return words
}

// sameStorage reports whether a ReadOnly parameter of type u can refer to a t.
func sameStorage(t, u types.Type) bool {
	a, _ := kindOf(t)
	b, _ := kindOf(u)
	return a == b
}

// parameterBlock evaluates arguments into a new block. It also returns the
// other objects that hold their values.
func (f *function) parameterBlock(form *types.Form, args []tree.Expr) (object *ir.Var, others []*ir.Var) {
	words, b := f.arguments(nil, form, args), f.block(form)
	for i, p := range form.Params {
		if p.Mode == types.Value && types.IsOpen(p.Type) {
			words[i] = f.reference(f.duplicate(referent(words[i]), p.Type))
			others = append(others, words[i][0])
		}
		if !p.ByReference() {
			f.fits(p.Type, args[i].Pos())
		}
	}
	object = f.allocate(b.object)
	for i, p := range form.Params {
		switch to := (place{base: object, offset: b.offsets[i], fresh: true}); {
		case p.ByReference():
			f.storeWords(to, words[i])
		case isScalar(p.Type):
			f.storeScalar(to, p.Type, words[i][0])
		default:
			f.copy(to, referent(words[i]), p.Type)
		}
	}
	return object, others
}
