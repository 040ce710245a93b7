package lower

import (
	"maps"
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
	case *types.Form:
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

// fieldShape keeps the runs of nested records from multiplying.
func (l *layouts) fieldShape(f *types.Field) shape {
	if f.Bound {
		s, _ := wordsShape(referenceTypes(f.Type))
		return s
	}
	s := l.shape(f.Type)
	if len(s.runs) > 8 {
		s.runs = []ir.Run{{Count: 1, Stride: uint32(s.size), Holds: l.runLayout(f.Type)}}
	}
	return s
}

// recordShape lets fields of different variants share room only if they have
// one type, so that none can be read as another. The exception is the overlay:
// in an untagged part, all that holds no pointer lies over the same bytes.
func (l *layouts) recordShape(t *types.Record) shape {
	r := recordLayout{layouts: l, room: map[types.Type][]int64{}}
	for _, f := range t.Fields {
		l.offsets[f] = r.add(l.fieldShape(f))
	}
	r.part(t.Variants, map[types.Type]int{}, nil)
	r.align = max(r.align, 1)
	r.size = alignUp(max(r.size, 1), r.align)
	return r.shape
}

type recordLayout struct {
	*layouts
	shape
	room map[types.Type][]int64 // the places that variants have for each type
}

// An overlay is the bytes of an outermost untagged part, laid out from 0.
type overlay struct {
	shape
	next   int64
	fields []*types.Field
}

// part lays out a variant part; taken counts the room that its parents use.
func (r *recordLayout) part(p *types.VariantPart, taken map[types.Type]int, over *overlay) {
	if p == nil {
		return
	}
	if p.Tag != nil {
		r.field(p.Tag, taken, over)
	} else if over == nil {
		over = &overlay{}
		defer r.settle(over)
	}
	var start int64
	if over != nil {
		start = over.next
	}
	for _, v := range p.Variants {
		own := maps.Clone(taken)
		if over != nil {
			over.next = start
		}
		for _, f := range v.Fields {
			r.field(f, own, over)
		}
		r.part(v.Variants, own, over)
	}
}

func (r *recordLayout) field(f *types.Field, taken map[types.Type]int, over *overlay) {
	s := r.fieldShape(f)
	if r.overlaid(f) {
		r.offsets[f] = alignUp(over.next, s.align)
		over.next = r.offsets[f] + s.size
		over.size, over.align = max(over.size, over.next), max(over.align, s.align)
		over.fields = append(over.fields, f)
		return
	}
	if taken[f.Type] == len(r.room[f.Type]) {
		r.room[f.Type] = append(r.room[f.Type], r.add(s))
	}
	r.offsets[f] = r.room[f.Type][taken[f.Type]]
	taken[f.Type]++
}

func (r *recordLayout) settle(over *overlay) {
	start := r.add(over.shape)
	for _, f := range over.fields {
		r.offsets[f] += start
	}
}

// offset returns where a field lies in its record.
func (l *layouts) offset(t types.Type, f *types.Field) int64 {
	l.shape(t)
	return l.offsets[f]
}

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
