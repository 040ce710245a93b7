package runaway

import (
	"errors"
	"os"
	"os/exec"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

const resultMemory = 64 << 20

// Each value is a few pairs in the machine, and millions once it is a tree. The test runs itself as the embedder.
func TestPassingAValueKeepsToTheLimit(t *testing.T) {
	t.Parallel()
	if name := os.Getenv("TELOS_TEST_CALL"); name != "" {
		program := suite.Compile(t, "dag.lisp", `
			(de dag (n) (let ((x (list 1))) (rptq n (setq x (cons x x))) x))
			(de result () (dag 21))
			(de argument () (take (dag 21)))`)
		m := suite.Start(t, suite.Engine(t), program, wasmhost.Config{Limits: wasmhost.Limits{Memory: resultMemory}, Funcs: ffi.Funcs{"take": func(any) {}}})
		suite.Check(t, m.Run(t.Context()))
		if _, err := m.Call(t.Context(), name); !errors.Is(err, wasmhost.ErrMemory) {
			t.Errorf("the error is %v", err)
		}
		return
	}
	for _, name := range []string{"result", "argument"} {
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run", "^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), "TELOS_TEST_CALL="+name)
		output, err := cmd.CombinedOutput()
		if peak := suite.PeakMemory(cmd.ProcessState); err != nil || peak > 2*resultMemory+96<<20 {
			t.Errorf("%s: the process held %d MiB; %v: %s", name, peak>>20, err, output)
		} else {
			t.Logf("%s: the process held %d MiB", name, peak>>20)
		}
	}
}
