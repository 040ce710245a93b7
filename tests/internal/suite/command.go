package suite

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// A command that takes this long has hung.
const patience = 3 * time.Minute

var scratch string

// Main is a TestMain for packages that use Command.
func Main(m interface{ Run() int }) {
	var err error
	if scratch, err = os.MkdirTemp("", "telos-test"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	status := m.Run()
	_ = os.RemoveAll(scratch)
	os.Exit(status)
}

var build = sync.OnceValues(func() (string, error) {
	binary := filepath.Join(scratch, "telos.exe")
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w "+verifyIRFlag, "-o", binary, "./cmd/telos")
	cmd.Dir = Root()
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building telos: %w\n%s", err, output)
	}
	return binary, nil
})

// Command prepares "telos args…" in the root folder, with a cache of the tests' own.
func Command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	binary, err := build()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, binary, args...)
	cmd.Dir, cmd.Env = Root(), append(os.Environ(), "TELOS_CACHE="+filepath.Join(scratch, "cache"))
	return cmd
}

// A Result is what a command did.
type Result struct {
	Stdout, Stderr string
	Status         int
}

func (r Result) String() string {
	return fmt.Sprintf("status %d\n--- standard output\n%.2000s\n--- standard error\n%.2000s", r.Status, r.Stdout, r.Stderr)
}

// Telos runs "telos args…" on the given input.
func Telos(t testing.TB, input string, args ...string) Result {
	t.Helper()
	cmd := Command(t, args...)
	if input != "" {
		// A file, unlike a pipe, can be given again to a run that was paused.
		file, err := os.Open(File(t, "input", input))
		Check(t, err)
		defer file.Close()
		cmd.Stdin = file
	}
	return Finish(t, cmd)
}

// Finish runs a command to its end.
func Finish(t testing.TB, cmd *exec.Cmd) Result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}
