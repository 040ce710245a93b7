package lisp

import (
	"bytes"
	"fmt"
	"sync"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/internal/backend"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
	"github.com/telos/telos/lang/lisp/internal/lower"
	"github.com/telos/telos/runtime"
)

// A Core is one of this release's cores that have a Lisp.
type Core struct {
	Name     string
	manifest func() *abi.Core
	builtins func() ([]*batch.Builtin, error)
}

// The cores: for Lisp alone, and for Lisp with TELOS.
var (
	Plain = newCore("lisp", runtime.Lisp)
	Mixed = newCore("mixed", runtime.Mixed)
)

func newCore(name string, manifest func() *abi.Core) *Core {
	return &Core{name, manifest, sync.OnceValues(func() ([]*batch.Builtin, error) { return batch.Builtins(manifest()) })}
}

// CoreOf returns an image's core, or nil if that is another release's, for which nothing can be compiled.
func CoreOf(m *image.Image) *Core {
	switch {
	case len(m.Modules) == 0:
	case bytes.Equal(m.Modules[0], runtime.LispWasm()):
		return Plain
	case bytes.Equal(m.Modules[0], runtime.MixedWasm()):
		return Mixed
	}
	return nil
}

// ErrTooLarge says that a batch needs more room than CompileBatch was given.
var ErrTooLarge = backend.ErrTooLarge

// CompileBatch compiles what a guest has sent, for the given ends of its static
// space and table, if room bytes will do for that and for making machine code.
// The answer is the message that the guest is to receive.
func (c *Core) CompileBatch(message *wire.Value, staticTop, tableEnd uint32, room int64) (unit abi.Unit, answer []byte, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a batch of Lisp functions cannot be compiled: %v", fault)
		}
	}()
	known, err := c.builtins()
	if err != nil {
		return unit, nil, err
	}
	m := ir.NewModule(c.manifest(), staticTop, tableEnd)
	b := batch.Decode(message, known)
	m.Room = room
	result := lower.Batch(m, b)
	if unit, err = backend.Compile(m); err != nil {
		return unit, nil, err
	}
	fields := []uint32{unit.TableEnd, result.Constants, result.Stale}
	for i, f := range b.Functions[:b.Sent] {
		flags := uint32(f.Flags & lispcode.Frameless)
		if f.Quiet() {
			flags |= lispcode.Quiet
		}
		fields = append(fields, result.Entries[i], flags)
	}
	fields = append(fields, result.DescribeHandovers(m))
	unit.Data, unit.StaticEnd = m.Data, m.StaticEnd
	return unit, wire.Append(nil, integers(fields...)), nil
}

func integers(numbers ...uint32) wire.Value {
	list := wire.OfList()
	for _, n := range numbers {
		list.Items = append(list.Items, wire.OfInt(int64(n)))
	}
	return list
}

// Bootstrap returns the program that builds the base image: it defines the
// built-ins, and loads and compiles the library.
func (c *Core) Bootstrap(library []*source.File) (*image.Image, error) {
	known, err := c.builtins()
	if err != nil {
		return nil, err
	}
	if err := check(library, false).Err(); err != nil {
		return nil, err
	}
	core := c.manifest()
	m := ir.NewModule(core, core.StaticEnd, core.TableEnd)
	table := wire.OfList()
	for _, b := range known {
		required := b.Arity
		if b.Has(lispcode.Folds) {
			required = b.Identity
		}
		entry := integers(lower.Builtin(m, b), uint32(b.Flags), uint32(required))
		for _, name := range b.Names {
			entry.Items = append(entry.Items, wire.OfString(name))
		}
		table.Items = append(table.Items, entry)
	}
	unit, err := backend.Compile(m)
	if err != nil {
		return nil, err
	}
	boot := &image.Image{Language: "lisp"}
	boot.Modules, boot.Data = backend.Image(core, unit, 0)
	boot.Input = wire.Append(nil, wire.OfList(wire.OfInt(int64(unit.TableEnd)), table, texts(library)))
	for _, f := range library {
		boot.Sources = append(boot.Sources, image.Source{Name: f.Name, Text: f.Text})
	}
	return boot, nil
}
