package ir

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/budget"
)

// A Module is the functions and static data of one wasm module. It knows where
// its data and table entries will lie, so every address is a plain constant.
type Module struct {
	Funcs []*Func
	Table []*Func // from TableBase on
	Data  []abi.Segment

	Core    *abi.Core               // nil when the module is itself a core
	Resolve func(name string) *Func // a core's own way to Import
	// Compact puts size before speed, for code that every machine loads and most of which it never runs.
	Compact bool
	// Budget bounds all the work on the module, and is set before it has any functions. It may be nil.
	Budget *budget.Budget
	// Room is the working memory, in bytes, that compiling may take, or 0 for any.
	Room      int64
	TableBase uint32
	StaticEnd uint32

	named   map[string]*Func
	indexes map[*Func]uint32
	strings map[string]uint32
	runs    map[uint32][]Run // by layout
}

// MaxStatic bounds static space. A front end refuses variables that pass it.
const MaxStatic = 3 << 30

// NewModule starts a module over core whose data and table entries start at the
// given places: for a whole program, core.StaticEnd and core.TableEnd.
func NewModule(core *abi.Core, staticBase, tableBase uint32) *Module {
	return &Module{
		Core: core, StaticEnd: staticBase, TableBase: tableBase,
		named: map[string]*Func{}, indexes: map[*Func]uint32{}, strings: map[string]uint32{}, runs: map[uint32][]Run{},
	}
}

// NewFunc declares a function, so that calls can be built before its body is.
func (m *Module) NewFunc(name string, result Type, params ...Type) *Func {
	f := &Func{Name: name, budget: m.Budget}
	if result != Void {
		f.Results = []Type{result}
	}
	for _, t := range params {
		f.Params = append(f.Params, f.NewVar(t))
	}
	m.Funcs = append(m.Funcs, f)
	return f
}

// Import returns one of the core's functions, such as "heap.NewVector".
func (m *Module) Import(name string) *Func {
	if f := m.named[name]; f != nil {
		return f
	}
	var f *Func
	if m.Core == nil {
		f = m.Resolve(name)
	} else if d, ok := m.Core.Funcs[name]; ok {
		f = m.NewFunc(name, Void, d.Params...)
		f.Results, f.Class, f.NoReturn, f.Harmless = d.Results, d.Class, d.NoReturn, d.Harmless
		f.Spills = slices.Contains(d.Notes, "spills")
	}
	if f == nil {
		panic("ir: the core has no function " + name)
	}
	m.named[name] = f
	return f
}

// Number returns one of the core's constants, addresses, layouts or offsets.
func (m *Module) Number(name string) uint32 {
	n, ok := m.Core.Numbers[name]
	if !ok {
		panic("ir: the core has no number " + name)
	}
	return uint32(n)
}

// Index returns f's index in the table, for CallIndirect.
func (m *Module) Index(f *Func) uint32 {
	i, ok := m.indexes[f]
	if !ok {
		i = m.TableBase + uint32(len(m.Table))
		m.indexes[f] = i
		m.Table = append(m.Table, f)
	}
	return i
}

// InTable reports whether f has an index.
func (m *Module) InTable(f *Func) bool { return m.indexes[f] != 0 }

// Object adds a static object, which never moves and is a root. Its size, with
// the header, must be what its layout and aux word say. It starts with content,
// after the header, and is zero beyond that.
func (m *Module) Object(layout, aux, size uint32, content []byte) uint32 {
	at := m.StaticEnd
	m.StaticEnd += Align(size)
	if m.StaticEnd < at {
		panic(fmt.Sprintf("ir: %d bytes do not fit in static space", size))
	}
	// A short gap is cheaper as zeros than as a new segment.
	last := len(m.Data) - 1
	if last < 0 || at-m.Data[last].Address-uint32(len(m.Data[last].Bytes)) > 256 {
		m.Data, last = append(m.Data, abi.Segment{Address: at}), last+1
	}
	s := &m.Data[last]
	s.Bytes = append(s.Bytes, make([]byte, int(at-s.Address)-len(s.Bytes))...)
	s.Bytes = append(append(s.Bytes, Words(layout|abi.HeaderTag, aux)...), content...)
	return at
}

// String returns a static string, as the core's string and []byte are.
func (m *Module) String(s string) uint32 {
	at, ok := m.strings[s]
	if !ok {
		at = m.Raw([]byte(s)) - abi.HeaderSize
		m.strings[s] = at
	}
	return at
}

// Raw adds bytes that the collector ignores, and returns their address, a
// multiple of 8. Next tells that address beforehand.
func (m *Module) Raw(content []byte) uint32 {
	n := uint32(len(content))
	return m.Object(abi.BytesLayout, n, abi.HeaderSize+n, content) + abi.HeaderSize
}

// Patch changes static data that Raw or Object was given.
func (m *Module) Patch(at uint32, content []byte) {
	for i := len(m.Data) - 1; ; i-- {
		if s := m.Data[i]; s.Address <= at {
			copy(s.Bytes[at-s.Address:][:len(content)], content)
			return
		}
	}
}

// A Run is Count traced slots, Stride bytes apart. Holds is abi.HoldsRef,
// abi.HoldsValue, or a layout whose runs apply at each slot.
type Run struct{ Offset, Count, Stride, Holds uint32 }

// A Layout describes a kind of object, or a part of one for another's Run.
type Layout struct {
	Size     uint32 // of the fixed part, with the header; for an object, a multiple of 8
	Runs     []Run  // from the start of the object
	Stride   uint32 // if not 0, the object is a vector whose aux word counts its elements
	ElemRuns []Run  // from the start of each element
	Info     uint32 // the front end's own
}

// Bytes returns the layout as it lies in memory.
func (l Layout) Bytes() []byte {
	class := uint32(abi.ClassRecord)
	if l.Stride != 0 {
		class = abi.ClassVector
	}
	words := []uint32{l.Size, class, l.Stride, l.Info, uint32(len(l.Runs)), uint32(len(l.ElemRuns))}
	for _, runs := range [][]Run{l.Runs, l.ElemRuns} {
		for _, r := range runs {
			words = append(words, r.Offset, r.Count, r.Stride, r.Holds)
		}
	}
	return Words(words...)
}

// Layout adds a layout. Each is distinct, so it can stand for a type.
func (m *Module) Layout(l Layout) uint32 {
	l.Runs, l.ElemRuns = m.flatten(l.Runs), m.flatten(l.ElemRuns)
	at := m.Raw(l.Bytes())
	m.runs[at] = l.Runs
	return at
}

// flatten leaves a layout nested only where it repeats. Each level then at least
// doubles the size, which bounds the depth that the collector must allow for.
func (m *Module) flatten(runs []Run) (flat []Run) {
	for _, r := range runs {
		inner, nested := m.runs[r.Holds]
		if !nested {
			flat = append(flat, r)
			continue
		}
		if r.Count > 1 && slices.ContainsFunc(inner, func(i Run) bool { return i.Count > 1 }) {
			flat = append(flat, r)
			continue
		}
		for _, i := range inner {
			if i.Offset += r.Offset; r.Count != 1 {
				i.Count, i.Stride = r.Count*i.Count, r.Stride
			}
			flat = append(flat, i)
		}
	}
	return flat
}

// Words returns words as they lie in memory.
func Words(words ...uint32) []byte {
	out := make([]byte, 0, 4*len(words))
	for _, w := range words {
		out = binary.LittleEndian.AppendUint32(out, w)
	}
	return out
}

// Align rounds a size up to a multiple of 8.
func Align(size uint32) uint32 { return (size + 7) &^ 7 }
