package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

const (
	runawayMemory = 16 << 20
	mostResident  = 2*runawayMemory + 96<<20
)

var (
	runawayHeading = regexp.MustCompile(`(memory|fuel|output): ([\w ,'-]*\w)`)
	runawayFlags   = map[string][]string{
		"memory": {"--timeout", "60s"},
		"fuel":   {"--fuel", "3000000"},
		"output": {"--max-output", "64KiB"},
	}
)

// TestRunaways runs each chunk of the files in testdata/runaway, whose first
// line names the limit that must stop it. None may print "escaped".
func TestRunaways(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("testdata/runaway/*")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for chunk := range strings.SplitSeq(string(data), "\n----\n") {
			heading := runawayHeading.FindStringSubmatch(chunk)
			t.Run(filepath.Base(path)+"/"+heading[2], func(t *testing.T) {
				t.Parallel()
				limit, source := heading[1], files(t)(filepath.Base(path), chunk)
				cmd := suite.Command(t, append([]string{"run", source, "--memory", "16MiB"}, runawayFlags[limit]...)...)
				got := suite.Finish(t, cmd)
				if got.Status != 3 || !strings.Contains(got.Stderr, limit+" limit reached") || strings.Contains(strings.ToLower(got.Stdout), "escaped") {
					t.Errorf("the %s limit should stop it; %s", limit, got)
				}
				if peak := suite.PeakMemory(cmd.ProcessState); peak > mostResident {
					t.Errorf("the process held %d MiB", peak>>20)
				}
			})
		}
	}
}
