package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Regions of memory besides those of variables, fields and types.
const (
	anyRegion ir.Region = iota
	headerRegion
	layoutRegion
	boundsRegion
	firstRegion
)

const (
	bytesPerFuel = 32
	inlineCopy   = 96 // the most bytes that are moved or compared word by word
)

// region tells the optimiser what an access to the scalar at p may overlap. A
// reference leads only to what is stored in the same way as its own type.
func (f *function) region(p place, t types.Type) ir.Region {
	key := p.region
	if p.overlay || key == nil && f.untrusted[t] {
		return anyRegion
	}
	if key == nil {
		key, _ = kindOf(t)
	}
	if f.regions[key] == 0 {
		f.regions[key] = firstRegion + ir.Region(len(f.regions))
	}
	return f.regions[key]
}

// access returns the two parts of p's address, good until the next spill.
func (f *function) access(p place) (*ir.Var, uint32) {
	switch {
	case p.base == nil && p.index == nil:
		return ir.Int(p.offset), 0
	case p.base == nil:
		return p.index, uint32(p.offset)
	case p.index == nil:
		return p.base, uint32(p.offset)
	}
	return f.Op(ir.Add, p.base, p.index), uint32(p.offset)
}

func (f *function) address(p place) *ir.Var {
	base, offset := f.access(p)
	return f.OpN(ir.Add, base, int64(offset))
}

func (f *function) loadIn(region ir.Region, kind ir.Kind, p place) *ir.Var {
	base, offset := f.access(p)
	f.Region = region
	x := f.Load(kind, base, offset)
	f.Region = anyRegion
	return x
}

func (f *function) storeIn(region ir.Region, kind ir.Kind, p place, x *ir.Var) {
	base, offset := f.access(p)
	f.Region = region
	if p.fresh {
		f.Init(kind, base, offset, x)
	} else {
		f.Store(kind, base, offset, x)
	}
	f.Region = anyRegion
}

// loadScalar reads the t at p. An ordinal variable lies within its type or is
// still 0; where other bytes may have reached it, that is checked.
func (f *function) loadScalar(p place, t types.Type) *ir.Var {
	if p.register != nil {
		return p.register
	}
	kind, _ := kindOf(t)
	x := f.loadIn(f.region(p, t), kind, p)
	ordinal, ok := t.(*types.Ordinal)
	if !ok || !p.overlay && !f.untrusted[t] {
		return promise(x, t)
	}
	within(x, kindRange(kind))
	if p.overlay {
		return f.confine(x, rangeOf(ordinal), "RangeError", ordinal)
	}
	return f.confine(x, rangeOf(ordinal).orZero(), "RangeError", ordinal)
}

func (f *function) storeScalar(p place, t types.Type, x *ir.Var) {
	if p.register != nil {
		f.Set(p.register, x)
		return
	}
	kind, _ := kindOf(t)
	f.storeIn(f.region(p, t), kind, p, x)
}

func (f *function) wordsRegion(p place) ir.Region {
	if v, ok := p.region.(*variable); p.region == (closureData{}) || ok && (v.holder == nil || v.holder != v.owner.block) {
		return f.region(p, nil)
	}
	return anyRegion
}

func (f *function) loadWords(p place, of []ir.Type) (words []*ir.Var) {
	_, offsets := wordsShape(of)
	for i, t := range of {
		words = append(words, f.loadIn(f.wordsRegion(p), ir.KindOf(t), p.plus(offsets[i])))
	}
	return words
}

func (f *function) storeWords(p place, words []*ir.Var) {
	var of []ir.Type
	for _, word := range words {
		of = append(of, word.Type)
	}
	_, offsets := wordsShape(of)
	for i, word := range words {
		f.storeIn(f.wordsRegion(p), ir.KindOf(word.Type), p.plus(offsets[i]), word)
	}
}

// pieces covers size bytes with the fewest loads, which may overlap.
func pieces(size int64) (kind ir.Kind, offsets []int64) {
	for _, kind = range []ir.Kind{ir.Int64, ir.Int32, ir.U16, ir.U8} {
		if size >= int64(kind.Size()) {
			break
		}
	}
	step := int64(kind.Size())
	for offset := int64(0); offset < size; offset += step {
		offsets = append(offsets, min(offset, size-step))
	}
	return kind, offsets
}

// copy assigns the structured t at from to the one at to.
func (f *function) copy(to, from place, t types.Type) {
	if len(to.bounds) > 0 {
		_, elem := openDimensions(t)
		f.matchBounds(to.bounds, from.bounds)
		f.copyRow(to, from, elem, f.count(to))
		return
	}
	size := f.shape(t).size
	if size > inlineCopy {
		f.Charge(ir.Long(size / bytesPerFuel))
		f.MemoryCopy(f.address(to), f.address(from), ir.Int(size))
	} else {
		// The last piece goes first, so that one bounds check covers the rest.
		kind, offsets := pieces(size)
		words := make([]*ir.Var, len(offsets))
		for i := len(offsets) - 1; i >= 0; i-- {
			words[i] = f.loadIn(anyRegion, kind, from.plus(offsets[i]))
		}
		for i := len(offsets) - 1; i >= 0; i-- {
			f.storeIn(anyRegion, kind, to.plus(offsets[i]), words[i])
		}
	}
	f.shareWithin(to, t, ir.Int(1))
	if runs := f.runLayout(t); runs != 0 && !to.fresh {
		at := f.address(to)
		f.If(f.Op(ir.LtU, at, f.Register(abi.Young)), func() { f.Core("heap.Copied", at, ir.Int(runs)) }, nil)
	}
}

// copyRow assigns n elements.
func (f *function) copyRow(to, from place, elem types.Type, n *ir.Var) {
	size := f.shape(elem).size
	bytes := f.OpN(ir.Mul, n, size)
	f.Charge(f.Unary(ir.ExtendU, f.OpN(ir.DivU, bytes, bytesPerFuel)))
	f.MemoryCopy(f.address(to), f.address(from), bytes)
	f.shareWithin(to, elem, n)
	if runs := f.runLayout(elem); runs != 0 {
		f.Core("telos.CopiedRow", f.address(to), n, ir.Int(size), ir.Int(runs))
	}
}
