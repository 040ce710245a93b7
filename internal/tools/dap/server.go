// Package dap is a server of the Debug Adapter Protocol, by which editors debug a program.
// One goroutine owns the run: it answers requests, and between them advances the run.
package dap

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/google/go-dap"

	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/wasmhost"
)

// A Launch is the arguments of a launch request.
type Launch struct {
	// Program is a file, and Files are more. Without either, those of the command line are used.
	Program     string   `json:"program"`
	Files       []string `json:"files"`
	Args        []string `json:"args"`
	Input       *string  `json:"input"` // all of standard input; without it, that is typed in the console
	Test        string   `json:"test"`  // to run after the top level, if the program is a file of tests
	StopOnEntry bool     `json:"stopOnEntry"`
	NoDebug     bool     `json:"noDebug"`
}

// A Launcher compiles a program for debugging, and returns its run. The files' names must be absolute.
type Launcher func(Launch) (*debugger.Run, error)

type server struct {
	out      io.Writer
	err      error // of writing
	sequence int
	launcher Launcher
	launch   Launch
	run      *debugger.Run // or nil
	console  debugger.Console
	// The client's first line and column, which are 0 or 1.
	firstLine, firstColumn int
	stop                   stop
	failure                *wasmhost.RunError // that the run has gone back to, or is going to
	done                   bool
}

// Serve debugs one program for one client.
func Serve(in io.Reader, out io.Writer, launcher Launcher) error {
	s := &server{out: out, launcher: launcher, firstLine: 1, firstColumn: 1}
	defer func() {
		if s.run != nil {
			s.run.Close()
		}
	}()
	requests := make(chan received)
	go receive(bufio.NewReader(in), requests)
	for !s.done && s.err == nil {
		var r received
		if s.run == nil || s.run.State != debugger.Running {
			r = <-requests
		} else {
			select {
			case r = <-requests:
			default:
				s.advance()
				continue
			}
		}
		if unknown, ok := errors.AsType[*dap.DecodeProtocolMessageFieldError](r.err); ok {
			s.refuse(&dap.Request{ProtocolMessage: dap.ProtocolMessage{Seq: unknown.Seq}, Command: unknown.FieldValue}, errUnsupported)
		} else if errors.Is(r.err, io.EOF) {
			return nil
		} else if r.err != nil {
			return fmt.Errorf("the editor's message cannot be read: %w", r.err)
		} else if request, ok := r.message.(dap.RequestMessage); ok {
			s.answer(request)
		}
	}
	return s.err
}

type received struct {
	message dap.Message
	err     error
}

func receive(in *bufio.Reader, to chan<- received) {
	for {
		message, err := dap.ReadProtocolMessage(in)
		to <- received{message, err}
		if _, unknown := errors.AsType[*dap.DecodeProtocolMessageFieldError](err); err != nil && !unknown {
			return
		}
	}
}

func (s *server) send(header *dap.ProtocolMessage, kind string, message dap.Message) {
	s.sequence++
	if header.Seq, header.Type = s.sequence, kind; s.err == nil {
		s.err = dap.WriteProtocolMessage(s.out, message)
	}
}

func (s *server) event(name string, message dap.EventMessage) {
	message.GetEvent().Event = name
	s.send(&message.GetEvent().ProtocolMessage, "event", message)
}

func (s *server) respond(request *dap.Request, message dap.ResponseMessage) {
	r := message.GetResponse()
	r.RequestSeq, r.Command, r.Success = request.Seq, request.Command, r.Message == ""
	s.send(&r.ProtocolMessage, "response", message)
}

var errUnsupported = errors.New("this request is not supported")

func (s *server) refuse(request *dap.Request, err error) {
	s.respond(request, &dap.ErrorResponse{
		Response: dap.Response{Message: err.Error()},
		Body:     dap.ErrorResponseBody{Error: &dap.ErrorMessage{Id: 1, Format: "{text}", Variables: map[string]string{"text": err.Error()}, ShowUser: request.Command == "launch"}},
	})
}

func (s *server) print(category, text string) {
	s.event("output", &dap.OutputEvent{Body: dap.OutputEventBody{Category: category, Output: text}})
}
