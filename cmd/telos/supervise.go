package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/profile"
)

// runFlags are those of a run that goes on to its end, or to a limit.
type runFlags struct {
	machineFlags
	externalFlags
	Snapshot string `placeholder:"FILE" help:"When fuel or time runs out, when all waits for --external calls, or on Ctrl-C, SIGTERM or SIGHUP, pause the run into this file."`
	Profile  string `placeholder:"FILE" help:"Write the fuel that each function and line uses, for go tool pprof."`
	Stats    bool   `help:"Report time, fuel, memory and collections on standard error."`
}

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
	var fuel profile.Profile
	if err == nil && f.Profile != "" {
		if config.Profile, err = fuel.Add, checkWritable(f.Profile); isSource(f.Profile, nil) {
			err = fmt.Errorf("--profile %s would overwrite a program", f.Profile)
		}
	}
	if err != nil {
		return err
	}
	began := time.Now()
	ctx, cancel := signalContext(os.Interrupt, syscall.SIGTERM)
	engine, err := f.engine(ctx)
	if err != nil {
		return err
	}
	pulse := startPulse()
	defer pulse.stop()
	pulse.share(&config)
	config.Stdout, config.Stderr = heedingHangup(config.Stdout, os.Stdout, cancel), heedingHangup(config.Stderr, os.Stderr, cancel)
	_, started := f.watch(ctx, startGrace, pulse)
	m, err := start(ctx, engine, config)
	started()
	if errors.Is(err, wasmhost.ErrMemory) {
		return f.stopped(err)
	} else if err != nil {
		return err
	}
	collectForRunning(int64(f.Memory))
	pulse.follow(m)
	err = f.await(ctx, m, pulse)
	pulse.stop()
	if f.Stats {
		s := m.Stats()
		fmt.Fprintf(os.Stderr, "time %s, fuel %d, memory %s, collections %d (%d full)\n",
			time.Since(began).Round(10*time.Microsecond), s.Fuel, byteSize(s.Memory), s.Collections, s.FullCollections)
	}
	if err = f.end(m, err, args); f.Profile != "" {
		err = cmp.Or(replaceFile(f.Profile, fuel.Write), err)
	}
	return err
}

// watch adds the timeout to ctx, with some more time. Until done is called, it
// ends the process if that context is not heeded.
func (f *runFlags) watch(ctx context.Context, more time.Duration, pulse *pulse) (_ context.Context, done func()) {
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
			pulse.abandon()
			os.Exit(report(f.stopped(context.Cause(ctx))))
		}
	})
	return ctx, func() {
		stop()
		close(heeded)
		cancel()
	}
}

func (f *runFlags) await(ctx context.Context, m *wasmhost.Machine, pulse *pulse) (err error) {
	ctx, done := f.watch(ctx, 0, pulse)
	defer done()
	if m.Paused() {
		_, err = m.Resume(ctx)
	} else {
		err = m.Run(ctx)
	}
	if m.Paused() && !errors.Is(err, wasmhost.ErrFuel) && !errors.Is(err, wasmhost.ErrPending) {
		return context.Cause(ctx)
	}
	return err
}
