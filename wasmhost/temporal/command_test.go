package temporal_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

var buildWorker = sync.OnceValues(func() (string, error) {
	path := filepath.Join(scratch, "telos-worker")
	if out, err := exec.Command("go", "build", "-o", path, "./cmd/telos-worker").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return path, nil
})

// worker returns the command for a worker of the queue, in a process that ends with the test.
func (q *queue) worker(args ...string) *exec.Cmd {
	q.Helper()
	path, err := buildWorker()
	q.must(err)
	return exec.CommandContext(q.ctx, path, append([]string{
		"--address", server.FrontendHostPort(), "--task-queue", q.Name(), "--store", q.store, "--cache", filepath.Join(scratch, "cache"),
	}, args...)...)
}

// cli runs "temporal workflow", and returns its output without white space.
func (q *queue) cli(command string, args ...string) string {
	q.Helper()
	args = append([]string{"workflow", command, "--address", server.FrontendHostPort(), "--workflow-id", q.Name()}, args...)
	out, err := exec.CommandContext(q.ctx, "temporal", args...).CombinedOutput()
	if err != nil {
		q.Fatalf("temporal %v: %v\n%s", args, err, out)
	}
	return strings.Join(strings.Fields(string(out)), "")
}

func TestTheManualsFirstExample(t *testing.T) {
	q := newQueue(t)
	page, err := os.ReadFile("../../docs/temporal.md")
	q.must(err)
	_, example, _ := strings.Cut(string(page), "```lisp fragment\n")
	example, _, _ = strings.Cut(example, "```")
	file := filepath.Join(t.TempDir(), "claim.lisp")
	q.must(os.WriteFile(file, []byte(example), 0o666))
	w := q.worker("--signal", "ask", file)
	q.must(w.Start())

	q.cli("start", "--type", "telos", "--task-queue", q.Name(), "--input", `{"program":"claim","call":"approve","args":[120]}`)
	run{q, server.Client().GetWorkflow(q.ctx, q.Name(), "")}.awaitCall("ask")
	if got, want := q.cli("query", "--name", "status"), `"args":["manager",120]`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
	q.cli("signal", "--name", "answer", "--input", `{"id":2,"value":true}`)
	if got, want := q.cli("result"), `"value":"PAID"`; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
	q.must(w.Process.Signal(os.Interrupt))
	q.must(w.Wait())
}

func TestTheWorkerRefusesWhatItCannotRun(t *testing.T) {
	q := newQueue(t)
	broken := filepath.Join(t.TempDir(), "broken.lisp")
	q.must(os.WriteFile(broken, []byte("\n(print 1"), 0o666))
	for want, args := range map[string][]string{
		"broken.lisp:2:1: ":                {broken},
		"no such file":                     {"missing.lisp"},
		"two programs are named order":     {"testdata/order.lisp", "testdata/order.lisp"},
		"as in --activity pay=bank":        {"--activity", "pay", "testdata/order.lisp"},
		"the function ASK is named twice":  {"--signal", "ask", "--activity", "ASK=people", "testdata/order.lisp"},
		`"lots" is not a size above 0, su`: {"--memory", "lots", "testdata/order.lisp"},
	} {
		if out, err := q.worker(args...).CombinedOutput(); err == nil || !strings.Contains(string(out), want) {
			t.Errorf("%v: got %s (%v), want %s", args, out, err, want)
		}
	}
}
