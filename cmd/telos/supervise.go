package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/telos/telos/wasmhost"
)

// runFlags are those of a run that goes on to its end, or to a limit.
type runFlags struct {
	machineFlags
	Snapshot string `placeholder:"FILE" help:"When fuel or time runs out, or on Ctrl-C or SIGTERM, pause the run into this file."`
	Stats    bool   `help:"Report time, fuel, memory and collections on standard error."`
}

var (
	errInterrupted = errors.New("interrupted")
	errTerminated  = errors.New("terminated")
)

// A machine that has not paused this long after it was told to is stuck: in
// crafted code, or in a write that blocks. With a snapshot to lose, wait longer.
const (
	grace         = time.Second
	snapshotGrace = 10 * time.Second
)

type starter func(context.Context, *wasmhost.Engine, wasmhost.Config) (*wasmhost.Machine, error)

// supervise runs the machine that start makes, and says how it ended.
func (f *runFlags) supervise(args arguments, start starter) error {
	config, err := f.config(args)
	if err == nil && f.Snapshot != "" {
		err = checkWritable(f.Snapshot)
	}
	if err != nil {
		return err
	}
	began := time.Now()
	ctx, stop := f.context()
	defer stop()
	engine, err := f.engine(ctx)
	if err != nil {
		return err
	}
	pulse := newPulse(&config)
	m, err := start(ctx, engine, config)
	if errors.Is(err, wasmhost.ErrMemory) {
		return &exit{statusLimit, fmt.Sprintf("telos: %v (--memory %s)", err, f.Memory)}
	} else if err != nil {
		return err
	}
	collectForRunning(int64(f.Memory))
	pulse.start(m)
	err = f.await(ctx, m)
	pulse.stop()
	if f.Stats {
		s := m.Stats()
		fmt.Fprintf(os.Stderr, "time %s, fuel %d, memory %s, collections %d (%d full)\n",
			time.Since(began).Round(10*time.Microsecond), s.Fuel, byteSize(s.Memory), s.Collections, s.FullCollections)
	}
	err = f.explain(m, err)
	if failed := m.Close(ctx); err == nil && failed != nil {
		return &exit{statusFailed, "telos: " + failed.Error()}
	}
	return err
}

// context is done at the timeout or the first signal. A second signal kills.
func (f *runFlags) context() (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		cause := errTerminated
		if <-signals == os.Interrupt {
			cause = errInterrupted
		}
		signal.Stop(signals)
		cancel(cause)
	}()
	if f.Timeout > 0 {
		return context.WithTimeout(ctx, time.Duration(f.Timeout))
	}
	return ctx, func() { cancel(nil) }
}

// await gives up on a machine that does not heed its context.
func (f *runFlags) await(ctx context.Context, m *wasmhost.Machine) (err error) {
	patience := grace
	if f.Snapshot != "" {
		patience = snapshotGrace
	}
	returned := make(chan struct{})
	defer close(returned)
	defer context.AfterFunc(ctx, func() {
		select {
		case <-returned:
		case <-time.After(patience):
			os.Exit(report(f.stopped(context.Cause(ctx))))
		}
	})()
	if m.Paused() {
		_, err = m.Resume(ctx)
	} else {
		err = m.Run(ctx)
	}
	if m.Paused() && !errors.Is(err, wasmhost.ErrFuel) {
		return context.Cause(ctx)
	}
	return err
}

// explain turns the end of a run into the end of the command.
func (f *runFlags) explain(m *wasmhost.Machine, err error) error {
	if failure, ok := errors.AsType[*wasmhost.RunError](err); ok {
		if failure.Line == 0 {
			return &exit{statusFailed, "telos: " + failure.Report()}
		}
		return &exit{statusFailed, failure.Report()}
	}
	if chosen, ok := errors.AsType[*wasmhost.ExitError](err); ok {
		return &exit{status: chosen.Status}
	}
	if err == nil {
		return nil
	}
	end := f.stopped(err)
	switch {
	case m.Paused() && f.Snapshot != "":
		if err := replaceFile(f.Snapshot, m.Snapshot); err != nil {
			return &exit{statusFailed, fmt.Sprintf("telos: cannot save the paused run: %v", err)}
		}
		if end.text == "" {
			end.text = "telos: " + err.Error()
		}
		return &exit{statusPaused, fmt.Sprintf("%s; paused, to go on with \"telos resume %s\"", end.text, f.Snapshot)}
	case end.status == statusLimit:
		if place, err := m.Where(end.text[len("telos: "):]); err == nil && place.Line > 0 {
			end.text = place.Report()
		}
	}
	return end
}

// stopped names the limit, with its flag, or whatever else stopped a run.
func (f *machineFlags) stopped(err error) *exit {
	limit := func(what any, flag string, value any) *exit {
		return &exit{statusLimit, fmt.Sprintf("telos: %v (%s %v)", what, flag, value)}
	}
	switch {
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
	case errors.Is(err, syscall.EPIPE):
		return &exit{status: statusFailed}
	default:
		return &exit{statusFailed, "telos: " + err.Error()}
	}
}
