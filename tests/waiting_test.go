package tests

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// runAnswering is suite.Telos for "run" or "resume" of a program that has --external.
// Whenever the run waits, a new process answers its newest call with that call's first argument.
func runAnswering(t *testing.T, input string, args []string) suite.Result {
	t.Helper()
	if !slices.Contains(args, "--snapshot") {
		args = append(args, "--snapshot", filepath.Join(t.TempDir(), "waiting"))
	}
	snapshot := args[slices.Index(args, "--snapshot")+1]
	got := suite.Telos(t, input, args...)
	for got.Status == 4 && strings.Contains(got.Stderr, "waiting for") {
		var calls []struct {
			ID   int
			Args []json.RawMessage
		}
		suite.Check(t, json.Unmarshal([]byte(suite.Telos(t, "", "pending", snapshot).Stdout), &calls))
		newest, before := calls[len(calls)-1], got.Stdout
		got = suite.Telos(t, "", append([]string{"resume", snapshot, "--answer", fmt.Sprintf("%d=%s", newest.ID, newest.Args[0])}, args[2:]...)...)
		got.Stdout = before + got.Stdout
	}
	return got
}

func TestAnsweringFromTheCommandLine(t *testing.T) {
	t.Parallel()
	const program = "examples/approval/expense.lisp"
	snapshot := filepath.Join(t.TempDir(), "expense.snap")
	says := func(got suite.Result, status int, stdout, stderr string) {
		t.Helper()
		if got.Status != status || got.Stdout != stdout || !strings.Contains(got.Stderr, stderr) {
			t.Fatalf("want status %d, %q and %q; %s", status, stdout, stderr, got)
		}
	}
	resume := func(flags ...string) suite.Result {
		return suite.Telos(t, "", append([]string{"resume", snapshot, "--snapshot", snapshot}, flags...)...)
	}
	says(suite.Telos(t, "", "run", "--external", "ask", program), 1, "", "waits for call 1, of ask; give --snapshot")
	says(suite.Telos(t, "", "run", "--external", "ask", "--snapshot", snapshot, program), 4, "", "--answer 1=JSON")
	says(suite.Telos(t, "", "pending", snapshot), 0, `[{"id":1,"name":"ask","args":["manager","train ticket",120]}]`+"\n", "")
	says(resume("--answer", "1=yes"), 2, "", "give an ID and JSON")
	says(resume("--answer", "2=true"), 2, "", "no call has the ID 2")
	says(resume("--answer", "1=true", "--answer", "1=true"), 2, "", "already been answered")
	says(resume("--answer", "1=false"), 4, "train ticket: refused by the manager\n", "call 2, of ask")
	says(resume("--fail", "2=on holiday"), 1, "", "ask: on holiday")
	says(resume("--answer", `2={"note": "a, b"}`), 4, "", "call 3, of ask")
	says(resume("--answer", "3=true"), 0, "new laptop: paid 1800\n", "")
	says(suite.Telos(t, "", "run", "tests/testdata/waiting/overseer.tel"), 2, "", "with --external ask its calls wait")
	says(suite.Telos(t, "", "pending", program), 2, "", "not a Telos snapshot")
}
