// Package compiler is the service that compiles batches of Lisp functions. What
// it has linked belongs to the machine, so between batches it has no state.
package compiler

import (
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang/lisp"
	"github.com/telos/telos/wasmhost/internal/service"
)

// What a batch costs, going by the size of its message.
const (
	maxMessage   = 4 << 20
	bytesPerByte = 24 // of code that the machine keeps
	leastBytes   = 16 << 10
)

// Compiling is only for speed, so it must not use up a program's memory. What is
// compiled follows from the limit and not from what is free, so that runs repeat.
const (
	codeShare = 4        // the code that is kept may take the limit divided by this
	extraRoom = 32 << 20 // working memory, which is brief, may be the limit and this much
)

type compiler struct {
	service.Stateless
	host    service.Host
	ours    bool // the guest's core is this release's
	pending abi.Unit
}

// New returns the service for one machine.
func New(host service.Host) service.Service {
	return &compiler{host: host, ours: lisp.CompilesFor(host.Image())}
}

func (c *compiler) Call(op int32, a, b, _, _, _ int64) int64 {
	switch op {
	case boundary.OpCompileMode:
		return c.mode()
	case boundary.OpCompile:
		return c.compile(uint32(a), uint32(b))
	case boundary.OpLink:
		return c.link()
	}
	service.Faultf("the compiler has no operation %d", op)
	return 0
}

func (c *compiler) mode() int64 {
	switch settings := c.host.Settings(); {
	case settings.Interpret || !c.ours:
		return boundary.CompileNever
	case settings.Eager:
		return boundary.CompileAlways
	}
	return boundary.CompileBusy
}

// compile declines a batch that it cannot compile, which the guest then interprets.
func (c *compiler) compile(staticTop, tableEnd uint32) int64 {
	data := c.host.Take()
	limit, kept := min(c.host.Settings().Memory, image.MaxMemory), leastBytes+bytesPerByte*int64(len(data))
	if c.mode() == boundary.CompileNever || len(data) > maxMessage || c.host.Linked()+kept > limit/codeShare {
		return boundary.Refused
	}
	made, err := compileOnce(c.host.Memo(), data, staticTop, tableEnd, limit+extraRoom)
	if err != nil {
		if c.host.Settings().Eager && !errors.Is(err, lisp.ErrTooLarge) {
			c.host.Stop(err)
			return boundary.Again
		}
		return boundary.Refused
	}
	c.pending = made.unit
	c.host.Give(made.answer)
	return 0
}

func (c *compiler) link() int64 {
	unit := c.pending
	if c.pending = (abi.Unit{}); unit.Wasm == nil {
		service.Faultf("there is no batch to link")
	}
	if err := c.host.Link(unit.Wasm, unit.Data); err != nil {
		service.Faultf("a batch cannot be linked: %v", err)
	}
	return 0
}

func (c *compiler) Fork(host service.Host) (service.Service, error) {
	return &compiler{host: host, ours: c.ours}, nil
}
