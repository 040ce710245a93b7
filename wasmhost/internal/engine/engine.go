// Package engine is the little that the host needs of a WebAssembly engine:
// wazero, or under GOOS=js the browser's own. Each has a file with the function
// New(context.Context, Options) (Engine, error).
package engine

import "context"

// PageSize is the unit in which memory grows.
const PageSize = 1 << 16

// Options are wishes, which an engine may ignore.
type Options struct {
	Interpreter bool   // make no machine code
	CacheDir    string // keep machine code here between runs
}

// An Engine is safe for concurrent use.
type Engine interface {
	Compile(wasm []byte) (Module, error)
	// Instantiate makes an instance of a core, whose one import is host.
	// Its memory need never grow past maxMemory bytes.
	Instantiate(ctx context.Context, core Module, host Import, maxMemory int64) (Instance, error)
	// Depth is how many native frames a guest may use before it spills.
	Depth() int64
	Close(ctx context.Context) error
}

// An Import answers the guest's calls. It neither panics nor enters the guest,
// though it may use the instance's other methods.
type Import func(op int32, a, b, c, d, e int64) int64

// A Module is compiled code, which any number of instances share.
type Module interface {
	// Close is called when no open instance uses the module.
	Close(ctx context.Context)
}

// An Instance is a core with the modules linked to it. One goroutine uses it at a time.
type Instance interface {
	// Link instantiates a module that imports from the core.
	Link(ctx context.Context, module Module) error
	// Enter calls the core's entry. An error is a trap.
	Enter(entry int32, a, b int64) (status int32, err error)
	// Size returns the size of memory in bytes.
	Size() int64
	// Grow adds pages to memory, and reports whether it could.
	Grow(pages uint32) bool
	// Read returns n bytes of memory, which the caller has checked to exist.
	// They may be a copy or a view: they are only read, and only until the guest
	// next runs or memory grows.
	Read(at, n uint32) []byte
	// Write copies data into memory that the caller has checked to exist.
	Write(at uint32, data []byte)
	Close(ctx context.Context)
}
