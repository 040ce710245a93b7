package image

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/codec"
)

// writeHead writes all of m but the bytes of its segments.
func writeHead(w *codec.Writer, m *Image) {
	w.Text(m.Language)
	codec.WriteList(w, m.Modules, w.Bytes)
	codec.WriteList(w, m.Data, func(s abi.Segment) {
		w.Int(int64(s.Address))
		w.Int(int64(len(s.Bytes)))
	})
	w.Int(m.Memory)
	codec.WriteList(w, m.Sources, func(s Source) {
		w.Text(s.Name)
		w.Text(s.Text)
	})
	w.Bytes(m.Input)
	field := func(f Field) {
		w.Text(f.Name)
		w.Int(int64(f.Type))
	}
	w.Count(len(m.Types))
	for _, t := range m.Types {
		w.Int(int64(t.Shape))
		w.Text(t.Name)
		w.Int(t.Min)
		w.Int(t.Max)
		w.Int(int64(t.Elem))
		codec.WriteList(w, t.Fields, field)
		codec.WriteList(w, t.Names, w.Text)
	}
	signature := func(s Signature) {
		w.Text(s.Name)
		codec.WriteList(w, s.Params, field)
		w.Int(int64(s.Result - NoResult))
	}
	codec.WriteList(w, m.Externals, signature)
	codec.WriteList(w, m.Entries, signature)
	w.Bool(m.Typed)
	w.Bytes(m.Schema)
	w.Bytes(m.State)
}

// read undoes writeHead, and finds the segments in body. Every index in the
// result is in range.
func read(head, body []byte) (*Image, error) {
	r := codec.NewReader(head)
	m := &Image{Language: r.Text(), Modules: codec.ReadList(r, r.Bytes)}
	m.Data = codec.ReadList(r, func() abi.Segment {
		address, n := r.Below(MaxMemory), r.Below(int64(len(body))+1)
		r.Check(address+n <= MaxMemory)
		s := abi.Segment{Address: uint32(address), Bytes: body[:n:n]}
		body = body[n:]
		return s
	})
	m.Memory = r.Below(MaxMemory + 1)
	m.Sources = codec.ReadList(r, func() Source { return Source{r.Text(), r.Text()} })
	m.Input = r.Bytes()
	types := int64(r.Count())
	field := func() Field { return Field{r.Text(), int(r.Below(types))} }
	for i := int64(0); i < types && r.Err() == nil; i++ {
		t := Type{Shape: Shape(r.Below(int64(shapes))), Name: r.Text(), Min: r.Int(), Max: r.Int(), Elem: int(r.Below(types))}
		t.Fields, t.Names = codec.ReadList(r, field), codec.ReadList(r, r.Text)
		r.Check(t.Shape != String || t.Min <= MaxMemory)
		m.Types = append(m.Types, t)
	}
	for _, t := range m.Types {
		r.Check(t.Shape != Table || t.Elem < len(m.Types) && len(m.Types[t.Elem].Fields) == 2)
	}
	signature := func() Signature {
		return Signature{r.Text(), codec.ReadList(r, field), int(r.Below(types+1)) + NoResult}
	}
	m.Externals, m.Entries = codec.ReadList(r, signature), codec.ReadList(r, signature)
	m.Typed, m.Schema = r.Bool(), r.Bytes()
	if state := r.Bytes(); len(state) > 0 {
		m.State = state
	}
	r.Check(len(m.Modules) > 0 && len(body) == 0)
	if err := r.End(); err != nil {
		return nil, err
	}
	return m, nil
}
