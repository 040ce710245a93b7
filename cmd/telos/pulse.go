package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/telos/telos/wasmhost"
)

const (
	silence  = 3 * time.Second // before the pulse is shown
	interval = 250 * time.Millisecond
)

// A pulse shows on a terminal that a silent command is alive, on a line that it
// takes back before the program writes again. A nil pulse does nothing.
type pulse struct {
	mu       sync.Mutex
	machine  *wasmhost.Machine // nil while compiling
	fuel     int64             // that it had used at the last beat
	doing    func() string     // if the command runs no program
	began    time.Time
	lastSeen time.Time
	shown    bool
	stopped  bool
	midLine  bool
}

// startPulse returns nil unless there is a terminal to show it on.
func startPulse() *pulse {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	// What reads a pipe may be using the terminal too.
	if info, err := os.Stdout.Stat(); err != nil || info.Mode()&os.ModeNamedPipe != 0 {
		return nil
	}
	p := &pulse{began: time.Now(), lastSeen: time.Now()}
	go func() {
		for p.beat() {
			time.Sleep(interval)
		}
	}()
	return p
}

// share puts p between a program and the terminal.
func (p *pulse) share(config *wasmhost.Config) {
	if p == nil {
		return
	}
	config.Stderr = pulseWriter{p, os.Stderr}
	if term.IsTerminal(int(os.Stdout.Fd())) {
		config.Stdout = pulseWriter{p, os.Stdout}
	}
}

func (p *pulse) follow(m *wasmhost.Machine) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.machine, p.began = m, time.Now()
}

// tell has the pulse show what doing says, and sooner than for a program.
func (p *pulse) tell(doing func() string) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.doing, p.lastSeen = doing, time.Now().Add(interval-silence)
}

// beat reports whether to go on.
func (p *pulse) beat() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	elapsed := time.Since(p.began).Round(time.Second)
	doing := fmt.Sprintf("compiling for %s", elapsed)
	if p.doing != nil {
		doing = fmt.Sprintf("%s (%s)", p.doing(), elapsed)
	} else if p.machine != nil {
		s := p.machine.Stats()
		if s.Fuel == p.fuel { // it waits for input
			p.lastSeen = time.Now()
		}
		p.fuel, doing = s.Fuel, fmt.Sprintf("running for %s in %s", elapsed, byteSize(s.Memory))
	}
	if !inForeground() {
		p.shown = false // the line is the shell's now
		return !p.stopped
	}
	p.erase()
	if p.shown = !p.stopped && !p.midLine && time.Since(p.lastSeen) > silence; p.shown {
		fmt.Fprint(os.Stderr, doing+"; Ctrl-C stops it")
	}
	return !p.stopped
}

func (p *pulse) stop() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	p.stopped = true
}

// abandon is stop for a process that must end even if a write to the terminal is blocked.
func (p *pulse) abandon() {
	stopped := make(chan struct{})
	go func() {
		p.stop()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-time.After(interval):
	}
}

func (p *pulse) erase() {
	if p.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		p.shown = false
	}
}

type pulseWriter struct {
	*pulse
	to io.Writer
}

func (w pulseWriter) Write(data []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.erase()
	w.lastSeen, w.midLine = time.Now(), len(data) > 0 && data[len(data)-1] != '\n'
	return w.to.Write(data)
}
