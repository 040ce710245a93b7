package compiler

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/codec"
)

// A batch is what the compiler made of a message.
type batch struct {
	unit   abi.Unit
	answer []byte
}

func (b batch) encoded() []byte {
	var w codec.Writer
	w.Bytes(b.answer)
	w.Bytes(b.unit.Wasm)
	w.Int(int64(b.unit.StaticEnd))
	codec.WriteList(&w, b.unit.Data, func(s abi.Segment) {
		w.Int(int64(s.Address))
		w.Bytes(s.Bytes)
	})
	return w.Data
}

func readBatch(entry []byte) (b batch, err error) {
	r := codec.NewReader(entry)
	b.answer, b.unit.Wasm, b.unit.StaticEnd = r.Bytes(), r.Bytes(), uint32(r.Int())
	b.unit.Data = codec.ReadList(r, func() abi.Segment { return abi.Segment{Address: uint32(r.Int()), Bytes: r.Bytes()} })
	return b, r.End()
}
