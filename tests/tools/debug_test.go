package tools

import (
	"bufio"
	"encoding/json"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/google/go-dap"

	"github.com/telos/telos/tests/internal/suite"
)

const (
	factorial = `(de fact (n)
  (if (zerop n)
      1
      (* n (fact (- n 1)))))
(setq xs (list 1 (vector 2 3)))
(print (fact 5))
(print (car 5))
`
	points = `Program points(output);
Type point = Record x, y: Integer End;
Var all: Array Of point; i: Integer;
Function far(p: point): Integer;
Var d: Integer;
Begin
  d := p.x + p.y;
  far := d
End;
Begin
  For i := 1 To 3 Do Begin
    Append(all, point[! i, 10 * i !]);
    writeln(far(all[i - 1]):1)
  End
End.
`
	workers = `(de work (name)
  (obtain gate)
  (print name))
(setq gate (semaphore 0))
(setq ps (list (process '(work 'a) nil) (process '(work 'b) nil)))
(yield)
(release gate) (release gate)
(mapc ps 'join)
`
)

func TestDebugAtATerminal(t *testing.T) {
	t.Parallel()
	dir := folder(t, "fact.lisp", factorial, "points.tel", points, "workers.lisp", workers, "a.idea", "begin new x;\nx := 1;\nx := x + 1;\nprint(x) end")
	expect(t, telos(t, dir, "break 2 if (= n 2)\nc\nbt 2\nprint (setq n 9)\nprint n\nopen xs\nnext\nstep\nvars\nback\nout\nc\nback\nrewind\nv\n", "debug", "fact.lisp"), 0,
		"FACT at fact.lisp:2", "with N = 2", "with N = 3", "9\n", "2\n", "VECTOR", "fact.lisp:4", "fact.lisp:2", "N = 1", "fact.lisp:4",
		"120\n", "fact.lisp:7", "failed: not a list: 5", "fact.lisp:7", "FACT at fact.lisp:2", "N = 2")
	expect(t, telos(t, dir, "break far if p.x = 2\nc\nn\nprint d * 2\nback\nprint d\nframe 2\nprint all[1].y\nprint nothing\ndelete\nc\n", "debug", "points.tel"), 0,
		"11\n", "far at points.tel:7", "points.tel:8", "44\n", "points.tel:7", "0\n", "20\n", "no variable nothing", "22\n33\n")
	expect(t, telos(t, dir, "break 7\nc\nthreads\nthread 2\nvars\n", "debug", "workers.lisp"), 0, "main process", "process", "process", "NAME = A")
	expect(t, telos(t, dir, "b 4\nc\nprint x\nback\nprint x\n", "debug", "a.idea"), 0, "a.idea:4", "2\n", "a.idea:3", "1\n")
}

// An adapter is the other end of an editor's conversation with telos debug --dap.
type adapter struct {
	t    *testing.T
	send func(dap.Message) error
	in   *bufio.Reader
	seq  int
}

// ask sends a request, and returns the next message of type T.
func ask[T dap.Message](a *adapter, command string, arguments any) T {
	a.t.Helper()
	a.seq++
	raw, _ := json.Marshal(arguments)
	suite.Check(a.t, a.send(&dap.LaunchRequest{Request: dap.Request{ProtocolMessage: dap.ProtocolMessage{Seq: a.seq, Type: "request"}, Command: command}, Arguments: raw}))
	for {
		m, err := dap.ReadProtocolMessage(a.in)
		suite.Check(a.t, err)
		if wanted, ok := m.(T); ok {
			return wanted
		} else if refusal, ok := m.(*dap.ErrorResponse); ok {
			a.t.Fatalf("%s: %s", command, refusal.Message)
		}
	}
}

type object = map[string]any

func same(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func launch(t *testing.T, name, text string, breakpoint object) *adapter {
	path := filepath.Join(folder(t, name, text), name)
	cmd := suite.Command(t, "debug", "--dap")
	out, _ := cmd.StdinPipe()
	in, _ := cmd.StdoutPipe()
	suite.Check(t, cmd.Start())
	a := &adapter{t: t, in: bufio.NewReader(in), send: func(m dap.Message) error { return dap.WriteProtocolMessage(out, m) }}
	t.Cleanup(func() { _ = cmd.Wait() })
	same(t, ask[*dap.InitializeResponse](a, "initialize", object{"linesStartAt1": true, "columnsStartAt1": true}).Body.SupportsStepBack, true)
	ask[*dap.InitializedEvent](a, "launch", object{"program": path})
	set := ask[*dap.SetBreakpointsResponse](a, "setBreakpoints", object{"source": object{"path": path}, "breakpoints": []object{breakpoint}})
	same(t, set.Body.Breakpoints[0].Verified, true)
	return a
}

func TestDebugAdapter(t *testing.T) {
	t.Parallel()
	a := launch(t, "points.tel", points, object{"line": 8, "condition": "d > 20"})
	stop := ask[*dap.StoppedEvent](a, "configurationDone", object{}).Body
	same(t, stop.Reason, "breakpoint")
	thread := object{"threadId": stop.ThreadId}
	top := func() dap.StackFrame {
		return ask[*dap.StackTraceResponse](a, "stackTrace", thread).Body.StackFrames[0]
	}
	variables := func(reference int) []dap.Variable {
		return ask[*dap.VariablesResponse](a, "variables", object{"variablesReference": reference}).Body.Variables
	}
	frame := top()
	same(t, []any{frame.Name, frame.Line}, []any{"far", 8})
	for _, v := range variables(ask[*dap.ScopesResponse](a, "scopes", object{"frameId": frame.Id}).Body.Scopes[0].VariablesReference) {
		if v.Name == "p" {
			frame.Name = variables(v.VariablesReference)[1].Value
		}
	}
	same(t, frame.Name, "20")
	same(t, ask[*dap.EvaluateResponse](a, "evaluate", object{"expression": "d + 1", "frameId": frame.Id}).Body.Result, "23")
	for _, move := range []struct {
		command string
		line    int
	}{{"stepBack", 7}, {"next", 8}, {"stepOut", 13}, {"next", 11}, {"next", 12}, {"next", 13}, {"stepIn", 7}, {"reverseContinue", 8}} {
		ask[*dap.StoppedEvent](a, move.command, thread)
		same(t, []any{move.command, top().Line}, []any{move.command, move.line})
	}
	ask[*dap.ErrorResponse](a, "variables", object{"variablesReference": 9999})
	ask[*dap.StoppedEvent](a, "continue", thread)
	same(t, ask[*dap.ExitedEvent](a, "continue", thread).Body.ExitCode, 0)
	ask[*dap.DisconnectResponse](a, "disconnect", object{})
}

func TestDebugAdapterShowsProcessesAsThreads(t *testing.T) {
	t.Parallel()
	a := launch(t, "workers.lisp", workers, object{"line": 7})
	ask[*dap.StoppedEvent](a, "configurationDone", object{})
	threads := ask[*dap.ThreadsResponse](a, "threads", object{}).Body.Threads
	same(t, len(threads), 3)
	frame := ask[*dap.StackTraceResponse](a, "stackTrace", object{"threadId": threads[2].Id}).Body.StackFrames[0]
	same(t, []any{frame.Name, frame.Line}, []any{"WORK", 2})
	same(t, ask[*dap.EvaluateResponse](a, "evaluate", object{"expression": "name", "frameId": frame.Id}).Body.Result, "B")
	ask[*dap.DisconnectResponse](a, "disconnect", object{})
}
