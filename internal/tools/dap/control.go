package dap

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"

	"github.com/google/go-dap"

	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/wasmhost"
)

// answer responds to a request, and then sends any events that follow from it.
func (s *server) answer(request dap.RequestMessage) {
	var before debugger.State
	if s.run != nil {
		before = s.run.State
	}
	response, moved, err := s.perform(request)
	if err != nil {
		s.refuse(request.GetRequest(), err)
		return
	}
	s.respond(request.GetRequest(), response)
	if _, launched := request.(*dap.LaunchRequest); launched {
		s.event("initialized", &dap.InitializedEvent{})
	} else if moved || s.run != nil && s.run.State != before {
		s.report()
	}
}

// perform also reports whether it has set the run going, which may be over already.
func (s *server) perform(request dap.RequestMessage) (_ dap.ResponseMessage, moved bool, err error) {
	switch r := request.(type) {
	case *dap.InitializeRequest:
		return s.initialize(r.Arguments), false, nil
	case *dap.LaunchRequest:
		return &dap.LaunchResponse{}, false, s.start(r.Arguments)
	case *dap.DisconnectRequest:
		s.done = true
		return &dap.DisconnectResponse{}, false, nil
	}
	if s.run == nil {
		return nil, false, errors.New("no program has been launched")
	}
	switch r := request.(type) {
	case *dap.SetBreakpointsRequest:
		return s.setBreakpoints(r.Arguments), false, nil
	case *dap.SetExceptionBreakpointsRequest:
		return &dap.SetExceptionBreakpointsResponse{}, false, nil
	case *dap.PauseRequest:
		s.run.Stop()
		return &dap.PauseResponse{}, false, nil
	case *dap.ConfigurationDoneRequest:
		if s.launch.StopOnEntry && !s.launch.NoDebug {
			return &dap.ConfigurationDoneResponse{}, true, s.forward(s.run.StepIn)
		}
		return &dap.ConfigurationDoneResponse{}, true, s.forward(s.run.Continue)
	case *dap.ContinueRequest:
		return &dap.ContinueResponse{Body: dap.ContinueResponseBody{AllThreadsContinued: true}}, true, s.forward(s.run.Continue)
	case *dap.NextRequest:
		return &dap.NextResponse{}, true, s.forward(s.run.StepOver)
	case *dap.StepInRequest:
		if r.Arguments.Granularity == "instruction" {
			return &dap.StepInResponse{}, true, s.forward(s.run.OneStep)
		}
		return &dap.StepInResponse{}, true, s.forward(s.run.StepIn)
	case *dap.StepOutRequest:
		return &dap.StepOutResponse{}, true, s.forward(s.run.StepOut)
	case *dap.StepBackRequest:
		s.failure = nil
		return &dap.StepBackResponse{}, true, s.run.BackOneLine()
	case *dap.ReverseContinueRequest:
		s.failure = nil
		return &dap.ReverseContinueResponse{}, true, s.run.BackToBreakpoint()
	}
	response, err := s.describe(request)
	return response, false, err
}

func (s *server) initialize(client dap.InitializeRequestArguments) dap.ResponseMessage {
	if !client.LinesStartAt1 {
		s.firstLine = 0
	}
	if !client.ColumnsStartAt1 {
		s.firstColumn = 0
	}
	return &dap.InitializeResponse{Body: dap.Capabilities{
		SupportsConfigurationDoneRequest: true, SupportsConditionalBreakpoints: true, SupportsStepBack: true,
		SupportsEvaluateForHovers: true, SupportsDelayedStackTraceLoading: true, SupportsSteppingGranularity: true,
	}}
}

func (s *server) start(arguments json.RawMessage) (err error) {
	if s.run != nil {
		return errors.New("a program has been launched already")
	}
	if len(arguments) > 0 {
		if err := json.Unmarshal(arguments, &s.launch); err != nil {
			return err
		}
	}
	if s.run, err = s.launcher(s.launch); err == nil && s.launch.Input != nil {
		s.run.Type([]byte(*s.launch.Input), true)
	}
	return err
}

func (s *server) setBreakpoints(a dap.SetBreakpointsArguments) dap.ResponseMessage {
	file, _ := filepath.Abs(a.Source.Path)
	s.run.Breakpoints = slices.DeleteFunc(s.run.Breakpoints, func(b debugger.Breakpoint) bool { return b.File == file })
	placed := []dap.Breakpoint{}
	for _, wanted := range a.Breakpoints {
		line := s.run.LineFor(file, wanted.Line+1-s.firstLine)
		if line == 0 || s.launch.NoDebug {
			placed = append(placed, dap.Breakpoint{Message: "nothing runs on or after this line"})
			continue
		}
		s.run.Breakpoints = append(s.run.Breakpoints, debugger.Breakpoint{File: file, Line: line, Condition: wanted.Condition})
		placed = append(placed, dap.Breakpoint{Verified: true, Line: line - 1 + s.firstLine})
	}
	return &dap.SetBreakpointsResponse{Body: dap.SetBreakpointsResponseBody{Breakpoints: placed}}
}

// forward sets the run going. From a failure, it goes on to the end.
func (s *server) forward(move func()) error {
	if s.run.State == debugger.Ended {
		return errors.New("the program has ended")
	}
	if s.failure != nil {
		move = s.run.Continue
	}
	move()
	return nil
}

func (s *server) advance() {
	s.run.Advance()
	s.report()
}

var reasons = map[debugger.Reason]string{
	debugger.AtStart: "entry", debugger.AtStep: "step", debugger.AtBreakpoint: "breakpoint", debugger.Stopped: "pause",
}

// report sends the run's output, and why it is not running, if it is not.
func (s *server) report() {
	for _, piece := range s.console.News(s.run) {
		s.print("std"+piece.Stream, string(piece.Bytes))
	}
	s.stop = stop{}
	switch s.run.State {
	case debugger.Waiting:
		s.print("console", "The program waits for input. Type it here, or :eof to end it.\n")
	case debugger.Paused:
		body := dap.StoppedEventBody{Reason: reasons[s.run.Reason], ThreadId: s.currentThread(), AllThreadsStopped: true}
		if s.failure != nil {
			body.Reason, body.Text = "exception", s.failure.Message
		} else if s.launch.StopOnEntry {
			body.Reason, s.launch.StopOnEntry = "entry", false
		} else if s.run.Err != nil {
			s.print("important", s.run.Err.Error()+"\n")
		}
		s.event("stopped", &dap.StoppedEvent{Body: body})
	case debugger.Ended:
		s.reportEnd()
	}
}

// reportEnd first takes a run that has failed back to the step that failed.
func (s *server) reportEnd() {
	status, failure := 0, (*wasmhost.RunError)(nil)
	if exit, ok := errors.AsType[*wasmhost.ExitError](s.run.Err); ok {
		status = exit.Status
	} else if errors.As(s.run.Err, &failure) {
		status = 1
	} else if s.run.Err != nil {
		s.print("stderr", s.run.Err.Error()+"\n")
		status = 3
	}
	if failure != nil && s.failure == nil {
		if s.print("stderr", failure.Report()+"\n"); !s.launch.NoDebug && s.run.BackOneStep() == nil {
			s.failure = failure
			s.report()
			return
		}
	}
	s.event("exited", &dap.ExitedEvent{Body: dap.ExitedEventBody{ExitCode: status}})
	s.event("terminated", &dap.TerminatedEvent{})
}
