package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/telos/telos/wasmhost"
)

// end closes a machine whose run gave err, and returns how the command is to end.
func (f *runFlags) end(m *wasmhost.Machine, err error, args arguments) error {
	err = f.explain(m, err, args)
	if failed := m.Close(context.Background()); err == nil && failed != nil {
		return &exit{statusFailed, "telos: " + failed.Error()}
	}
	return err
}

func (f *runFlags) explain(m *wasmhost.Machine, err error, args arguments) error {
	if failure, ok := errors.AsType[*wasmhost.RunError](err); ok {
		if failure.Line == 0 {
			return &exit{statusFailed, "telos: " + failure.Report()}
		}
		return &exit{statusFailed, failure.Report()}
	}
	if chosen, ok := errors.AsType[*wasmhost.ExitError](err); ok {
		if chosen.Status < 0 || chosen.Status > maxStatus {
			return &exit{status: maxStatus}
		}
		return &exit{status: chosen.Status}
	}
	if err == nil {
		return nil
	}
	if errors.Is(err, wasmhost.ErrPending) {
		return f.waiting(m, args)
	}
	stop := f.stopped(err)
	switch {
	case m.Paused() && f.Snapshot != "":
		if err := replaceFile(f.Snapshot, m.Snapshot); err != nil {
			return &exit{statusFailed, fmt.Sprintf("telos: cannot save the paused run: %v", err)}
		}
		if stop.text == "" {
			stop.text = "telos: " + err.Error()
		}
		return &exit{statusPaused, stop.text + "; paused. To go on: " + f.resumption(args)}
	case stop.status == statusLimit:
		if place, err := m.Where(stop.text[len("telos: "):]); err == nil && place.Line > 0 {
			stop.text = place.Report()
		}
	}
	return stop
}

// resumption is the command that goes on, with the grants that a snapshot does not carry.
func (f *runFlags) resumption(args arguments, flags ...string) string {
	words := append([]string{"telos", "resume", f.Snapshot}, flags...)
	for _, dir := range f.Dir {
		words = append(words, "--dir", dir)
	}
	if f.DB != "" {
		words = append(words, "--db", f.DB)
	}
	if len(args) > 0 {
		words = append(append(words, "--"), args...)
	}
	for i, word := range words {
		if word == "" || strings.ContainsAny(word, " \t\n'\"$`&;|<>()*?#") {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// stopped names the limit, with its flag, or whatever else stopped a run.
func (f *machineFlags) stopped(err error) *exit {
	limit := func(what any, flag string, value any) *exit {
		return &exit{statusLimit, fmt.Sprintf("telos: %v (%s %v)", what, flag, value)}
	}
	switch {
	case errors.Is(err, wasmhost.ErrMemory) && f.cramped:
		return limit(err, "ulimit -v", fmt.Sprintf("leaves room for %v", f.Memory))
	case errors.Is(err, wasmhost.ErrMemory) && f.Memory > 4<<30:
		return limit(err, "--memory", fmt.Sprintf("%v, of which the heap can have at most 4GiB", f.Memory))
	case errors.Is(err, wasmhost.ErrMemory):
		return limit(err, "--memory", f.Memory)
	case errors.Is(err, wasmhost.ErrFuel):
		return limit(err, "--fuel", f.Fuel)
	case errors.Is(err, wasmhost.ErrOutput):
		return limit(err, "--max-output", f.MaxOutput)
	case errors.Is(err, context.DeadlineExceeded):
		return limit("timeout reached", "--timeout", f.Timeout)
	case errors.Is(err, errInterrupted):
		return &exit{status: statusInterrupted}
	case errors.Is(err, errTerminated):
		return &exit{status: statusTerminated}
	case errors.Is(err, errHungUp):
		return &exit{status: statusHungUp}
	case errors.Is(err, syscall.EPIPE):
		return &exit{status: statusFailed}
	default:
		return &exit{statusFailed, "telos: " + err.Error()}
	}
}
