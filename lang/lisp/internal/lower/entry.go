package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// The parameters of an object.Entry.
const (
	entrySelf = iota
	entryCount
	entryFirst
	entryMore = entryFirst + lispcode.Positional
)

func newEntry(m *ir.Module, name string) *ir.Func {
	return m.NewFunc(name, ir.Value, ir.Ref, ir.I32, ir.Value, ir.Value, ir.Value, ir.Value)
}

// entryOf returns the function through which f is called from outside the batch.
func (u *unit) entryOf(f *batch.Function) *ir.Func {
	body := u.bodies[f]
	if !f.Called {
		return body
	}
	b := u.Build(newEntry(u.Module, body.Name+" (entry)"))
	b.Return(b.Call(body, unpack(b, f)...))
	return b.Func
}

func spread(b *ir.Builder, n int) (values []*ir.Var) {
	for i := range n {
		if i < lispcode.Positional {
			values = append(values, b.Func.Params[entryFirst+i])
		} else {
			values = append(values, b.Core("object.ArgumentInMore", b.Func.Params[entryMore], ir.Int(i-lispcode.Positional)))
		}
	}
	return values
}

func argumentsFrom(b *ir.Builder, skip int) *ir.Var {
	return b.Core("object.ArgumentsFrom", append([]*ir.Var{ir.Int(skip)}, b.Func.Params[entryCount:]...)...)
}

// unpack gives, in an entry, the initial value of each of f's own variables.
func unpack(b *ir.Builder, f *batch.Function) []*ir.Var {
	values := spread(b, f.Required)
	switch {
	case f.Has(lispcode.Nospread):
		count := b.OpN(ir.Shl, b.Unary(ir.Extend, b.Func.Params[entryCount]), 1)
		values = []*ir.Var{b.As(ir.Value, count), argumentsFrom(b, 0)}
	case f.Has(lispcode.Rest):
		values = append(values, argumentsFrom(b, f.Required))
	}
	b.Region = regionFixed
	for slot := uint32(1); len(values) < len(f.Scope.Variables); slot++ {
		values = append(values, b.Load(ir.ValueSlot, b.Func.Params[entrySelf], abi.HeaderSize+slot*abi.SlotSize))
	}
	b.Region = 0
	return values
}

// Builtin adds the entry of a built-in, and returns its table index.
func Builtin(m *ir.Module, builtin *batch.Builtin) uint32 {
	b := m.Build(newEntry(m, builtin.Names[0]))
	if builtin.Has(lispcode.Folds | lispcode.Chains) {
		b.If(b.OpN(ir.Ne, b.Func.Params[entryCount], 2), func() { b.Return(b.Core("eval.CallMany", b.Func.Params...)) }, nil)
	}
	var arguments []*ir.Var
	if builtin.Has(lispcode.Nospread) {
		arguments = []*ir.Var{argumentsFrom(b, 0)}
	} else {
		arguments = spread(b, builtin.Arity)
	}
	b.Return(asValue(b, b.Core(builtin.Func, arguments...)))
	return m.Index(b.Func)
}

// asValue makes T or NIL of a truth value.
func asValue(b *ir.Builder, v *ir.Var) *ir.Var {
	if v.Type == ir.Value {
		return v
	}
	return b.Select(v, tValue, nilValue)
}
