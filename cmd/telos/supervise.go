package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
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

// Making machine code is not the program's time, but crafted code can spin as it is linked.
const startGrace = 10 * time.Second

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
	ctx := signalContext()
	engine, err := f.engine(ctx)
	if err != nil {
		return err
	}
	pulse := newPulse(&config)
	_, started := f.watch(ctx, startGrace)
	m, err := start(ctx, engine, config)
	started()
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
	err = f.explain(m, err, args)
	if failed := m.Close(ctx); err == nil && failed != nil {
		return &exit{statusFailed, "telos: " + failed.Error()}
	}
	return err
}

// signalContext returns a context that the first signal ends. A second one kills.
func signalContext() context.Context {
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
	return ctx
}

// watch adds the timeout to ctx, with some more time. Until done is called, it
// ends the process if that context is not heeded.
func (f *runFlags) watch(ctx context.Context, more time.Duration) (_ context.Context, done func()) {
	cancel := func() {}
	if f.Timeout > 0 {
		ctx, cancel = context.WithTimeout(ctx, time.Duration(f.Timeout)+more)
	}
	patience := grace
	if f.Snapshot != "" {
		patience = snapshotGrace
	}
	heeded := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-heeded:
		case <-time.After(patience):
			os.Exit(report(f.stopped(context.Cause(ctx))))
		}
	})
	return ctx, func() {
		stop()
		close(heeded)
		cancel()
	}
}

func (f *runFlags) await(ctx context.Context, m *wasmhost.Machine) (err error) {
	ctx, done := f.watch(ctx, 0)
	defer done()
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
func (f *runFlags) explain(m *wasmhost.Machine, err error, args arguments) error {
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
		return &exit{statusPaused, end.text + "; paused. To go on: " + f.resumption(args)}
	case end.status == statusLimit:
		if place, err := m.Where(end.text[len("telos: "):]); err == nil && place.Line > 0 {
			end.text = place.Report()
		}
	}
	return end
}

// resumption is the command that goes on, with the grants that a snapshot does not carry.
func (f *runFlags) resumption(args arguments) string {
	words := []string{"telos", "resume", f.Snapshot}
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
