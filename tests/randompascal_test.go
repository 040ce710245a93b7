package tests

import (
	"context"
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/telos/telos/tests/internal/randompascal"
	"github.com/telos/telos/tests/internal/suite"
)

var pascalSeeds = flag.Uint64("pascal-seeds", 12, "how many random Pascal programs to compare with Free Pascal")

// TestRandomPascal runs random programs here and under Free Pascal: two in three
// in its ISO mode, and the rest in its own dialect.
func TestRandomPascal(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("fpc"); err != nil {
		t.Skip("fpc is not installed")
	}
	for seed := range *pascalSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			mode, program := "-Miso", randompascal.Program
			if seed%3 == 2 {
				mode, program = "-Mobjfpc", randompascal.Free
			}
			path := suite.Write(t, filepath.Join(dir, "random.pas"), program(seed))
			oracle(t, dir, "fpc", mode, "-Cr", "-Co", path)
			want := oracle(t, dir, filepath.Join(dir, "random"))
			got := suite.Telos(t, "", "run", path)
			if got.Status != 0 {
				t.Fatalf("status %d, with\n%s", got.Status, got.Stderr)
			}
			if got.Stdout != want {
				t.Error(difference(got.Stdout, want))
			}
		})
	}
}

// oracle runs Free Pascal, or what it made. It can take very long over a small program.
func oracle(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		t.Skipf("%s did not finish in a minute", name)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out[max(0, len(out)-2000):])
	}
	return string(out)
}
