package wasmhost

import (
	"context"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost/internal/service"
)

// These tests play the part of a damaged guest or snapshot, which no source can.

// busy is a paused machine that uses every service.
var busy = sync.OnceValues(func() (*Machine, error) {
	ctx := context.Background()
	program, err := lang.Compile(lang.Source{Name: "busy.lisp", Text: `
		(ASSERT '(ON A B))
		(SETQ C (NEWCONTEXT (CONTEXT)))
		(INCONTEXT C (ASSERT '(ON B 2.5)) (ERASE '(ON A ?)))
		(SETQ S (SEMAPHORE 0))
		(PROCESS '(OBTAIN S))
		(PRINT (EXPT 3 (READ)))
		(FOREACH '(ON ?X ?) (while T do (YIELD)))`})
	if err != nil {
		return nil, err
	}
	e, err := NewEngine(ctx)
	if err != nil {
		return nil, err
	}
	m, err := e.Start(ctx, program, Config{Interpret: true, Stdin: strings.NewReader("99 more"), Limits: Limits{Fuel: 200_000, Memory: 16 << 20}})
	if err == nil {
		if err = m.Run(ctx); m.paused {
			err = nil
		}
	}
	return m, err
})

func forkBusy(t testing.TB) *Machine {
	t.Helper()
	m, err := busy()
	if err == nil {
		m, err = m.Fork(context.Background())
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = m.Close(context.Background()) })
	m.ctx = context.Background()
	return m
}

func TestAddressesAndHandlesAreChecked(t *testing.T) {
	size := forkBusy(t).instance.Size()
	for _, c := range [][4]int64{
		{boundary.OpSend, size - 1, 2},
		{boundary.OpSend, -1, 1},
		{boundary.OpSend, 1, -1},
		{boundary.OpSend, 1 << 32, 0},
		{boundary.OpFailure, size, 1},
		{boundary.OpWrite, boundary.Stdout, 1<<63 - 1, 2},
		{boundary.OpRead, boundary.Stdin, size + 1, 10},
		{boundary.OpOpen, 0, 1, 99},
		{boundary.OpClose, 4},
		{boundary.OpRelease, int64(service.Files)<<28 | 5},
		{boundary.OpRelease, 0},
		{99},
		{-1},
		{1 << 30},
	} {
		m := forkBusy(t)
		m.answer(int32(c[0]), c[1], c[2], c[3], 0, 0)
		if _, err := m.Resume(t.Context()); err == nil || !strings.Contains(err.Error(), "broke the rules of its sandbox") {
			t.Errorf("operation %v: %v", c, err)
		}
	}
}

// FuzzOperations wants every breach found by a check, and none by Go's own.
func FuzzOperations(f *testing.F) {
	forkBusy(f) // making machine code takes longer than one input may
	for _, first := range []int{0, 100, 200, 300, 400, 500, 600, 700} {
		for op := first; op < first+24; op++ {
			f.Add(uint16(op), int64(1), int64(64<<32|8), int64(64<<32|8), int64(0), []byte{1, 2, 3, 4, 5, 6, 7, 8})
		}
	}
	f.Fuzz(func(t *testing.T, op uint16, a, b, c, d int64, memory []byte) {
		m := forkBusy(t)
		m.sent = memory
		m.instance.Write(64, memory[:min(len(memory), 1000)])
		m.answer(int32(op%900), a, b, c, d, a^b)
		if m.broken != nil && strings.Contains(m.broken.Error(), "internal error") {
			t.Fatal(m.broken)
		}
	})
}

// FuzzRestore gives a machine any host state, as a snapshot with a right checksum could.
func FuzzRestore(f *testing.F) {
	whole := forkBusy(f).saveState()
	for n := len(whole); n > 0; n -= 40 {
		f.Add(whole[:n])
	}
	f.Fuzz(func(t *testing.T, state []byte) {
		m := forkBusy(t)
		clear(m.services[:])
		err := guarded(func() error { return m.loadState(state) })
		if err == nil {
			m.fuelLimit = addCapped(m.fuelUsed, 2000)
			_, err = m.Resume(t.Context())
		}
		if err != nil && strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}
