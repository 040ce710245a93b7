package wasmhost_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/telos/telos/wasmhost"
)

// TestFuelIsTheSameInThinSlices gives fuel in such small amounts that nearly every
// operation of the host's must wait, and be asked for again.
func TestFuelIsTheSameInThinSlices(t *testing.T) {
	for _, name := range []string{"telos/dynamic-together.tel", "database/searches.tel", "library/numbers.lisp", "library/text.lisp"} {
		text := string(must(os.ReadFile(filepath.Join("../tests/testdata", name))))
		whole := prepare(t, name, text, wasmhost.Config{})
		m := start(t, name, text, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 1}})
		err := m.Run(t.Context())
		for errors.Is(err, wasmhost.ErrFuel) {
			check(t, m.SetLimits(wasmhost.Limits{Fuel: 3}))
			_, err = m.Resume(t.Context())
		}
		if err != nil || m.Stats().Fuel != whole.Stats().Fuel {
			t.Errorf("%s uses %d fuel, and %d in thin slices, where it ends with %v", name, whole.Stats().Fuel, m.Stats().Fuel, err)
		}
	}
}
