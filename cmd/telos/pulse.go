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

// A run is silent for this long before its pulse is shown.
const silence = 3 * time.Second

// A pulse shows on a terminal that a silent run is alive, on a line that it takes
// back before the program writes again. A nil pulse does nothing.
type pulse struct {
	mu       sync.Mutex
	shown    bool
	stopped  bool
	midLine  bool
	lastSeen time.Time
}

// newPulse puts itself between the program and the terminal, if there is one.
func newPulse(config *wasmhost.Config) *pulse {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	// What reads a pipe may be using the terminal too.
	if info, err := os.Stdout.Stat(); err != nil || info.Mode()&os.ModeNamedPipe != 0 {
		return nil
	}
	p := &pulse{lastSeen: time.Now()}
	config.Stderr = pulseWriter{p, os.Stderr}
	if term.IsTerminal(int(os.Stdout.Fd())) {
		config.Stdout = pulseWriter{p, os.Stdout}
	}
	return p
}

func (p *pulse) start(m *wasmhost.Machine) {
	if p == nil {
		return
	}
	go func() {
		began, fuel := time.Now(), int64(0)
		for range time.Tick(250 * time.Millisecond) {
			s := m.Stats()
			p.mu.Lock()
			p.erase()
			if s.Fuel == fuel { // it waits for input
				p.lastSeen = time.Now()
			}
			if p.shown = !p.stopped && !p.midLine && time.Since(p.lastSeen) > silence; p.shown {
				fmt.Fprintf(os.Stderr, "running for %s in %s; Ctrl-C stops it", time.Since(began).Round(time.Second), byteSize(s.Memory))
			}
			p.mu.Unlock()
			fuel = s.Fuel
		}
	}()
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
