// Package compiler is the service that compiles batches of Lisp functions. What it
// has linked belongs to the machine. It holds only the batch on offer, which a
// snapshot leaves out: the guest then offers it again. It uses no fuel.
package compiler

import (
	"errors"

	"github.com/telos/telos/ffi/boundary"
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

// Compiling is only for speed, so it must not use up a program's memory.
const (
	codeShare = 4        // the code that is kept may take the limit divided by this
	extraRoom = 32 << 20 // working memory, which is brief, may be the limit and this much
)

type compiler struct {
	service.Stateless
	host     service.Host
	workshop *Workshop
	core     *lisp.Core // nil if the guest's is another release's
	order    *order     // on offer, or nil
	job      *job       // nil until the order has earned one
}

// New returns the service for one machine.
func New(host service.Host, workshop *Workshop) service.Service {
	return &compiler{host: host, workshop: workshop, core: lisp.CoreOf(host.Image())}
}

func (c *compiler) Call(op int32, a, b, work, _, _ int64) int64 {
	switch op {
	case boundary.OpCompileMode:
		return c.mode()
	case boundary.OpOffer:
		return c.offer(uint32(a), uint32(b), work)
	case boundary.OpReport:
		return c.report(a)
	case boundary.OpLink:
		return c.link()
	}
	service.Faultf("the compiler has no operation %d", op)
	return 0
}

func (c *compiler) mode() int64 {
	if c.host.Settings().Interpret || c.core == nil {
		return boundary.CompileNever
	}
	return c.workshop.mode
}

func (c *compiler) offer(staticAt, table uint32, work int64) int64 {
	message := c.host.Take()
	limit, kept := min(c.host.Settings().Memory, image.MaxMemory), leastBytes+bytesPerByte*int64(len(message))
	c.order, c.job = nil, nil
	if c.mode() == boundary.CompileNever || len(message) > maxMessage || c.host.Linked()+kept > limit/codeShare {
		return boundary.Refused
	}
	c.order = newOrder(c.core, message, staticAt, table, limit+extraRoom)
	c.job = c.workshop.recall(c.order)
	return c.report(work)
}

func (c *compiler) report(work int64) int64 {
	if c.order == nil {
		return boundary.BatchLost
	}
	if c.job == nil {
		c.job = c.workshop.credit(c.order, work)
	}
	switch {
	case c.job == nil:
		return boundary.BatchUnearned
	case !c.job.isDone():
		return boundary.BatchUnderWay
	case c.job.err == nil:
		return int64(c.job.batch.unit.StaticEnd - c.order.staticAt)
	case c.workshop.forTests() && !errors.Is(c.job.err, lisp.ErrTooLarge):
		c.host.Stop(c.job.err)
	}
	c.order, c.job = nil, nil
	return boundary.Refused
}

func (c *compiler) link() int64 {
	if c.job == nil || !c.job.isDone() || c.job.err != nil {
		service.Faultf("there is no batch to link")
	}
	made := c.job.batch
	c.order, c.job = nil, nil
	if err := c.host.Link(made.unit.Wasm, made.unit.Data); err != nil {
		service.Faultf("a batch cannot be linked: %v", err)
	}
	c.host.Give(made.answer)
	return 0
}

func (c *compiler) Fork(host service.Host) (service.Service, error) {
	copied := *c
	copied.host = host
	return &copied, nil
}
