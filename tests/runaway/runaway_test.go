// Package runaway has a process of its own, which stays small: on Linux a
// child's peak memory starts from its parent's.
package runaway

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestMain(m *testing.M) { suite.Main(m) }

const mostResident = 2*suite.RunawayMemory + 96<<20

func limitFlags(r suite.Runaway) []string {
	return map[string][]string{
		"memory": {"--timeout", "60s"},
		"fuel":   {"--fuel", fmt.Sprint(r.Fuel)},
		"output": {"--max-output", "64KiB"},
	}[r.Limit]
}

// TestRunaways runs each chunk of the files in testdata/runaway, whose first
// line names the limit that must stop it. None may print "escaped".
func TestRunaways(t *testing.T) {
	t.Parallel()
	for _, r := range suite.Runaways(t) {
		t.Run(r.Name, func(t *testing.T) {
			t.Parallel()
			source := suite.File(t, filepath.Base(r.File), r.Text)
			cmd := suite.Command(t, append([]string{"run", source, "--memory", fmt.Sprint(suite.RunawayMemory)}, limitFlags(r)...)...)
			got := suite.Finish(t, cmd)
			if got.Status != 3 || !strings.Contains(got.Stderr, r.Limit+" limit reached") || strings.Contains(strings.ToLower(got.Stdout), "escaped") {
				t.Errorf("the %s limit should stop it; %s", r.Limit, got)
			}
			if peak := suite.PeakMemory(cmd.ProcessState); peak > mostResident {
				t.Errorf("the process held %d MiB", peak>>20)
			}
		})
	}
}

// Compiling takes memory that is not the program's, and must neither pass the bound nor fail the program.
func TestCompilingKeepsToTheLimit(t *testing.T) {
	t.Parallel()
	var chain strings.Builder
	for i := 1; i <= 700; i++ {
		fmt.Fprintf(&chain, "(de f%d (a b) (setq a (remainder (+ (* a 3) b) 997)) (if (> a b) (setq a b)) (f%d b a))\n", i, i-1)
	}
	for name, text := range map[string]string{
		"one long function": "(de g (x y) (if (atom x) y (g (cdr x) y)))" +
			"(de f (a b) (rptq 1 " + strings.Repeat("(setq a (g b 7))", 1300) + ") a) (print (f 1 2))",
		"many functions": "(de f0 (a b) 7)" + chain.String() + "(print (rptq 250 (f700 1 2)))",
	} {
		source := filepath.Join(t.TempDir(), "large.lisp")
		if err := os.WriteFile(source, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := suite.Command(t, "run", source, "--memory", "16MiB")
		got := suite.Finish(t, cmd)
		if peak := suite.PeakMemory(cmd.ProcessState); got.Stdout != "7\n" || peak > mostResident {
			t.Errorf("%s: the process held %d MiB; %s", name, peak>>20, got)
		}
	}
}
