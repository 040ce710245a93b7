package compiler

import (
	"crypto/sha256"
	"fmt"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/lisp"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A batch is what the compiler made of a message.
type batch struct {
	unit   abi.Unit
	answer []byte
}

// compileOnce looks in the memo first. A run cannot tell, since it pays the same fuel.
func compileOnce(memo service.Memo, data []byte, staticTop, tableEnd uint32, room int64) (b batch, err error) {
	key := sha256.Sum256(append(fmt.Appendln(nil, staticTop, tableEnd, room), data...))
	if b, err := readBatch(memo.Get(key)); err == nil {
		return b, nil
	}
	message, err := wire.Decode(data)
	if err != nil {
		return b, err
	}
	if b.unit, b.answer, err = lisp.CompileBatch(&message, staticTop, tableEnd, room); err == nil {
		memo.Put(key, b.encoded())
	}
	return b, err
}

func (b batch) encoded() []byte {
	var w codec.Writer
	w.Bytes(b.answer)
	w.Bytes(b.unit.Wasm)
	codec.WriteList(&w, b.unit.Data, func(s abi.Segment) {
		w.Int(int64(s.Address))
		w.Bytes(s.Bytes)
	})
	return w.Data
}

func readBatch(entry []byte) (b batch, err error) {
	r := codec.NewReader(entry)
	b.answer, b.unit.Wasm = r.Bytes(), r.Bytes()
	b.unit.Data = codec.ReadList(r, func() abi.Segment { return abi.Segment{Address: uint32(r.Int()), Bytes: r.Bytes()} })
	return b, r.End()
}
