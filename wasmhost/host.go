package wasmhost

import (
	"context"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A host is a Machine as its services see it, which keeps these methods out of the API.
type host Machine

func (h *host) check(at, n int64) {
	if at < 0 || n < 0 || n > h.instance.Size()-at {
		service.Faultf("%d bytes at %d lie outside its memory", n, at)
	}
}

func (h *host) Read(at, n int64) []byte {
	h.check(at, n)
	return h.instance.Read(uint32(at), uint32(n))
}

func (h *host) Write(at int64, data []byte) {
	h.check(at, int64(len(data)))
	h.instance.Write(uint32(at), data)
}

func (h *host) Admit(bytes int64) bool { return (*Machine)(h).admit(bytes) }
func (h *host) Account(bytes int64)    { h.hostBytes += bytes }
func (h *host) Take() []byte           { return h.sent }
func (h *host) Give(message []byte)    { h.inbox = message }
func (h *host) Image() *image.Image    { return h.image }

func (h *host) Settings() service.Settings { return h.config.settings() }

func (h *host) Charge(fuel int64) { (*Machine)(h).spend(&h.hostShare, fuel) }

func (h *host) Cancelled() bool {
	return h.requests.has(wantClose|wantAbort) || h.ctx != nil && h.ctx.Err() != nil
}

func (h *host) Stop(err error) {
	if h.stop == nil {
		h.stop = err
	}
}

func (h *host) Link(wasm []byte, data []abi.Segment) error {
	for _, s := range data {
		h.Write(int64(s.Address), s.Bytes)
	}
	h.hostBytes += codeCost(wasm)
	return (*Machine)(h).link(context.WithoutCancel(h.ctx), wasm) // the guest cannot pause here
}

func (h *host) Linked() (bytes int64) {
	for _, wasm := range h.wasm[h.ownModules:] {
		bytes += codeCost(wasm)
	}
	return bytes
}

func (h *host) Service(id service.ID) service.Service {
	if id >= service.IDs || newService[id] == nil {
		service.Faultf("no service has the number %d", id)
	}
	if h.services[id] == nil {
		h.services[id] = newService[id](h)
	}
	return h.services[id]
}
