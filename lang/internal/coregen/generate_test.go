package coregen

import (
	"context"
	"slices"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
)

// opResult is how the test programs send a number.
const opResult = 800

type outcome struct {
	results, released []int64
	fuel              int64
}

func run(t *testing.T, modules [][]byte, data []abi.Segment, config wazero.RuntimeConfig, slice int64, depth, flags uint64) (got outcome) {
	ctx := context.Background()
	r := wazero.NewRuntimeWithConfig(ctx, config)
	defer func() { _ = r.Close(ctx) }()
	host := func(op int32, a, _, _, _, _ int64) int64 {
		switch op {
		case boundary.OpRefuel:
			got.fuel += a
			return slice
		case boundary.OpRoom:
			return 64 << 20
		case boundary.OpRelease:
			got.released = append(got.released, a)
		case opResult:
			got.results = append(got.results, a)
		}
		return 0
	}
	if _, err := r.NewHostModuleBuilder(boundary.Module).NewFunctionBuilder().WithFunc(host).Export(boundary.Import).Instantiate(ctx); err != nil {
		t.Fatal(err)
	}
	m, err := r.InstantiateWithConfig(ctx, modules[0], wazero.NewModuleConfig().WithName(boundary.Core))
	for _, wasm := range modules[1:] {
		if err == nil {
			_, err = r.Instantiate(ctx, wasm)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	m.Memory().Grow(32)
	for _, s := range data {
		m.Memory().Write(s.Address, s.Bytes)
	}
	m.Memory().WriteUint64Le(boundary.MailRoom, 64<<20)
	m.Memory().WriteUint64Le(boundary.MailSlice, uint64(slice))
	status, err := m.ExportedFunction(boundary.Enter).Call(ctx, boundary.EnterRun, depth, flags)
	if err != nil || uint32(status[0]) != boundary.Done {
		t.Fatalf("after %v: status %v, error %v", got.results, status, err)
	}
	used, _ := m.Memory().ReadUint64Le(boundary.MailUsed)
	got.fuel += int64(used)
	slices.Sort(got.released)
	return got
}

func TestSubsetInEveryMode(t *testing.T) {
	core, err := NewLoader("../../..").Generate("runtime/internal/testdata/exercise")
	if err != nil {
		t.Fatal(err)
	}
	want := []int64{6765, 1250025000, -11048949, 7425, 22296, 2991000, 120, 111, 12000, 15, 6}
	modules := [][]byte{core.Wasm}
	plain := run(t, modules, core.Data, wazero.NewRuntimeConfig(), 1<<20, 10000, 0)
	for mode, got := range map[string]outcome{
		"plain":       plain,
		"thin slices": run(t, modules, core.Data, wazero.NewRuntimeConfig(), 7, 5, 0),
		"stress":      run(t, modules, core.Data, wazero.NewRuntimeConfig(), 1<<20, 10000, boundary.FlagStress),
		"interpreter": run(t, modules, core.Data, wazero.NewRuntimeConfigInterpreter(), 1<<20, 300, 0),
	} {
		if !slices.Equal(got.results, want) {
			t.Errorf("%s: results are %v, want %v", mode, got.results, want)
		}
		if !slices.Equal(got.released, []int64{0, 1, 2, 3, 4, 5, 7, 8, 9}) {
			t.Errorf("%s: released %v, want all but 6", mode, got.released)
		}
		if got.fuel != plain.fuel {
			t.Errorf("%s: used %d fuel, against %d", mode, got.fuel, plain.fuel)
		}
	}
}
