package main

import (
	"sync"
	"testing"

	"github.com/telos/telos/wasmhost"
)

// No tool answers until all three have been called.
func TestTheToolsAreCalledAtOnce(t *testing.T) {
	engine, err := wasmhost.NewEngine(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close(t.Context())
	var called sync.WaitGroup
	called.Add(3)
	m, err := start(t.Context(), engine, func() {
		called.Done()
		called.Wait()
	})
	if err != nil {
		t.Fatal(err)
	}
	if plan, err := m.Call(t.Context(), "plan", "Bergen"); plan != "Bergen: fly for 180, stay for 95, expect rain" {
		t.Errorf("got %v, %v", plan, err)
	}
}
