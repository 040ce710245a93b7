package tests

import (
	"flag"
	"fmt"
	"testing"

	"github.com/telos/telos/tests/internal/randomlisp"
	"github.com/telos/telos/tests/internal/suite"
)

var lispSeeds = flag.Uint64("lisp-seeds", 12, "how many random Lisp programs to run compiled and interpreted")

// TestRandomLisp holds compiled code to what eval does, and to the fuel that it uses.
func TestRandomLisp(t *testing.T) {
	t.Parallel()
	for seed := range *lispSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			path := suite.File(t, "random.lisp", randomlisp.Program(seed))
			want := runProgram(t, suite.Program{}, "run", "--interpret", path)
			if want.Status != 0 {
				t.Fatal(want)
			}
			for _, mode := range []string{"--eager-loops", "--eager"} {
				if got := runProgram(t, suite.Program{}, "run", mode, path); got != want {
					t.Errorf("with %s, fuel %d for %d, %s\n%.1000s", mode, got.fuel, want.fuel, difference(got.Stdout, want.Stdout), got.Stderr)
				}
			}
		})
	}
}
