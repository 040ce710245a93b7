// Package engine is the little that the host needs of a WebAssembly engine:
// wazero, or under GOOS=js the browser's own. Each has a file with the function
// New(context.Context, Options) (Engine, error).
package engine

import (
	"context"
	"errors"

	"github.com/telos/telos/internal/abi"
)

// ErrNoRoom says that an instance's first memory passes its limit, or cannot be had.
var ErrNoRoom = errors.New("there is no room for the memory")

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
	// Instantiate makes an instance of a core, whose one import is host, and of the modules that follow it.
	Instantiate(modules []Module, host Import, memory Memory) (Instance, error)
	// Depth is how many native frames a guest may use before it spills.
	Depth() int64
	Close(ctx context.Context) error
}

// A Memory says what an instance's memory holds at first.
type Memory struct {
	Size int64 // in whole pages
	// It is a copy of Parent's, which is not running; or else zero but for Data.
	Parent Instance
	Data   []abi.Segment
	// Again says that later instances may be given the same Data, unchanged.
	Again bool
	// Limit is a size that it need never pass.
	Limit int64
}

// An Import answers the guest's calls. It does not panic. It may use the
// instance's methods, and Enter too if the guest allows for that.
type Import func(op int32, a, b, c, d, e int64) int64

// A Module is compiled code, which any number of instances share.
type Module interface {
	// Close is called when no open instance uses the module.
	Close(ctx context.Context)
}

// An Instance is a core with the modules linked to it. One goroutine uses it at a time.
type Instance interface {
	// Link instantiates a module that imports from the core.
	Link(module Module) error
	// Enter calls the core's entry. An error is a trap.
	Enter(entry int32, a, b int64) (status int32, err error)
	// Size returns the size of memory in bytes.
	Size() int64
	// SetLimit replaces Memory.Limit.
	SetLimit(bytes int64)
	// Discard says that memory from an offset on holds nothing.
	Discard(offset int64)
	// Read returns n bytes of memory, which the caller has checked to exist.
	// They may be a copy or a view: they are only read, and only until the guest
	// next runs or memory grows.
	Read(at, n uint32) []byte
	// Write copies data into memory that the caller has checked to exist.
	Write(at uint32, data []byte)
	Close()
}
