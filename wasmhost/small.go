package wasmhost

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"weak"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// ErrWrongProgram says that a small snapshot was taken of another program than the one given.
var ErrWrongProgram = errors.New("the snapshot was taken of another program, or of this source as another release of Telos compiled it")

// SnapshotSmall is Snapshot, but names the program by a hash and holds only what differs
// from it. RestoreSmall needs that very program: Program.Wasm keeps it across releases.
// It first collects the machine's garbage.
func (m *Machine) SnapshotSmall(w io.Writer) error {
	m.copying.Lock()
	defer m.copying.Unlock()
	if err := m.lockIdle(); err != nil {
		return err
	}
	defer m.unlock()
	if m.image.Data == nil {
		return errors.New("a machine that was restored from a whole snapshot has no program for a small one to name")
	}
	used := m.instance.Size()
	if m.hasMailbox() {
		if _, err := m.enter(context.Background(), boundary.EnterCollect); err != nil {
			return err
		}
		used = min(m.liveBytes+7, m.instance.Size()) &^ 7
	}
	base := baselineOf(m.image)
	// The core's place is held by an empty module, and the program's others are left out.
	saved := image.Image{Modules: append([][]byte{nil}, m.wasm[m.ownModules:]...), Memory: linear.WholePages(used + abi.Slack)}
	saved.Data = image.Differences(m.instance.Read(0, uint32(used)), base.memory())
	return m.write(w, base.hash, &saved)
}

// RestoreSmall is Restore for what SnapshotSmall wrote of that program.
func (e *Engine) RestoreSmall(ctx context.Context, program *lang.Program, r io.Reader, config Config) (*Machine, error) {
	if program == nil || image.Of((*image.Program)(program)) == nil {
		return nil, errors.New("no program to restore")
	}
	label, saved, err := readSnapshot(r, config.Limits)
	from := image.Of((*image.Program)(program))
	switch {
	case err != nil:
		return nil, err
	case len(label.Program) == 0:
		return nil, errors.New("the snapshot is a whole one, which holds its own program: use Restore")
	case !bytes.Equal(label.Program, baselineOf(from).hash):
		return nil, fmt.Errorf("cannot restore the snapshot: %w", ErrWrongProgram)
	}
	modules := slices.Concat(from.Modules, image.WithoutMemory(saved).Modules[1:])
	memory := memoryOf(from)
	memory.Size, memory.Again = max(memory.Size, memoryOf(saved).Size), true
	return e.newMachine(ctx, from, config, marshal.Funcs{}, func(m *Machine) error {
		return m.restore(ctx, modules, memory, saved)
	})
}

// A baseline is what small snapshots need of a program. It is worked out once, and lasts as long as the program.
type baseline struct {
	hash   []byte
	memory func() []byte // as it starts
}

var baselines sync.Map // weak.Pointer[image.Image] to *baseline

func baselineOf(program *image.Image) *baseline {
	key := weak.Make(program)
	if b, ok := baselines.Load(key); ok {
		return b.(*baseline)
	}
	data := program.Data // not the program, which this must not keep alive
	b, known := baselines.LoadOrStore(key, &baseline{image.Hash(program), sync.OnceValue(func() []byte {
		memory := make([]byte, linear.SizeOf(data))
		for _, s := range data {
			copy(memory[s.Address:], s.Bytes)
		}
		return memory
	})})
	if !known {
		runtime.AddCleanup(program, func(key weak.Pointer[image.Image]) { baselines.Delete(key) }, key)
	}
	return b.(*baseline)
}
