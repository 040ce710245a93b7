package wasmhost

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/wasmhost/internal/service"
)

// Snapshot writes the whole machine, idle or paused, for Restore to read in any
// process. It holds the program, and none of the Config's grants or limits.
func (m *Machine) Snapshot(w io.Writer) error {
	m.copying.Lock()
	defer m.copying.Unlock()
	if err := m.lockIdle(); err != nil {
		return err
	}
	defer m.unlock()
	saved := *m.image
	saved.Modules, saved.Memory = m.wasm, m.instance.Size()
	saved.Data = image.Segments(m.instance.Read(0, uint32(saved.Memory)))
	if m.ran {
		saved.Input = nil
	}
	return guarded(func() error {
		saved.State = m.saveState()
		return image.WriteSnapshot(w, &saved)
	})
}

// Restore makes a machine from what Snapshot wrote. It has only what config
// grants, and its limits count from now. It keeps its seed, and its Args if
// config has none.
func (e *Engine) Restore(ctx context.Context, r io.Reader, config Config) (*Machine, error) {
	if err := config.Limits.settle(); err != nil {
		return nil, err
	}
	from, err := readSnapshot(r, &config.Limits)
	if err != nil {
		return nil, err
	}
	program := image.WithoutMemory(from) // so as not to keep alive the bytes that were read
	return e.newMachine(ctx, program, config, marshal.Funcs{}, func(m *Machine) error {
		if err := m.load(ctx, program.Modules, memoryOf(from)); err != nil {
			return err
		}
		if err := m.loadState(from.State); err != nil {
			return fmt.Errorf("cannot restore the snapshot: %w", err)
		}
		return nil
	})
}

func readSnapshot(r io.Reader, limits *Limits) (*image.Image, error) {
	var data bytes.Buffer
	_, err := data.ReadFrom(io.LimitReader(r, int64(len(image.SnapshotMagic))))
	if err == nil && data.String() != image.SnapshotMagic {
		return nil, image.ErrNotSnapshot
	}
	const program = 256 << 20 // room for code and source
	most := 3*min(limits.Memory, math.MaxInt64/4) + program
	if err == nil {
		_, err = data.ReadFrom(io.LimitReader(r, most))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the snapshot: %w", err)
	}
	if int64(data.Len()) >= most {
		return nil, tooSmall(most)
	}
	return image.DecodeSnapshot(data.Bytes())
}

func (m *Machine) saveState() []byte {
	var w codec.Writer
	w.Bool(m.ran)
	w.Bool(m.paused)
	w.Int(int64(m.result - untyped))
	w.Bytes(m.inbox)
	for _, n := range [...]int64{int64(m.ownModules), m.fuelUsed, m.liveBytes, m.collections, m.fullCollections, m.config.Seed} {
		w.Int(n)
	}
	w.Bool(m.config.Interpret)
	codec.WriteList(&w, m.config.Args, w.Text)
	for id, s := range m.services {
		if s != nil {
			w.Int(int64(id))
			s.Save(&w)
		}
	}
	w.Int(0)
	return w.Data
}

func (m *Machine) loadState(data []byte) error {
	r := codec.NewReader(data)
	m.ran, m.paused = r.Bool(), r.Bool()
	m.result = int(r.Below(int64(max(len(m.image.Types), 1)-untyped))) + untyped
	r.Check(!m.paused || m.result < len(m.image.Types))
	m.inbox = bytes.Clone(r.Bytes())
	m.ownModules = int(r.Below(int64(len(m.wasm)) + 1))
	m.fuelUsed, m.liveBytes = r.Below(math.MaxInt64), r.Below(image.MaxMemory)
	m.collections, m.fullCollections, m.config.Seed = r.Int(), r.Int(), r.Int()
	m.config.Interpret = r.Bool() || m.config.Interpret
	if args := codec.ReadList(r, r.Text); len(m.config.Args) == 0 {
		m.config.Args = args
	}
	m.hostBytes += (*host)(m).Linked()
	for last := int64(0); ; {
		id := r.Below(service.IDs)
		if id == 0 || !r.Check(id > last && newService[id] != nil) {
			return r.End()
		}
		if err := (*host)(m).Service(service.ID(id)).Load(r); err != nil {
			return err
		}
		last = id
	}
}
