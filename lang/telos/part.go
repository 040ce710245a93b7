package telos

import (
	"encoding/binary"
	"errors"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/internal/backend"
	"github.com/telos/telos/lang/telos/internal/check"
	"github.com/telos/telos/lang/telos/internal/expand"
	"github.com/telos/telos/lang/telos/internal/lower"
	"github.com/telos/telos/runtime"
)

// A Part is the TELOS part of a program that also has Lisp.
type Part struct {
	Wasm []byte
	// Schema describes the types that it keeps in the database.
	Schema []byte
	// Input is what the guest needs to link it; see Link in runtime/internal/mixed.
	Input wire.Value
}

// CompilePart compiles a program's modules to lie at the ends of the mixed core's
// base image, as a batch of Lisp functions would. If Partial, it only checks them.
func CompilePart(files []*source.File, o Options) (*Part, error) {
	core := runtime.Mixed()
	program, err := check.Files(files, o.forCheck())
	if err != nil || program == nil {
		return nil, err
	}
	base, err := runtime.MixedImage()
	if err != nil {
		return nil, err
	}
	part := &lower.Part{
		StaticBase: wordAt(base.Data, core.Numbers["mixed.StaticBase"]),
		TableBase:  wordAt(base.Data, core.Numbers["mixed.TableBase"]),
	}
	if part.StaticBase == 0 {
		return nil, errors.New("the base image for two languages is damaged")
	}
	expand.Program(program)
	lowering, described := o.forLower(program.FreePascal), &image.Image{}
	lowering.Part = part
	module, main, err := lower.Program(program, core, described, lowering)
	if err != nil || o.Partial {
		return nil, err
	}
	unit, err := backend.Compile(module)
	if err != nil {
		return nil, err
	}
	data := wire.OfList()
	for _, s := range unit.Data {
		data.Items = append(data.Items, wire.OfInt(int64(s.Address)), wire.OfString(string(s.Bytes)))
	}
	return &Part{Wasm: unit.Wasm, Schema: described.Schema, Input: wire.OfList(
		wire.OfInt(int64(unit.StaticEnd)), wire.OfInt(int64(unit.TableEnd)), wire.OfInt(int64(main)),
		data, listRoutines(part.Routines), listRoutines(part.Externals),
	)}, nil
}

func listRoutines(routines []lower.Routine) wire.Value {
	list := wire.OfList()
	for _, r := range routines {
		list.Items = append(list.Items, wire.OfList(wire.OfString(r.Name), wire.OfInt(int64(r.Entry)), wire.OfString(r.Problem)))
	}
	return list
}

// wordAt reads 32 bits of the memory that some segments describe.
func wordAt(data []abi.Segment, address int64) uint32 {
	var word [4]byte
	for _, s := range data {
		for i := range word {
			if at := address + int64(i) - int64(s.Address); at >= 0 && at < int64(len(s.Bytes)) {
				word[i] = s.Bytes[at]
			}
		}
	}
	return binary.LittleEndian.Uint32(word[:])
}
