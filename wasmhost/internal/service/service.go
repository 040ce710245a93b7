// Package service is how a part of the host plugs into a machine. A service
// owns a hundred of the operations in ffi/boundary, is made when first used, and
// is listed in wasmhost/services.go. It never calls the guest, and trusts
// nothing that the guest or a snapshot gives it.
package service

import (
	"fmt"
	"io"
	"time"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/image"
)

// An ID names a service: it is the hundreds of its operations.
type ID uint8

// The services.
const (
	Files     ID = 1
	Calls     ID = 2
	Integers  ID = 3
	Compiler  ID = 4
	Scheduler ID = 5
	Contexts  ID = 6
	Database  ID = 7
	Text      ID = 9
	IDs          = 16
)

// A Service is one machine's share of a part of the host.
type Service interface {
	// Call performs one of the service's operations.
	Call(op int32, a, b, c, d, e int64) int64
	// Release says that the guest no longer holds one of the service's handles.
	Release(handle uint32)
	// Fork returns an independent copy for another machine, whose accounts
	// already include it. host.Service there gives the copies of lower IDs.
	Fork(host Host) (Service, error)
	// Save writes the service's state, and changes nothing.
	Save(w *codec.Writer)
	// Load reads that into a new service, and accounts for it. Services load in
	// order of ID. A fault is recorded in r, or returned.
	Load(r *codec.Reader) error
	// Close gives up whatever Go's collector would not.
	Close() error
}

// Settings are the parts of a machine's configuration that services read.
type Settings struct {
	Interpret bool   // compile no Lisp function
	Memory    int64  // the limit
	Database  string // the database file, or ""; if set, that service is made at the start

	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args, Files    []string
	Dirs           []Dir
	Data           map[string][]byte
	MaxOutput      int64
	Seed           int64
	Clock          func() time.Time
}

// A Dir is a folder that the program may use.
type Dir struct {
	Path     string
	ReadOnly bool
}

// A Host is a machine, as its services see it.
type Host interface {
	// Read returns n bytes of the guest's memory, to be read during this
	// operation only. It faults if they do not exist, as does Write.
	Read(at, n int64) []byte
	Write(at int64, data []byte)

	// Admit reports whether an operation may start that needs this many more
	// bytes. If not, the operation returns boundary.Again having done nothing:
	// the machine then checks its limits, and collects if memory is short.
	Admit(bytes int64) bool
	// Account records that the service holds more bytes, or fewer if negative.
	Account(bytes int64)
	// Charge uses fuel for work done: about a unit for each 5 ns.
	Charge(fuel int64)
	// Cancelled reports whether the machine has been asked to pause or to close. A
	// long operation looks every few milliseconds, and if so returns boundary.Again.
	Cancelled() bool
	// Stop ends the computation with err at the end of the slice, or at the next
	// Again. The program cannot handle it.
	Stop(err error)

	// Take returns the message that the guest sent last, good for this operation.
	Take() []byte
	// Give sets the message that the guest will receive next.
	Give(message []byte)
	// Link adds a module and its data to the machine, and accounts for them.
	Link(wasm []byte, data []abi.Segment) error
	// Linked returns the bytes that Link has accounted for.
	Linked() int64

	// Image returns the program that the machine runs. Its Data may be gone.
	Image() *image.Image
	Settings() Settings
	// Service returns another service of this machine, making it if need be.
	Service(id ID) Service
}

// A Fault is a breach of the boundary's rules, which no compiled source commits.
type Fault string

func (f Fault) Error() string { return string(f) }

// Faultf leaves the operation by a panic, which breaks the machine.
func Faultf(format string, args ...any) {
	panic(Fault(fmt.Sprintf(format, args...)))
}
