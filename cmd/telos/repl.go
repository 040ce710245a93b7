package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

type replCommand struct {
	Files     []string `arg:"" optional:"" name:"file" help:"Lisp files, or folders of them, to load first."`
	Interlisp bool     `help:"Read every file as Interlisp source."`
	machineFlags
}

func (*replCommand) Help() string {
	return `An error or Ctrl-C opens a break, where :help lists the commands. Ctrl-D leaves a break, or the executive. Examples:

    telos repl
    telos repl --dir . rules.lisp
    echo '(EXPT 2 100)' | telos repl`
}

func (c *replCommand) Run(args arguments) error {
	sources, err := readSources(c.Files)
	if err != nil {
		return err
	}
	config, err := c.config(args)
	if err != nil {
		return err
	}
	engine, err := c.engine(context.Background())
	if err != nil {
		return err
	}
	keys := newKeyboard(engine, sources)
	program, err := c.withExecutive(sources, keys != nil)
	if err != nil {
		return err
	}
	return c.converse(engine, program, config, keys)
}

// withExecutive compiles the files between a form that lets errors open breaks and the executive itself.
func (c *replCommand) withExecutive(files []lang.Source, prompting bool) (*lang.Program, error) {
	first := lang.Source{Name: "repl", Text: "(BREAKONERROR T)"}
	if prompting {
		first.Text = "(BREAKONERROR T T)"
	}
	options := lang.Options{Language: lang.Lisp, Interlisp: c.Interlisp}
	for _, s := range files {
		switch s.Language() {
		case lang.IDEA:
			return nil, fmt.Errorf("%s is idea, and the executive is for Lisp and TELOS; use \"telos run\"", s.Name)
		case lang.TELOS: // the names must then tell the languages apart
			options.Language, first.Name = "", "repl.lisp"
		}
	}
	sources := append(append([]lang.Source{first}, files...), lang.Source{Name: first.Name, Text: "(REPL)"})
	program, err := options.Compile(sources...)
	return program, refusal(err)
}

func (c *replCommand) converse(engine *wasmhost.Engine, program *lang.Program, config wasmhost.Config, keys *keyboard) error {
	session, _ := signalContext(syscall.SIGTERM)
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		session, cancel = context.WithTimeout(session, time.Duration(c.Timeout))
		defer cancel()
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	defer signal.Stop(signals)
	if keys != nil {
		keys.open(signals)
		defer keys.close()
		config.Stdin, config.Stdout = keys, keys
	}
	// If the machine is stuck in a write, the session must still end, and give the terminal back.
	defer context.AfterFunc(session, func() {
		time.Sleep(snapshotGrace)
		if keys != nil {
			keys.close()
		}
		os.Exit(report(c.stopped(context.Cause(session))))
	})()
	m, err := engine.Start(session, program, config)
	if errors.Is(err, wasmhost.ErrMemory) {
		return c.stopped(err)
	} else if err != nil {
		return err
	}
	collectForRunning(int64(c.Memory))
	resume := func(ctx context.Context) error {
		_, err := m.Resume(ctx)
		return err
	}
	listenAgain := func(ctx context.Context) error {
		_, err := m.Call(ctx, "%REPL-LISTEN")
		return err
	}
	for next, reserve := m.Run, int64(c.Memory)/reserveShare; next != nil; {
		switch err = untilSignal(session, signals, next); {
		case errors.Is(err, errInterrupted) && (keys == nil || keys.interrupt()):
			if keys == nil {
				signal.Stop(signals) // on a pipe, a second Ctrl-C ends the command
			}
			m.Break()
			next = resume
		case errors.Is(err, wasmhost.ErrMemory) && c.outlive(session, m, &reserve):
			next = listenAgain
		default:
			next = nil
		}
	}
	return (&runFlags{machineFlags: c.machineFlags}).end(m, err, nil)
}

// reserveShare divides the memory limit, to give the reserve of a session whose variables have filled that.
const reserveShare = 8

// outlive says that memory has run out, and reports whether the executive can go on. If
// dropping the runaway has not made room, it gives the machine the reserve, once.
func (c *replCommand) outlive(ctx context.Context, m *wasmhost.Machine, reserve *int64) bool {
	message := fmt.Sprintf("error: out of memory (--memory %v); back at the top level, with all definitions kept", c.Memory)
	_, err := m.Call(ctx, "%REPL-RECOVER", message)
	if errors.Is(err, wasmhost.ErrMemory) && *reserve > 0 && m.SetLimits(wasmhost.Limits{Memory: *reserve}) == nil {
		message += fmt.Sprintf("\nwhat the variables hold fills it, and only %v more is left: :save your work", byteSize(*reserve))
		*reserve = 0
		_, err = m.Call(ctx, "%REPL-RECOVER", message)
	}
	return err == nil
}

// untilSignal returns errInterrupted if a signal pauses the run.
func untilSignal(session context.Context, signals <-chan os.Signal, run func(context.Context) error) error {
	ctx, cancel := context.WithCancel(session)
	defer cancel()
	go func() {
		select {
		case <-signals:
			cancel()
		case <-ctx.Done():
		}
	}()
	if err := run(ctx); !errors.Is(err, context.Canceled) {
		return err
	}
	return cmp.Or(context.Cause(session), errInterrupted)
}
