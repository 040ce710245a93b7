package lower

import (
	"maps"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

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
	r := recordLayout{marked: t.Variants != nil && !l.unmarked(t), layouts: l, room: map[types.Type][]int64{}}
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
	marked bool
	room   map[types.Type][]int64 // the places that variants have for each type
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
		if r.marked && !p.Tag.Untagged() {
			r.marks[p] = r.add(kindShape(ir.U8))
		}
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

// noteTags decides which records mark their tags as set. While a tag never has
// been, any of its variants may be used, as the compilers of the 1970s allowed. A
// record that a file may hold has no marks, since its bytes may be on a disk.
func (l *layouts) noteTags(p *tree.Program, o Options) {
	filed := map[types.Type]bool{}
	for _, t := range p.Filed {
		types.Holds(t, func(part types.Type) bool { filed[part] = true; return false })
	}
	l.unmarked = func(t *types.Record) bool { return o.Strict || o.LooseVariants || filed[t] }
}

// markTag notes, if field is a tag, that the one at p has been set.
func (f *function) markTag(p place, field *types.Field) {
	if mark, marked := f.marks[field.TagOf]; marked {
		f.storeIn(anyRegion, ir.U8, p.plus(mark-f.offsets[field]), ir.Int(1))
	}
}
