package lower

import (
	"fmt"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// maxGuesses is how many routines a call of a closure tests for. A test and a
// direct call cost much less than an indirect one, and allow inlining.
const maxGuesses = 4

func (f *function) callClosure(closure *ir.Var, t ir.Type, guesses []*unit, args ...*ir.Var) (result *ir.Var) {
	code := f.loadIn(headerRegion, ir.Int32, place{base: closure, offset: abi.AuxOffset})
	done := f.NewBlock()
	if t != ir.Void {
		result = f.Var(t)
	}
	finish := func(x *ir.Var) {
		if result != nil {
			f.Set(result, x)
		}
		f.Jump(done)
	}
	if len(guesses) > maxGuesses {
		guesses = nil
	}
	for _, u := range guesses {
		f.If(f.OpN(ir.Eq, code, int64(f.code(u))), func() {
			if u.closed() {
				finish(f.Call(u.fn, closure, args[0]))
			} else {
				finish(f.Call(u.fn, slices.Concat(args, f.captured(closure, u))...))
			}
		}, nil)
	}
	finish(f.CallIndirect(t, code, slices.Concat([]*ir.Var{closure}, args)...))
	f.Enter(done)
	return result
}

// signatureOf is the same for congruent forms.
func signatureOf(form *types.Form) string {
	return fmt.Sprintf("%d %v %d", form.Kind, formTypes(form), resultType(form.Result))
}

// captured loads what a closure of u holds.
func (f *function) captured(closure *ir.Var, u *unit) []*ir.Var {
	return f.loadWords(place{base: closure, offset: abi.HeaderSize, region: closureData{}}, u.freeTypes())
}

// closureData is the region of that, which never changes.
type closureData struct{}

func (f *function) freeWords(u *unit) (words []*ir.Var) {
	for _, v := range u.free {
		words = append(words, f.words[v]...)
	}
	return words
}

// A closureKey names the static closure of a unit, or its reference of a form.
type closureKey struct {
	unit *unit
	form *types.Form
}

// closure makes u's closure: an object whose aux word is its code, and whose
// data is what u needs of the routines around it.
func (f *function) closure(u *unit) *ir.Var {
	key := closureKey{unit: u}
	s, _ := wordsShape(u.freeTypes())
	whole := headed()
	whole.add(s)
	captives := f.captives(u)
	views := addReferences(&whole, captives)
	size := ir.Align(uint32(whole.size))
	if f.closures[key] == 0 {
		info := f.describeViews(u.routine.Name, views) | uint32(f.number("RoleClosure"))
		f.closures[key] = f.module.Layout(ir.Layout{Size: size, Runs: whole.runs, Info: info})
		if len(u.free) == 0 {
			f.closures[key] = f.module.Object(f.closures[key], f.code(u), size, nil)
		}
	}
	if len(u.free) == 0 {
		return ir.Static(f.closures[key])
	}
	closure := f.As(ir.Ref, f.Bump(ir.Int(size)))
	f.Init(ir.Int64, closure, 0, ir.Long(int64(f.code(u))<<32|int64(f.closures[key]|abi.HeaderTag)))
	_, offsets := wordsShape(u.freeTypes())
	for i, word := range f.freeWords(u) {
		f.Init(ir.KindOf(word.Type), closure, abi.HeaderSize+uint32(offsets[i]), word)
	}
	f.show(closure, views, captives)
	return closure
}

// routineReference returns Ref(r): a static closure, whose layout stands for
// its form and whose data is its name.
func (l *lowering) routineReference(r *tree.Routine) uint32 {
	key := closureKey{l.unitOf[r], r.Form}
	if l.closures[key] == 0 {
		name := ir.Words(l.module.String(r.Name))
		l.closures[key] = l.module.Object(l.block(r.Form).reference, l.code(key.unit), 2*abi.HeaderSize, name)
	}
	return l.closures[key]
}

// code returns the table index of a function that takes u's closure, and then
// its arguments or its parameter block.
func (l *lowering) code(u *unit) uint32 {
	if u.closed() {
		return l.module.Index(u.fn)
	}
	if u.thunk == nil {
		form := u.routine.Form
		u.thunk = l.module.NewFunc(u.routine.Name, resultType(form.Result), append([]ir.Type{ir.Ref}, formTypes(form)...)...)
		f := l.start(&unit{fn: u.thunk, routine: &tree.Routine{}})
		if u.nests {
			f.Prologue()
		}
		f.Return(f.CallAll(u.fn, slices.Concat(f.Func.Params[1:], f.captured(f.Func.Params[0], u))...)...)
	}
	return l.module.Index(u.thunk)
}
