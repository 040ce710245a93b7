package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// A run prints the same and uses the same fuel with a cache that is empty, full or damaged.
func TestCacheChangesOnlyTime(t *testing.T) {
	t.Parallel()
	for kind, program := range map[string]string{"batches": "examples/queens.lisp", "programs": "examples/blocks-world.tel"} {
		cache := t.TempDir()
		run := func() string {
			cmd := suite.Command(t, "run", "--stats", "--eager", program) // so that a short run has a batch
			cmd.Env = append(cmd.Env, "TELOS_CACHE="+cache)
			result := suite.Finish(t, cmd)
			fuel := regexp.MustCompile(`fuel \d+`).FindString(result.Stderr)
			if result.Status != 0 || fuel == "" {
				t.Fatal(result)
			}
			return result.Stdout + fuel
		}
		want := run()
		entries, _ := filepath.Glob(filepath.Join(cache, kind, "*"))
		if got := run(); got != want || len(entries) == 0 {
			t.Errorf("%s, with %d cached: %s", program, len(entries), difference(got, want))
		}
		for _, entry := range entries {
			suite.Check(t, os.Truncate(entry, 100))
		}
		if got := run(); got != want {
			t.Errorf("%s, with a damaged cache: %s", program, difference(got, want))
		}
	}
}
