package image

import (
	"maps"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/codec"
)

// EncodeManifest returns all of a core but its module. Only the release that
// wrote a manifest reads it, so its form is free to change.
func EncodeManifest(core *abi.Core) []byte {
	w := &codec.Writer{}
	codec.WriteList(w, core.Data, func(s abi.Segment) {
		w.Int(int64(s.Address))
		w.Bytes(s.Bytes)
	})
	w.Int(int64(core.StaticEnd))
	w.Int(int64(core.TableEnd))
	writeType := func(t abi.Type) { w.Int(int64(t)) }
	codec.WriteList(w, slices.Sorted(maps.Keys(core.Funcs)), func(name string) {
		f := core.Funcs[name]
		w.Text(name)
		codec.WriteList(w, f.Params, writeType)
		codec.WriteList(w, f.Results, writeType)
		w.Int(int64(f.Class))
		w.Bool(f.NoReturn)
		w.Bool(f.Harmless)
		codec.WriteList(w, f.Notes, w.Text)
	})
	codec.WriteList(w, slices.Sorted(maps.Keys(core.Numbers)), func(name string) {
		w.Text(name)
		w.Int(core.Numbers[name])
	})
	return w.Data
}

// DecodeManifest undoes EncodeManifest. The core shares data.
func DecodeManifest(data []byte) (*abi.Core, error) {
	r, core := codec.NewReader(data), &abi.Core{}
	core.Data = codec.ReadList(r, func() abi.Segment { return abi.Segment{Address: uint32(r.Int()), Bytes: r.Bytes()} })
	core.StaticEnd, core.TableEnd = uint32(r.Int()), uint32(r.Int())
	readType := func() abi.Type { return abi.Type(r.Int()) }
	funcs := r.Count()
	core.Funcs = make(map[string]abi.Func, funcs)
	for range funcs {
		name := r.Text()
		core.Funcs[name] = abi.Func{
			Params: codec.ReadList(r, readType), Results: codec.ReadList(r, readType),
			Class: abi.Class(r.Int()), NoReturn: r.Bool(), Harmless: r.Bool(), Notes: codec.ReadList(r, r.Text),
		}
	}
	numbers := r.Count()
	core.Numbers = make(map[string]int64, numbers)
	for range numbers {
		name := r.Text()
		core.Numbers[name] = r.Int()
	}
	return core, r.End()
}
