package session

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/telos/telos/internal/byhand"
	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/view"
)

// A run is the debugger's, with what the page needs besides.
type run struct {
	*debugger.Run
	limits wasmhost.Limits
	// request is what started the run, and has no sources if a snapshot did. Its breakpoints are kept up to date.
	request Request
	opened  bool // it stands as it did in a snapshot
	// loading says that the executive has yet to prompt. Breakpoints count only from then on.
	loading bool
	// retracing is how a run at full speed ended, while this one repeats it in steps so as to go back from there.
	retracing *outcome
}

func newRun(q Request, externals []string) *run {
	p := q.Program
	config := wasmhost.Config{
		Seed: p.Seed, Interpret: p.Interpret, Limits: wasmhost.Limits(q.Limits), Clock: time.Now,
		Funcs: byhand.Funcs(externals), Data: map[string][]byte{},
	}
	for _, f := range p.Data {
		config.Data[f.Name] = f.Text
	}
	return &run{Run: debugger.New(config), limits: config.Limits, request: q}
}

// placeBreakpoints gives the debugger those of the request, and returns the ones that it had to move.
func (r *run) placeBreakpoints() (moves []Move) {
	r.Breakpoints = nil
	if !r.Stepping || r.loading || r.retracing != nil {
		return nil
	}
	for _, b := range r.request.Breakpoints {
		line := r.LineFor(b.File, b.Line)
		if line != b.Line {
			moves = append(moves, Move{b, line})
		}
		r.Breakpoints = append(r.Breakpoints, debugger.Breakpoint{File: b.File, Line: cmp.Or(line, b.Line)})
	}
	return moves
}

func (r *run) handle(q Request, reply *Reply) (snapshot []byte, err error) {
	switch q.Command {
	case Continue:
		r.Continue()
	case Step:
		r.OneStep()
	case Over:
		r.StepOver()
	case Out:
		r.StepOut()
	case Back:
		err = r.BackOneStep()
	case Stop:
		r.Stop()
	case Break:
		r.Break()
	case Input, EndInput:
		r.Type(q.Typed, q.Command == EndInput)
	case Answer:
		err = r.answer(q.Call, q.Typed)
	case Fail:
		err = r.Answer(q.Call, nil, errors.New(string(q.Typed)))
	case SetBreakpoints:
		r.request.Breakpoints = q.Breakpoints
		reply.Moves = r.placeBreakpoints()
		return nil, nil
	case Snapshot:
		if !r.Machine.Paused() {
			return nil, errors.New("only a paused run can be saved")
		}
		var b bytes.Buffer
		err = r.Machine.Snapshot(&b)
		return b.Bytes(), err
	case Look:
		reply.View, err = r.look()
		return nil, err
	case Advance:
	default:
		return nil, fmt.Errorf("unknown command %q", q.Command)
	}
	r.opened = r.opened && r.State == debugger.Paused
	r.Advance()
	return nil, cmp.Or(err, r.arrive(reply))
}

// arrive ends loading or retracing, once the run is no longer going on.
func (r *run) arrive(reply *Reply) error {
	ending := r.retracing
	if r.State == debugger.Running || ending == nil && !r.loading {
		return nil
	}
	r.loading, r.retracing = false, nil
	reply.Moves = r.placeBreakpoints()
	if ending == nil || r.State == debugger.Paused {
		return nil
	}
	if o := r.outcome(); o.reason != ending.reason || !slices.Equal(o.faults, ending.faults) {
		return errors.New("in steps the run goes otherwise, since its clock or the turns of its processes differ")
	}
	return r.BackOneStep()
}

// canRetrace reports whether the run has ended at full speed, and can be repeated in steps.
func (r *run) canRetrace() bool {
	return r.State == debugger.Ended && !r.Stepping && len(r.request.Program.Sources) > 0 && !r.request.Program.Executive
}

// look returns the view. A failed machine has no frames left, so it is given those of its backtrace.
func (r *run) look() (*view.Machine, error) {
	v, err := r.Machine.View(context.Background())
	failure, failed := errors.AsType[*wasmhost.RunError](r.Err)
	if err != nil || !failed || v.Current != 0 {
		return v, err
	}
	const firstID = 1 << 20 // beyond any that a view has
	own := slices.DeleteFunc(slices.Clone(failure.Backtrace), func(f wasmhost.Frame) bool { return f.Line == 0 })
	for i, f := range slices.Backward(own) {
		id := view.ID(firstID + 2*i)
		v.BasicFrames = append(v.BasicFrames, view.BasicFrame{ID: id + 1, Name: f.Name})
		v.Frames = append(v.Frames, view.Frame{
			ID: id, Basic: id + 1, Control: v.Current, Omitted: int64(f.Omitted), File: f.File, Line: f.Line, Column: f.Column,
		})
		v.Current = id
	}
	return v, nil
}

func (r *run) report(reply *Reply) {
	o := r.outcome()
	reply.State, reply.Reason, reply.Report, reply.Status, reply.Faults = r.State, o.reason, o.report, o.status, o.faults
	reply.Keep, reply.Output = r.Output()
	reply.Fuel, reply.Stepping, reply.Step = r.Machine.Stats().Fuel, r.Stepping, r.Step.Number
	reply.CanBack, reply.Pending = r.CanGoBack() || r.canRetrace(), r.calls()
}
