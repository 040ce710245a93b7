package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/term"
)

// The causes of a context that a signal has ended.
var (
	errInterrupted = errors.New("interrupted")
	errTerminated  = errors.New("terminated")
	errHungUp      = errors.New("hung up")
)

var causes = map[os.Signal]error{os.Interrupt: errInterrupted, syscall.SIGTERM: errTerminated, syscall.SIGHUP: errHungUp}

// signalContext returns a context that is ended by one of the signals, or by SIGHUP
// unless nohup is in force. A second signal kills; but a terminal that closes may
// send SIGHUP twice, so that never does.
func signalContext(heeded ...os.Signal) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals, hangups := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(signals, heeded...)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(hangups, syscall.SIGHUP)
	}
	go func() {
		var first os.Signal
		select {
		case first = <-signals:
		case first = <-hangups:
		}
		signal.Stop(signals)
		cancel(causes[first])
	}()
	return ctx, cancel
}

// A closableTerminal treats a write to a terminal that has gone as a hangup. As a
// failed write it would end the run before SIGHUP could pause it.
type closableTerminal struct {
	io.Writer
	cancel context.CancelCauseFunc
}

// heedingHangup wraps w, which writes to file, if that is a terminal.
func heedingHangup(w io.Writer, file *os.File, cancel context.CancelCauseFunc) io.Writer {
	if !term.IsTerminal(int(file.Fd())) {
		return w
	}
	return closableTerminal{w, cancel}
}

func (t closableTerminal) Write(data []byte) (int, error) {
	n, err := t.Writer.Write(data)
	if errors.Is(err, syscall.EIO) {
		t.cancel(errHungUp)
		return len(data), nil
	}
	return n, err
}
