package session

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// A Session has at most one run at a time.
type Session struct {
	engine *wasmhost.Engine
	run    *run // or nil
}

// A run is the debugger's, with what the page needs besides.
type run struct {
	*debugger.Run
	limits wasmhost.Limits
	file   string // that breakpoints are in
	opened bool   // it stands as it did in a snapshot
}

func newRun(p Program, l Limits) *run {
	limits := wasmhost.Limits(l)
	return &run{Run: debugger.New(wasmhost.Config{Seed: p.Seed, Interpret: p.Interpret, Limits: limits, Clock: time.Now}), limits: limits}
}

func (r *run) setBreakpoints(lines []int) {
	r.Breakpoints = nil
	for _, line := range lines {
		r.Breakpoints = append(r.Breakpoints, debugger.Breakpoint{File: r.file, Line: cmp.Or(r.LineFor(r.file, line), line)})
	}
}

// New returns a session with no run.
func New(engine *wasmhost.Engine) *Session { return &Session{engine: engine} }

// WarmUp runs a trifle in each family of languages, and leaves no run. That
// unpacks the cores, and has a browser compile the compiler, which it does lazily.
func (s *Session) WarmUp() {
	for _, source := range []Source{
		{"warm.lisp", []byte("(DE F (N) (IF (> N 0) (F (- N 1)))) (PRINT (F 999))")},
		{"warm.pas", []byte("program p; var i: integer; function f(n: integer): integer; begin f := n * n end; " +
			"begin for i := 1 to 9 do if odd(i) then writeln(f(i)) end.")},
	} {
		s.Handle(Request{Command: Start, Then: Continue, Program: Program{Sources: []Source{source}}}, nil)
	}
	s.replace(nil)
}

// Handle performs a request. The bytes, in or out, are a snapshot.
func (s *Session) Handle(q Request, data []byte) (reply Reply, snapshot []byte) {
	var err error
	switch {
	case q.Command == Check:
		options, sources := q.Program.parts()
		return Reply{Faults: refused(options.Check(sources...)).faults}, nil
	case q.Command == Start:
		if o := s.start(q); s.run == nil {
			return Reply{State: Idle, Reason: o.reason, Report: o.report, Status: o.status, Faults: o.faults}, nil
		}
		_, err = s.run.handle(Request{Command: q.Then}, &reply)
	case q.Command == Drop:
		s.replace(nil)
	case q.Command == Open:
		err = s.open(q, data, &reply)
	case s.run != nil:
		snapshot, err = s.run.handle(q, &reply)
	}
	if err != nil {
		reply.Refusal = err.Error()
	}
	if reply.State = Idle; s.run != nil {
		s.run.report(&reply)
	}
	return reply, snapshot
}

// executive names the forms that are put around a program to give it the executive.
const executive = "repl"

func (p Program) parts() (lang.Options, []lang.Source) {
	sources := make([]lang.Source, len(p.Sources))
	for i, s := range p.Sources {
		sources[i] = lang.Source{Name: s.Name, Text: string(s.Text)}
	}
	if p.Executive {
		sources = slices.Insert(sources, 0, lang.Source{Name: executive, Text: "(BREAKONERROR T T)"})
		sources = append(sources, lang.Source{Name: executive, Text: "(REPL T)"})
	}
	return lang.Options{Language: lang.Language(p.Language), Strict: p.Strict, Interlisp: p.Interlisp, Debug: p.Debug}, sources
}

func (s *Session) replace(r *run) {
	if s.run != nil {
		s.run.Close()
	}
	s.run = r
}

func (s *Session) start(q Request) outcome {
	s.replace(nil)
	options, sources := q.Program.parts()
	program, err := options.Compile(sources...)
	if err != nil {
		return refused(err)
	}
	r := newRun(q.Program, q.Limits)
	var analysis *tools.Analysis
	if options.Debug {
		analysis = tools.Options{Options: options}.Analyse(sources...)
	}
	if err := r.Start(s.engine, program, analysis); err != nil {
		return describe(err, r.limits)
	}
	r.file = q.Program.Sources[0].Name
	r.setBreakpoints(q.Lines)
	s.replace(r)
	return outcome{}
}

// open leaves the present run as it is unless the snapshot is good.
func (s *Session) open(q Request, data []byte, reply *Reply) error {
	saved, err := image.DecodeSnapshot(data)
	if err != nil {
		return err
	}
	r := newRun(Program{}, q.Limits)
	err = r.Adopt(func(config wasmhost.Config) (*wasmhost.Machine, error) {
		return s.engine.Restore(context.Background(), bytes.NewReader(data), config)
	})
	if err != nil {
		r.Close()
		return err
	}
	r.opened = true
	s.replace(r)
	reply.Language = saved.Language
	for _, f := range saved.Sources {
		if f.Name != executive {
			reply.Sources = append(reply.Sources, Source{f.Name, []byte(f.Text)})
			r.file = reply.Sources[0].Name
		}
	}
	return nil
}

func (r *run) handle(q Request, reply *Reply) (snapshot []byte, err error) {
	switch q.Command {
	case Continue:
		r.Continue()
	case Step:
		r.OneStep()
	case Back:
		err = r.BackOneStep()
	case Stop:
		r.Stop()
		return nil, nil
	case Break:
		r.Break()
	case Input, EndInput:
		r.Type(q.Typed, q.Command == EndInput)
	case SetBreakpoints:
		r.setBreakpoints(q.Lines)
		return nil, nil
	case Snapshot:
		if !r.Machine.Paused() {
			return nil, errors.New("only a paused run can be saved")
		}
		var b bytes.Buffer
		err = r.Machine.Snapshot(&b)
		return b.Bytes(), err
	case Look:
		reply.View, err = r.Machine.View(context.Background())
		return nil, err
	case Advance:
	default:
		return nil, fmt.Errorf("unknown command %q", q.Command)
	}
	r.opened = r.opened && r.State == debugger.Paused
	r.Advance()
	return nil, err
}

func (r *run) report(reply *Reply) {
	o := r.outcome()
	reply.State, reply.Reason, reply.Report, reply.Status, reply.Faults = r.State, o.reason, o.report, o.status, o.faults
	reply.Keep, reply.Output = r.Output()
	reply.Fuel, reply.Stepping, reply.Step, reply.CanBack = r.Machine.Stats().Fuel, r.Stepping, r.Step.Number, r.CanGoBack()
}
