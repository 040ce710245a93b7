package wasmhost

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/wasmhost/internal/engine"
	"github.com/telos/telos/wasmhost/internal/service"
)

// Snapshot writes the whole machine, idle or paused, for Restore to read in any
// process. It is compressed. It holds the program, and none of the Config's grants or limits.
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
	return m.write(w, nil, &saved)
}

// write adds the host's state to a snapshot, which is a small one if it has the hash of a program.
func (m *Machine) write(w io.Writer, program []byte, saved *image.Image) error {
	return guarded(func() error {
		if err := m.storePausedItem(); err != nil {
			return err
		}
		saved.State = m.saveState()
		return image.WriteSnapshot(w, image.Label{Program: program, Funcs: m.funcs.List()}, saved)
	})
}

// Restore makes a machine from what Snapshot wrote. It has only what config
// grants, and its limits count from now. It keeps its seed, and its Args if
// config has none.
func (e *Engine) Restore(ctx context.Context, r io.Reader, config Config) (*Machine, error) {
	label, saved, err := readSnapshot(r, config.Limits)
	if err != nil {
		return nil, err
	}
	if len(label.Program) > 0 {
		return nil, errors.New("the snapshot is a small one, which only RestoreSmall can read, given its program")
	}
	program := image.WithoutMemory(saved) // so as not to keep alive the bytes that were read
	return e.newMachine(ctx, program, config, marshal.Funcs{}, func(m *Machine) error {
		return m.restore(ctx, program.Modules, engine.Memory{Size: memoryOf(saved).Size}, saved)
	})
}

// restore gives a new machine its modules and a memory, writes over that what a snapshot has of it, and loads the rest.
func (m *Machine) restore(ctx context.Context, modules [][]byte, memory engine.Memory, saved *image.Image) error {
	if err := m.load(ctx, modules, memory); err != nil {
		return err
	}
	for _, s := range saved.Data {
		m.instance.Write(s.Address, s.Bytes)
	}
	if err := m.loadState(saved.State); err != nil {
		return fmt.Errorf("cannot restore the snapshot: %w", err)
	}
	return nil
}

func readSnapshot(r io.Reader, limits Limits) (label image.Label, saved *image.Image, _ error) {
	if err := limits.settle(); err != nil {
		return label, nil, err
	}
	var data bytes.Buffer
	_, err := data.ReadFrom(io.LimitReader(r, int64(len(image.SnapshotMagic))))
	if err == nil && data.String() != image.SnapshotMagic {
		return label, nil, image.ErrNotSnapshot
	}
	const program = 256 << 20 // room for code and source
	most := 3*min(limits.Memory, math.MaxInt64/4) + program
	if err == nil {
		_, err = data.ReadFrom(io.LimitReader(r, most))
	}
	if err != nil {
		return label, nil, fmt.Errorf("cannot read the snapshot: %w", err)
	}
	if int64(data.Len()) >= most {
		return label, nil, tooSmall(most)
	}
	if label, saved, err = image.DecodeSnapshotWithin(data.Bytes(), most); errors.Is(err, image.ErrTooLarge) {
		err = tooSmall(most)
	}
	return label, saved, err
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
