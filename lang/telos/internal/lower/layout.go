package lower

import (
	"math"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/types"
)

// maxSize bounds an object. A type may be larger as long as nothing has it.
const maxSize = math.MaxInt32 - 1<<20

// A shape is how a value lies in memory. Packing makes no difference to it.
type shape struct {
	size, align int64 // the size stops growing a little past maxSize
	runs        []ir.Run
}

// layouts works out shapes, and makes the static data that describes them.
type layouts struct {
	traits
	module        *ir.Module
	debug         bool
	owned, hashed bool // objects need an owner for Clone, or a serial number for VarHash

	shapes      map[types.Type]shape
	offsets     map[*types.Field]int64
	marks       map[*types.VariantPart]int64 // where the byte lies that says that a tag has been set
	unmarked    func(*types.Record) bool
	runLayouts  map[types.Type]uint32
	descriptors map[types.Type]uint32
	nameLists   map[*types.Ordinal]uint32
	heapObjects map[types.Type]twins
	temporaries map[types.Type]object
	forms       map[*types.Form]*block
}

func newLayouts(m *ir.Module) *layouts {
	return &layouts{
		traits: newTraits(), module: m, shapes: map[types.Type]shape{}, offsets: map[*types.Field]int64{},
		marks:      map[*types.VariantPart]int64{},
		runLayouts: map[types.Type]uint32{}, descriptors: map[types.Type]uint32{}, nameLists: map[*types.Ordinal]uint32{},
		heapObjects: map[types.Type]twins{}, temporaries: map[types.Type]object{}, forms: map[*types.Form]*block{},
	}
}

// kindOf returns how a scalar is stored. A set of one word counts as a scalar.
func kindOf(t types.Type) (kind ir.Kind, scalar bool) {
	switch t := t.(type) {
	case *types.Ordinal:
		return ordinalKind(t), true
	case *types.Float:
		return ir.Float64, true
	case *types.Form, *types.Dynamic:
		return ir.RefSlot, true
	case *types.Set:
		return ir.Int64, setWords(t) == 1
	case *types.Pointer:
		if t.Space == types.Object || t.Space == types.Component || t.Space == types.Context {
			return ir.Int64, true
		}
		return ir.RefSlot, true
	}
	return 0, false
}

func isScalar(t types.Type) bool {
	_, scalar := kindOf(t)
	return scalar
}

// irType is the type of the scalar t in an IR variable.
func irType(t types.Type) ir.Type {
	kind, _ := kindOf(t)
	return kind.Type()
}

func ordinalKind(t *types.Ordinal) ir.Kind {
	if t.Host == types.Int64 {
		return ir.Int64
	}
	for _, kind := range []ir.Kind{ir.U8, ir.S8, ir.U16, ir.S16} {
		if kindRange(kind).contains(interval{t.Low, t.High}) {
			return kind
		}
	}
	return ir.Int32
}

func kindRange(kind ir.Kind) interval {
	return [...]interval{
		ir.U8: {0, math.MaxUint8}, ir.S8: {math.MinInt8, math.MaxInt8},
		ir.U16: {0, math.MaxUint16}, ir.S16: {math.MinInt16, math.MaxInt16},
		ir.Int32: {math.MinInt32, math.MaxInt32}, ir.Int64: {math.MinInt64, math.MaxInt64},
	}[kind]
}

// setOrigin is the member that bit 0 stands for.
func setOrigin(t *types.Set) int64 { return t.Base.Low &^ 63 }

func setWords(t *types.Set) int64 { return t.Base.High>>6 - t.Base.Low>>6 + 1 }

// openDimensions lists the open dimensions of t, and gives the type past them.
func openDimensions(t types.Type) (open []*types.Array, elem types.Type) {
	for types.IsOpen(t) {
		open = append(open, t.(*types.Array))
		t = t.(*types.Array).Elem
	}
	return open, t
}

func kindShape(kind ir.Kind) shape {
	s := shape{size: int64(kind.Size()), align: int64(kind.Size())}
	if kind == ir.RefSlot {
		s.runs = []ir.Run{{Count: 1, Stride: 4, Holds: abi.HoldsRef}}
	}
	return s
}

// shape returns the shape of t; for an open array, that of an element.
func (l *layouts) shape(t types.Type) shape {
	if kind, scalar := kindOf(t); scalar {
		return kindShape(kind)
	}
	s, known := l.shapes[t]
	if known {
		return s
	}
	switch t := t.(type) {
	case *types.Set:
		s = shape{size: 8 * setWords(t), align: 8}
	case *types.File:
		s = kindShape(ir.RefSlot)
	case *types.Array:
		s = l.arrayShape(t)
	case *types.Record:
		s = l.recordShape(t)
	}
	s.size = min(s.size, maxSize+8)
	l.shapes[t] = s
	return s
}

func (l *layouts) arrayShape(t *types.Array) shape {
	elem := l.shape(t.Elem)
	if t.Open {
		return elem
	}
	count := min(t.Index.Count(), maxSize+1)
	s := shape{size: elem.size * count, align: elem.align}
	row := ir.Run{Count: uint32(count), Stride: uint32(elem.size)}
	switch {
	case len(elem.runs) == 0:
		return s
	case len(elem.runs) == 1 && elem.runs[0].Count == 1:
		row.Offset, row.Holds = elem.runs[0].Offset, elem.runs[0].Holds
	default:
		row.Holds = l.runLayout(t.Elem)
	}
	s.runs = []ir.Run{row}
	return s
}

// runLayout returns a layout with the runs of a value of type t, or 0 if it has none.
func (l *layouts) runLayout(t types.Type) uint32 {
	s := l.shape(t)
	if len(s.runs) > 0 && l.runLayouts[t] == 0 {
		l.runLayouts[t] = l.module.Layout(ir.Layout{Size: uint32(s.size), Runs: s.runs})
	}
	return l.runLayouts[t]
}

// add appends a part to s, and returns its offset.
func (s *shape) add(part shape) int64 {
	s.align = max(s.align, part.align, 1)
	offset := alignUp(s.size, part.align)
	s.size = offset + part.size
	for _, run := range part.runs {
		run.Offset += uint32(offset)
		if last := len(s.runs) - 1; last >= 0 && continues(s.runs[last], run) {
			s.runs[last].Count += run.Count
		} else {
			s.runs = append(s.runs, run)
		}
	}
	return offset
}

func continues(a, b ir.Run) bool {
	return a.Holds == b.Holds && a.Stride == b.Stride && a.Offset+a.Count*a.Stride == b.Offset
}

func alignUp(n, align int64) int64 { return (n + max(align, 1) - 1) &^ (max(align, 1) - 1) }

// referenceTypes are the words of a reference to a t: an object, an offset, and
// the bounds of each open dimension.
func referenceTypes(t types.Type) []ir.Type {
	words := []ir.Type{ir.Ref, ir.I32}
	open, _ := openDimensions(t)
	for _, a := range open {
		words = append(words, irType(a.Index), irType(a.Index))
	}
	return words
}

func wordsShape(words []ir.Type) (s shape, offsets []int64) {
	for _, t := range words {
		offsets = append(offsets, s.add(kindShape(ir.KindOf(t))))
	}
	s.size = alignUp(s.size, s.align)
	return s, offsets
}
