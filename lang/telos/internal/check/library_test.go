package check

import (
	"testing"

	"github.com/telos/telos/internal/reference"
	"github.com/telos/telos/runtime"
)

func TestEveryRoutineIsInTheReference(t *testing.T) {
	c, described := newChecker(Options{Core: runtime.Telos()}, nil), map[string]bool{}
	for _, e := range reference.Library("telos") {
		for _, name := range e.Names {
			described[keyOf(name)] = true
		}
	}
	require := func(name string) {
		if !described[keyOf(name)] {
			t.Errorf("the reference lacks %s", name)
		}
	}
	for name := range c.visibleNames {
		switch o := c.find(madeName(name)).(type) {
		case *standard:
			require(name)
		case *container:
			for operation := range o.operations {
				require(name + "$" + operation)
			}
		}
	}
	if len(described) < 200 {
		t.Errorf("the reference has only %d names", len(described))
	}
}
