package lower

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// external is the body of a routine that the embedder supplies.
func (f *function) external() {
	r := f.unit.routine
	index := ir.Long(int64(f.externals[r]))
	var reply *ir.Var
	if r.InLisp {
		reply = f.Core("mixed.CallLisp", f.callMessage(r, index))
	} else if !passesWords(r) {
		reply = f.Core("telos.Call", f.callMessage(r, index))
	} else if args := f.callWords(r, index); r.Result == nil {
		f.Core("telos.CallForWord", args...)
	} else if !returnsWord(r) {
		reply = f.Core("telos.CallForReply", args...)
	} else {
		word := f.Core("telos.CallForWord", args...)
		f.storeScalar(f.variable(f.variables[r.Result]), r.Result.Type, f.resize(word, irType(r.Result.Type)))
	}
	if reply != nil && r.Result != nil {
		room := f.reference(f.variable(f.variables[r.Result]))
		f.Core("telos.Decode", reply, f.typeOf(r.Result.Type), room[0], room[1])
	}
}

// wordTag returns the tag under which boundary.OpCall takes a value of type t, or TagNil if it takes none.
func wordTag(t types.Type) int64 {
	switch t.(type) {
	case *types.Ordinal:
		return boundary.TagInt
	case *types.Float:
		return boundary.TagFloat
	}
	if d, ok := t.(*types.Dynamic); ok && d.Kind == types.Chars {
		return boundary.TagString
	}
	return boundary.TagNil
}

// passesWords reports whether an external routine can be called in place, with no message.
func passesWords(r *tree.Routine) bool {
	for _, v := range r.Params {
		if wordTag(v.Type) == boundary.TagNil {
			return false
		}
	}
	return len(r.Params) <= boundary.MaxInPlace && !r.InLisp
}

func returnsWord(r *tree.Routine) bool { return wordTag(r.Result.Type) == boundary.TagInt }

// needsPlace reports whether the run time reads the parameters of an external routine, or writes its result, in memory.
func needsPlace(r *tree.Routine, isResult bool) bool {
	return !passesWords(r) || isResult && !returnsWord(r)
}

// callWords returns the arguments of boundary.OpCall.
func (f *function) callWords(r *tree.Routine, index *ir.Var) []*ir.Var {
	tags, words := int64(len(r.Params)), []*ir.Var{ir.Long(0), ir.Long(0)}
	for i, v := range r.Params {
		x, tag := f.loadScalar(f.variable(f.variables[v]), v.Type), wordTag(v.Type)
		switch tags |= tag << (8 + 8*i); tag {
		case boundary.TagInt:
			words[i] = f.widen(x)
		case boundary.TagFloat:
			words[i] = f.Unary(ir.ToBits, x)
		default:
			words[i] = f.Core("telos.TextArgument", x)
		}
	}
	return append([]*ir.Var{index, ir.Long(tags)}, words...)
}

// callMessage returns a message that holds the call.
func (f *function) callMessage(r *tree.Routine, index *ir.Var) *ir.Var {
	call := f.Core("telos.NewCall", index, ir.Int(len(r.Params)))
	for _, v := range r.Params {
		p := f.variable(f.variables[v])
		args := append([]*ir.Var{call, f.typeOf(v.Type)}, f.reference(p)[:2]...)
		if types.IsOpen(v.Type) {
			f.Core("telos.EncodeRow", append(args, f.count(p))...)
		} else {
			f.Core("telos.Encode", args...)
		}
	}
	return call
}
