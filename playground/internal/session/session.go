package session

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// A Session has at most one run at a time.
type Session struct {
	engine *wasmhost.Engine
	run    *run // or nil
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
		s.run.close()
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
	r.breaks.lines, r.breaks.file = q.Lines, q.Program.Sources[0].Name
	if r.machine, err = s.engine.Start(context.Background(), program, r.config); err != nil {
		return describe(err, r.config.Limits)
	}
	s.replace(r)
	if r.stepping {
		_ = r.keep() // it cannot go back without this, but can go on
	}
	return outcome{}
}

// open leaves the present run as it is unless the snapshot is good.
func (s *Session) open(q Request, data []byte, reply *Reply) error {
	saved, err := image.DecodeSnapshot(data)
	if err != nil {
		return err
	}
	r := newRun(Program{}, q.Limits)
	if r.machine, err = s.engine.Restore(context.Background(), bytes.NewReader(data), r.config); err != nil {
		return err
	}
	if !r.machine.Paused() {
		r.close()
		return errors.New("the snapshot holds no paused run")
	}
	if v, err := r.machine.View(context.Background()); err == nil && v.Steps > 0 {
		r.stepping, r.step, r.onStep, r.config.Clock = true, v.Steps, true, nil
		if err := r.goOnFrom(r.machine); err != nil { // without the real clock, as a replay will
			r.close()
			return err
		}
		_ = r.keep() // it cannot go back without this, but can go on
	}
	r.pause("Paused, as in the snapshot")
	s.replace(r)
	reply.Language = saved.Language
	for _, f := range saved.Sources {
		if f.Name != executive {
			reply.Sources = append(reply.Sources, Source{f.Name, []byte(f.Text)})
			r.breaks.file = reply.Sources[0].Name
		}
	}
	return nil
}

func (r *run) handle(q Request, reply *Reply) (snapshot []byte, err error) {
	switch q.Command {
	case Continue:
		r.proceed(0)
	case Step:
		r.proceed(r.step + 1)
	case Back:
		err = r.back()
	case Stop:
		if r.state == Running || r.state == Waiting {
			r.pause("Stopped")
		}
		return nil, nil
	case Break:
		r.machine.Break()
		r.history.cut(-1) // a replay would not break here
	case Input, EndInput:
		if r.input.add(q.Typed); q.Command == EndInput {
			r.input.ended = true
		}
		if r.state == Waiting {
			r.state, r.outcome = Running, outcome{}
		}
	case SetBreakpoints:
		r.breaks.lines = q.Lines
		return nil, nil
	case Snapshot:
		if !r.machine.Paused() {
			return nil, errors.New("only a paused run can be saved")
		}
		var b bytes.Buffer
		err = r.machine.Snapshot(&b)
		return b.Bytes(), err
	case Look:
		reply.View, err = r.machine.View(context.Background())
		return nil, err
	case Advance:
	default:
		return nil, fmt.Errorf("unknown command %q", q.Command)
	}
	r.advance()
	return nil, err
}

func (r *run) report(reply *Reply) {
	o := r.outcome
	reply.State, reply.Reason, reply.Report, reply.Status, reply.Faults = r.state, o.reason, o.report, o.status, o.faults
	reply.Keep, reply.Output = r.output.take()
	reply.Fuel, reply.Stepping, reply.Step, reply.CanBack = r.machine.Stats().Fuel, r.stepping, r.step, r.previous() > 0
}
