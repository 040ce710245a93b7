package coregen

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
)

// A stressed is what the program in runtime/internal/testdata/damage did.
type stressed struct {
	failure string
	results []int64
	marked  int64 // collections that the host heard of
}

func runDamage(t *testing.T, core *abi.Core, choice int) (got stressed) {
	const opChoice = 801
	r := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
	defer func() { _ = r.Close(t.Context()) }()
	host := func(_ context.Context, m api.Module, op int32, a, b, _, _, _ int64) int64 {
		switch op {
		case opChoice:
			return int64(choice)
		case opResult:
			got.results = append(got.results, a)
		case boundary.OpCollected:
			got.marked++
		case boundary.OpFailure:
			text, _ := m.Memory().Read(uint32(a), uint32(b))
			got.failure = string(text)
		}
		return 64 << 20 // of fuel or of room
	}
	if _, err := r.NewHostModuleBuilder(boundary.Module).NewFunctionBuilder().WithFunc(host).Export(boundary.Import).Instantiate(t.Context()); err != nil {
		t.Fatal(err)
	}
	m, err := r.Instantiate(t.Context(), core.Wasm)
	if err != nil {
		t.Fatal(err)
	}
	m.Memory().Grow(4)
	for _, s := range core.Data {
		m.Memory().Write(s.Address, s.Bytes)
	}
	m.Memory().WriteUint64Le(boundary.MailRoom, 64<<20)
	m.Memory().WriteUint64Le(boundary.MailSlice, 64<<20)
	_, err = m.ExportedFunction(boundary.Enter).Call(t.Context(), boundary.EnterRun, 300, boundary.FlagStress)
	if (err != nil) != (got.failure != "") {
		t.Errorf("damage %d: the audit says %q, but the run ends with %v", choice, got.failure, err)
	}
	return got
}

func TestStressTakesEveryPathAndTheAuditFindsDamage(t *testing.T) {
	core, err := NewLoader("../../..").Generate("runtime/internal/testdata/damage")
	if err != nil {
		t.Fatal(err)
	}
	sound := runDamage(t, core, 0)
	if len(sound.results) != 5 || slices.Min(sound.results) < 5 || sound.results[4] < sound.marked+5 {
		t.Errorf("minor and full collections should each both move objects and leave them, and some mark nothing: %+v", sound)
	}
	for i, want := range []string{
		"missed the write barrier", "points inside an object", "points outside the heap", "names the wrong layout",
		"names no layout", "does not fit its place", "list of handles is broken",
	} {
		if got := runDamage(t, core, i+1); !strings.Contains(got.failure, want) {
			t.Errorf("damage %d: the audit says %q, and should say %q", i+1, got.failure, want)
		}
	}
}
