package debugger

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/lang"
)

// patience bounds an inspection, in which a Lisp form may run away.
const patience = 5 * time.Second

// Look returns some of the parts of a node of the machine, as package inspect describes them.
func (r *Run) Look(path inspect.Path, from, count int) (inspect.Answer, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	a, err := r.Machine.Inspect(ctx, inspect.Question{Path: path, From: from, Count: count})
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("it did not end within %s", patience)
	}
	return a, err
}

// A Thread is a process, and the path to its frames.
type Thread struct {
	inspect.Part
	Path    inspect.Path
	Current bool
}

// Threads lists the processes that have frames, oldest first. There is always one.
func (r *Run) Threads() ([]Thread, error) {
	const most = 1000
	all, err := r.Look(inspect.Path{inspect.Threads}, 0, most)
	current, found := Thread{inspect.Part{Name: r.thread(), Value: "running"}, inspect.Path{inspect.Current}, true}, false
	var threads []Thread
	for i, p := range all.Parts {
		if p.Name == current.Name && !found {
			threads, found = append(threads, current), true
		} else {
			threads = append(threads, Thread{Part: p, Path: inspect.Path{inspect.Threads, i}})
		}
	}
	if !found {
		threads = append(threads, current)
	}
	return threads, err
}

// A Value is that of an expression. If it opens, Path leads to it.
type Value struct {
	inspect.Part
	Path inspect.Path
}

// Evaluate gives the value of an expression in a frame of a thread. It changes nothing. In
// Lisp it may be any form; otherwise it has variables, their parts, constants and operators.
func (r *Run) Evaluate(thread inspect.Path, frame int, text string) (Value, error) {
	if r.language != lang.Lisp {
		return evaluate(text, func(name string) (Value, error) { return r.variable(thread, frame, name) }, r.part)
	}
	path := thread.To(frame).To(inspect.Form(text))
	switch a, err := r.Look(path, 0, 1); {
	case err != nil:
		return Value{}, err
	case len(a.Parts) == 0:
		return Value{}, errors.New("there is no such frame")
	case a.Parts[0].Name == "error":
		return Value{}, errors.New(unbarred(a.Parts[0].Value))
	default:
		return Value{a.Parts[0], path.To(0)}, nil
	}
}

// unbarred returns the name of a symbol that may be written between bars.
func unbarred(symbol string) string {
	if len(symbol) > 1 && symbol[0] == '|' {
		return strings.TrimSuffix(symbol[1:], "|")
	}
	return symbol
}

func (r *Run) holds(condition string) (bool, error) {
	v, err := r.Evaluate(inspect.Path{inspect.Current}, 0, condition)
	switch {
	case err != nil:
		return false, fmt.Errorf("the condition %s: %w", condition, err)
	case r.language == lang.Lisp:
		return v.Value != "NIL", nil
	case v.Value != "true" && v.Value != "false":
		return false, fmt.Errorf("the condition %s is %s, not true or false", condition, v.Value)
	default:
		return v.Value == "true", nil
	}
}

// part finds a part of a value by its name. If there is none, its Path is nil.
func (r *Run) part(of Value, name string) (Value, error) {
	a, err := r.Machine.Inspect(context.Background(), inspect.Question{Path: of.Path, Count: 1, Name: name})
	if len(a.Parts) == 0 {
		return Value{}, err
	}
	return Value{a.Parts[0], of.Path.To(name)}, nil
}

// variable looks in a frame, then in the callers whose text is around its own, and then among the globals.
func (r *Run) variable(thread inspect.Path, frame int, name string) (Value, error) {
	if v, err := r.part(Value{Path: thread.To(frame)}, name); v.Path != nil || err != nil {
		return v, err
	}
	frames, _ := r.Look(thread, frame, maxFrames)
	for i, f := range frames.Parts {
		own, outer := frames.Parts[0], r.outline.routineAt(f.File, f.Line, f.Column)
		if inner := r.outline.routineAt(own.File, own.Line, own.Column); outer != inner && outer.File != nil && outer.Holds(inner.Pos()) {
			if v, err := r.part(Value{Path: thread.To(frame + i)}, name); v.Path != nil || err != nil {
				return v, err
			}
		}
	}
	return r.part(Value{Path: inspect.Path{inspect.Globals}}, name)
}
