package wasmhost_test

import (
	"bytes"
	"context"
	"testing"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/wasmhost"
)

// modulesOf counts the modules that a machine has linked, the core included.
func modulesOf(t *testing.T, m *wasmhost.Machine) int {
	t.Helper()
	var saved bytes.Buffer
	check(t, m.Snapshot(&saved))
	return len(must(image.DecodeSnapshot(saved.Bytes())).Modules)
}

// repeatUntilCompiled makes requests until one says that code was linked, which
// happens in the background. All must cost the same.
func repeatUntilCompiled(t *testing.T, request func() (fuel int64, compiled bool)) {
	t.Helper()
	want, compiled := request()
	if compiled {
		t.Fatal("the first request had compiled code")
	}
	for !compiled {
		var got int64
		if got, compiled = request(); got != want {
			t.Fatalf("a request costs %d, but the first cost %d", got, want)
		}
	}
}

func costOfSum(t *testing.T, m *wasmhost.Machine, name string, n int64) int64 {
	t.Helper()
	before := m.Stats().Fuel
	wantCall(t, m, n*(n+1)/2, name, n)
	return m.Stats().Fuel - before
}

// summing has a function of each test's own, so that no other has had it compiled.
func summing(t *testing.T, name string) (m *wasmhost.Machine, modules int) {
	t.Helper()
	m = prepare(t, "sum.lisp", "(de "+name+" (n) (for i from 1 to n sum i))", wasmhost.Config{})
	return m, modulesOf(t, m)
}

func TestShortLispLoopIsNotCompiled(t *testing.T) {
	m, base := summing(t, "short")
	for range 50 {
		costOfSum(t, m, "short", 100)
	}
	if modulesOf(t, m) != base {
		t.Error("it was compiled")
	}
}

func TestKeptMachineEarnsCompiledLisp(t *testing.T) {
	m, base := summing(t, "kept")
	repeatUntilCompiled(t, func() (int64, bool) { return costOfSum(t, m, "kept", 3000), modulesOf(t, m) > base })
}

func TestForksEarnCompiledLispTogether(t *testing.T) {
	parent, base := summing(t, "forked")
	request := func() (int64, bool) {
		m := must(parent.Fork(t.Context()))
		defer m.Close(t.Context())
		return costOfSum(t, m, "forked", 3000), modulesOf(t, m) > base
	}
	repeatUntilCompiled(t, request)
	if _, compiled := request(); !compiled {
		t.Error("the next fork did not get the code")
	}
}

// TestLongLispLoopIsCompiledInItsFirstCall pauses a loop while its code is on offer, and goes on in a copy.
func TestLongLispLoopIsCompiledInItsFirstCall(t *testing.T) {
	limits := wasmhost.Config{Limits: wasmhost.Limits{Fuel: 5000}}
	first := prepare(t, "spin.lisp", "(de spin (n) (list 'after (while t do (add n 1))))", limits)
	base := modulesOf(t, first)
	wantIs(t, second(first.Call(t.Context(), "spin", 0)), wasmhost.ErrFuel)
	m := restored(t, first, limits)
	for modulesOf(t, m) == base {
		m.AddFuel(100_000)
		wantIs(t, second(m.Resume(t.Context())), wasmhost.ErrFuel)
	}
	// So much would take the interpreter many seconds.
	m.AddFuel(200_000_000)
	wantIs(t, second(m.Resume(t.Context())), wasmhost.ErrFuel)
}

func TestCloseWhileLispIsBeingCompiled(t *testing.T) {
	engine := must(wasmhost.NewEngine(context.Background()))
	m := must(engine.Start(t.Context(), compile(t, "sum.lisp", "(de closed (n) (for i from 1 to n sum i))"), wasmhost.Config{}))
	check(t, m.Run(t.Context()))
	costOfSum(t, m, "closed", 40_000)
	check(t, engine.Close(t.Context()))
	wantIs(t, second(m.Call(t.Context(), "closed", 1)), wasmhost.ErrClosed)
}
