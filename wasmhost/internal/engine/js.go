//go:build js

package engine

import (
	"context"
	"errors"
	"runtime"
	"unsafe"
)

// browserDepth is the native frames, of about 256 bytes, that a worker's stack
// bears with room left for the host's own. That stack may be half a megabyte.
const browserDepth = 1000

// The imports below are in playground/web/src/worker/engine.ts. They name the
// browser's modules and instances by number. One that fails returns a negative
// number, and jsProblem then says why. Package syscall/js would cost
// microseconds for each copy to or from a guest.

//go:wasmimport engine compile
func jsCompile(wasm unsafe.Pointer, n uint32) int32

//go:wasmimport engine instantiate
func jsInstantiate(core int32) int32

//go:wasmimport engine link
func jsLink(instance, module int32) int32

//go:wasmimport engine enter
func jsEnter(instance, entry int32, a, b int64) int32

//go:wasmimport engine pages
func jsPages(instance int32) uint32

//go:wasmimport engine grow
func jsGrow(instance int32, pages uint32) int32

//go:wasmimport engine read
func jsRead(instance int32, at uint32, to unsafe.Pointer, n uint32)

//go:wasmimport engine write
func jsWrite(instance int32, at uint32, from unsafe.Pointer, n uint32)

//go:wasmimport engine release
func jsRelease(object int32)

//go:wasmimport engine problem
func jsProblem(to unsafe.Pointer, room uint32) uint32

func start(data []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(data)) }

func problem(result int32) error {
	if result >= 0 {
		return nil
	}
	text := make([]byte, 512)
	return errors.New(string(text[:jsProblem(start(text), uint32(len(text)))]))
}

// entered is the instance that is running. There is one thread.
var entered *browserInstance

// answer is every guest's one import, which it calls with no JavaScript between.
//
//go:wasmexport answer
func answer(op int32, a, b, c, d, e int64) int64 {
	in := entered
	in.size = 0
	result := in.host(op, a, b, c, d, e)
	entered = in
	return result
}

type browserEngine struct{}

// New returns the browser's own engine.
func New(context.Context, Options) (Engine, error) { return browserEngine{}, nil }

func (browserEngine) Depth() int64 { return browserDepth }

func (browserEngine) Close(context.Context) error { return nil }

type browserModule int32

func (m browserModule) Close(context.Context) { jsRelease(int32(m)) }

func (browserEngine) Compile(wasm []byte) (Module, error) {
	id := jsCompile(start(wasm), uint32(len(wasm)))
	runtime.KeepAlive(wasm)
	return browserModule(id), problem(id)
}

type browserInstance struct {
	id   int32
	host Import
	size int64 // of memory, or 0 if that may have grown
}

func (browserEngine) Instantiate(modules []Module, host Import, memory Memory) (Instance, error) {
	id := jsInstantiate(int32(modules[0].(browserModule)))
	if id < 0 {
		return nil, problem(id)
	}
	in := &browserInstance{id: id, host: host}
	err := in.fill(memory)
	for i := 1; i < len(modules) && err == nil; i++ {
		err = in.Link(modules[i])
	}
	if err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

func (in *browserInstance) fill(memory Memory) error {
	if short := memory.Size - in.Size(); memory.Size > memory.Limit || short > 0 && jsGrow(in.id, uint32(short/PageSize)) < 0 {
		return ErrNoRoom
	}
	in.size = 0
	if memory.Parent != nil {
		in.Write(0, memory.Parent.Read(0, uint32(memory.Size)))
	}
	for _, segment := range memory.Data {
		in.Write(segment.Address, segment.Bytes)
	}
	return nil
}

func (in *browserInstance) Link(module Module) error {
	return problem(jsLink(in.id, int32(module.(browserModule))))
}

func (in *browserInstance) Enter(entry int32, a, b int64) (int32, error) {
	entered = in
	status := jsEnter(in.id, entry, a, b)
	entered, in.size = nil, 0
	return status, problem(status)
}

func (in *browserInstance) Size() int64 {
	if in.size == 0 {
		in.size = int64(jsPages(in.id)) * PageSize
	}
	return in.size
}

// SetLimit does nothing: the guest itself keeps to its limit.
func (in *browserInstance) SetLimit(int64) {}

// Discard does nothing: a browser cannot take pages back.
func (in *browserInstance) Discard(int64) {}

func (in *browserInstance) Read(at, n uint32) []byte {
	data := make([]byte, n)
	jsRead(in.id, at, start(data), n)
	return data
}

func (in *browserInstance) Write(at uint32, data []byte) {
	jsWrite(in.id, at, start(data), uint32(len(data)))
	runtime.KeepAlive(data)
}

func (in *browserInstance) Close() { jsRelease(in.id) }
