package session

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/tools"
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
		for _, debug := range []bool{false, true} {
			s.Handle(Request{Command: Start, Then: Continue, Program: Program{Sources: []Source{source}, Debug: debug}}, nil)
		}
	}
	s.replace(nil)
}

// Handle performs a request. The bytes, in or out, are a snapshot.
func (s *Session) Handle(q Request, data []byte) (reply Reply, snapshot []byte) {
	var err error
	switch {
	case q.Command == Check || q.Command == Complete || q.Command == Hover || q.Command == Format:
		return query(q), nil
	case q.Command == Back && s.run != nil && s.run.canRetrace():
		err = s.retrace(&reply)
	case q.Command == Start:
		s.replace(nil)
		r, o := s.start(q)
		if r == nil {
			return Reply{State: Idle, Reason: o.reason, Report: o.report, Status: o.status, Faults: o.faults}, nil
		}
		s.replace(r)
		reply.Moves = r.placeBreakpoints()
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
const (
	executive     = "repl"
	executiveFile = "<repl>.lisp" // in a program that has TELOS too
)

func isIn(language lang.Language) func(lang.Source) bool {
	return func(s lang.Source) bool { return s.Language() == language }
}

func (p Program) parts() (tools.Options, []lang.Source) {
	sources := make([]lang.Source, len(p.Sources))
	for i, s := range p.Sources {
		sources[i] = lang.Source{Name: s.Name, Text: string(s.Text)}
	}
	name := executive
	if slices.ContainsFunc(sources, isIn(lang.Lisp)) && slices.ContainsFunc(sources, isIn(lang.TELOS)) {
		p.Language, name = "", executiveFile // each file's name gives its language
	}
	if p.Executive {
		sources = slices.Insert(sources, 0, lang.Source{Name: name, Text: "(BREAKONERROR T T)"})
		sources = append(sources, lang.Source{Name: name, Text: "(REPL T)"})
	}
	options := lang.Options{
		Language: lang.Language(p.Language), Dialect: lang.Dialect(p.Dialect), Strict: p.Strict, LooseVariants: p.LooseVariants,
		Interlisp: p.Interlisp, Debug: p.Debug,
	}
	return tools.Options{Options: options, Externals: p.Externals}, sources
}

func (s *Session) replace(r *run) {
	if s.run != nil {
		s.run.Close()
	}
	s.run = r
}

// start returns a new run, or else why there is none.
func (s *Session) start(q Request) (*run, outcome) {
	options, sources := q.Program.parts()
	program, err := options.Compile(sources...)
	if err != nil {
		return nil, refused(err)
	}
	externals := slices.Clone(q.Program.Externals)
	if q.Program.ByHand {
		for _, declared := range image.Of((*image.Program)(program)).Externals {
			externals = append(externals, declared.Name)
		}
	}
	r := newRun(q, externals)
	r.loading = q.Program.Executive
	var analysis *tools.Analysis
	if options.Debug {
		analysis = options.Analyse(sources...)
	}
	if err := r.Start(s.engine, program, analysis); err != nil {
		return nil, describe(err, r.limits)
	}
	return r, outcome{}
}

// retrace goes back from the end of a run at full speed, which took no steps, by repeating it in steps.
func (s *Session) retrace(reply *Reply) error {
	q := s.run.request
	q.Program.Debug = true
	r, o := s.start(q)
	if r == nil {
		return errors.New(o.report)
	}
	r.Repeat(s.run.Run)
	r.retracing = new(s.run.outcome())
	s.replace(r)
	_, err := r.handle(Request{Command: Continue}, reply)
	return err
}

// open leaves the present run as it is unless the snapshot is good.
func (s *Session) open(q Request, data []byte, reply *Reply) error {
	saved, err := image.DecodeSnapshot(data)
	if err != nil {
		return err
	}
	label, err := image.ReadLabel(data)
	if err != nil {
		return err
	}
	r := newRun(Request{Limits: q.Limits, Program: Program{Data: q.Program.Data}}, label.Funcs)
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
		if f.Name != executive && f.Name != executiveFile {
			reply.Sources = append(reply.Sources, Source{f.Name, []byte(f.Text)})
		}
	}
	if r.Stepping && len(reply.Sources) > 0 {
		options, sources := Program{Language: reply.Language, Sources: reply.Sources}.parts()
		r.Describe(options.Analyse(sources...))
	}
	return nil
}
