package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// The fast paths of the built-ins on strings. They take those that are all ASCII,
// which are bare bytes, and make only those that are one or two words long.

const wordSize = 8

// ascii returns a string's object and length.
func (f *function) ascii(v *ir.Var, slow *ir.Block) (object, length *ir.Var) {
	f.guard(f.Is(v, abi.BytesLayout), slow)
	object = f.Pointee(v)
	return object, f.load(regionFixed, ir.Int32, object, abi.AuxOffset)
}

func (f *function) integerOf(n *ir.Var) *ir.Var {
	return f.As(ir.Value, f.OpN(ir.Shl, f.Unary(ir.ExtendU, n), 1))
}

// characterOffset checks a tagged position from 1. Turned right, one that is no integer is out of range too.
func (f *function) characterOffset(position, length *ir.Var, slow *ir.Block) *ir.Var {
	offset := f.OpN(ir.Rotl, f.OpN(ir.Sub, position, 1<<1), 63)
	f.guard(f.Op(ir.LtU, offset, f.Unary(ir.ExtendU, length)), slow)
	return f.Unary(ir.Wrap, offset)
}

// newString makes a string from words, of which the last may lie past its end, in free memory.
func (f *function) newString(length, size *ir.Var, words ...*ir.Var) *ir.Var {
	at := f.Bump(size)
	f.Region = regionFixed
	f.Init(ir.Int64, at, 0, f.OpN(ir.Or, f.OpN(ir.Shl, f.Unary(ir.ExtendU, length), 32), abi.BytesLayout|abi.HeaderTag))
	for i, word := range words {
		f.Init(ir.Int64, at, abi.HeaderSize+uint32(i)*wordSize, word)
	}
	f.Region = 0
	return f.Box(at, abi.BytesLayout)
}

func (f *function) characterCount(x []*ir.Var, slow *ir.Block) *ir.Var {
	_, length := f.ascii(x[0], slow)
	return f.integerOf(length)
}

func (f *function) characterCode(x []*ir.Var, slow *ir.Block) *ir.Var {
	text, length := f.ascii(x[0], slow)
	return f.integerOf(f.load(regionFixed, ir.U8, f.Op(ir.Add, text, f.characterOffset(x[1], length, slow)), abi.HeaderSize))
}

func (f *function) substring(x []*ir.Var, slow *ir.Block) *ir.Var {
	text, length := f.ascii(x[0], slow)
	first := f.characterOffset(x[1], length, slow)
	beyondFirst := f.Op(ir.Sub, f.characterOffset(x[2], length, slow), first)
	f.guard(f.OpN(ir.LtU, beyondFirst, 2*wordSize), slow)
	from := f.Op(ir.Add, text, first)
	return f.newString(f.OpN(ir.Add, beyondFirst, 1), f.OpN(ir.Add, f.OpN(ir.And, beyondFirst, wordSize), abi.HeaderSize+wordSize),
		f.load(regionFixed, ir.Int64, from, abi.HeaderSize), f.load(regionFixed, ir.Int64, from, abi.HeaderSize+wordSize))
}

// concat joins two strings if the second is not empty and both fit in a word.
func (f *function) concat(x []*ir.Var, slow *ir.Block) *ir.Var {
	a, lengthA := f.ascii(x[0], slow)
	b, lengthB := f.ascii(x[1], slow)
	length := f.Op(ir.Add, lengthA, lengthB)
	f.guard(f.OpN(ir.LeU, length, wordSize), slow)
	f.guard(f.OpN(ir.Ne, lengthB, 0), slow)
	shift := f.Unary(ir.ExtendU, f.OpN(ir.Shl, lengthA, 3))
	low := f.Op(ir.And, f.load(regionFixed, ir.Int64, a, abi.HeaderSize), f.OpN(ir.Sub, f.Op(ir.Shl, ir.Long(1), shift), 1))
	return f.newString(length, ir.Int(abi.HeaderSize+wordSize), f.Op(ir.Or, low, f.Op(ir.Shl, f.load(regionFixed, ir.Int64, b, abi.HeaderSize), shift)))
}
