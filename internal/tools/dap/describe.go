package dap

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/google/go-dap"

	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/internal/tools/debugger"
)

// pageSize is how many parts of a value are sent at once. The rest open under the last.
const pageSize = 200

// A stop has what the client's numbers stand for, until the run moves. Each is an index plus one.
type stop struct {
	threads []debugger.Thread
	frames  []frame
	nodes   []node
}

type frame struct {
	thread inspect.Path
	index  int
}

// A node is the parts that a path leads to, after the first so many.
type node struct {
	path inspect.Path
	from int
}

func numbered[T any](list *[]T, item T) int {
	*list = append(*list, item)
	return len(*list)
}

func lookUp[T any](list []T, number int, what string) (item T, err error) {
	if number < 1 || number > len(list) {
		return item, fmt.Errorf("there is no %s %d", what, number)
	}
	return list[number-1], nil
}

func (s *server) threads() []debugger.Thread {
	if s.stop.threads == nil {
		s.stop.threads, _ = s.run.Threads() // it lists the current one in any case
	}
	return s.stop.threads
}

func (s *server) currentThread() int {
	return 1 + slices.IndexFunc(s.threads(), func(t debugger.Thread) bool { return t.Current })
}

// describe answers the requests that look at the program.
func (s *server) describe(request dap.RequestMessage) (dap.ResponseMessage, error) {
	switch r := request.(type) {
	case *dap.ThreadsRequest:
		response := &dap.ThreadsResponse{}
		for i, t := range s.threads() {
			response.Body.Threads = append(response.Body.Threads, dap.Thread{Id: i + 1, Name: t.Name})
		}
		return response, nil
	case *dap.StackTraceRequest:
		return s.stackTrace(r.Arguments)
	case *dap.ScopesRequest:
		f, err := lookUp(s.stop.frames, r.Arguments.FrameId, "frame")
		return &dap.ScopesResponse{Body: dap.ScopesResponseBody{Scopes: []dap.Scope{
			{Name: "Locals", PresentationHint: "locals", VariablesReference: numbered(&s.stop.nodes, node{path: f.thread.To(f.index)})},
			{Name: "Globals", VariablesReference: numbered(&s.stop.nodes, node{path: inspect.Path{inspect.Globals}})},
		}}}, err
	case *dap.VariablesRequest:
		return s.variables(r.Arguments)
	case *dap.EvaluateRequest:
		return s.evaluate(r.Arguments)
	}
	return nil, errUnsupported
}

func (s *server) stackTrace(a dap.StackTraceArguments) (dap.ResponseMessage, error) {
	thread, err := lookUp(s.threads(), a.ThreadId, "thread")
	if err != nil {
		return nil, err
	}
	frames, err := s.run.Look(thread.Path, a.StartFrame, cmp.Or(a.Levels, pageSize))
	body := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: frames.Total}
	for i, f := range frames.Parts {
		body.StackFrames = append(body.StackFrames, dap.StackFrame{
			Id: numbered(&s.stop.frames, frame{thread.Path, a.StartFrame + i}), Name: f.Name,
			Source: &dap.Source{Name: filepath.Base(f.File), Path: f.File}, Line: f.Line - 1 + s.firstLine, Column: f.Column - 1 + s.firstColumn,
		})
	}
	return &dap.StackTraceResponse{Body: body}, err
}

// reference returns the number by which the client may open a value, or 0.
func (s *server) reference(v debugger.Value) int {
	if !v.Opens {
		return 0
	}
	return numbered(&s.stop.nodes, node{path: v.Path})
}

func (s *server) variables(a dap.VariablesArguments) (dap.ResponseMessage, error) {
	n, err := lookUp(s.stop.nodes, a.VariablesReference, "variable")
	if err != nil {
		return nil, err
	}
	from := n.from + a.Start
	answer, err := s.run.Look(n.path, from, cmp.Or(a.Count, pageSize))
	variables := []dap.Variable{}
	for i, p := range answer.Parts {
		variables = append(variables, dap.Variable{Name: p.Name, Value: p.Value, VariablesReference: s.reference(debugger.Value{Part: p, Path: n.path.To(from + i)})})
	}
	if next := from + len(answer.Parts); a.Count == 0 && next < answer.Total {
		variables = append(variables, dap.Variable{
			Name: "…", Value: fmt.Sprint(answer.Total-next, " more"), VariablesReference: numbered(&s.stop.nodes, node{n.path, next}),
		})
	}
	return &dap.VariablesResponse{Body: dap.VariablesResponseBody{Variables: variables}}, err
}

// evaluate takes what is typed in the console for input, while the program waits for that.
func (s *server) evaluate(a dap.EvaluateArguments) (dap.ResponseMessage, error) {
	switch {
	case s.run.State == debugger.Waiting && a.Context == "repl" && a.Expression == ":eof":
		s.run.Type(nil, true)
		return &dap.EvaluateResponse{}, nil
	case s.run.State == debugger.Waiting && a.Context == "repl":
		s.run.Type([]byte(a.Expression+"\n"), false)
		return &dap.EvaluateResponse{}, nil
	case s.run.State == debugger.Running:
		return nil, errors.New("the program is running")
	}
	f, err := lookUp(s.stop.frames, a.FrameId, "frame")
	if err != nil {
		f.thread = inspect.Path{inspect.Current}
	}
	v, err := s.run.Evaluate(f.thread, f.index, a.Expression)
	return &dap.EvaluateResponse{Body: dap.EvaluateResponseBody{Result: v.Value, VariablesReference: s.reference(v)}}, err
}
