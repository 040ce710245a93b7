package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/telos/telos/tests/bench/hosts"
)

// The kinds of work that measure the boundary alone.
const (
	callInWork    = "Go calls the script"
	callOutWork   = "The script calls Go"
	smallForkWork = "Fork a machine of 1 MB, one call and close"
	largeForkWork = "Fork a machine of 64 MB, one call and close"
	deadlineWork  = "An endless loop, with a deadline of 5 ms"
)

func (b *bench) measureBoundary() []trial {
	return []trial{
		{work: callInWork, heat: b.withScripts(calls, callIn)},
		{work: callOutWork, heat: b.withScripts(calls, callOut)},
		{work: smallForkWork, heat: b.withScripts(calls, forking(1e6))},
		{work: largeForkWork, heat: b.withScripts(calls, forking(64e6))},
		{work: deadlineWork, heat: b.withScripts(calls, spinning)},
	}
}

func expectCall(s hosts.Caller, name string, a, b int, want int64) error {
	got, err := s.Call(name, a, b)
	if err == nil && got != want {
		err = fmt.Errorf("%s gives %d, not %d", name, got, want)
	}
	return err
}

// refuelled gives one of our machines new fuel for each turn.
func refuelled(s hosts.Script, op operation) operation {
	return func(times int) error {
		if m, ours := s.(hosts.Machine); ours {
			if err := m.Refuel(); err != nil {
				return err
			}
		}
		return op(times)
	}
}

func callIn(s hosts.Script) operation {
	caller := s.(hosts.Caller)
	return refuelled(s, repeated(func() error { return expectCall(caller, "add", 3, 4, 7) }))
}

func callOut(s hosts.Script) operation {
	return refuelled(s, func(times int) error { return expectCall(s.(hosts.Caller), "again", times, 7, 7) })
}

// forking has a machine keep a list until it holds so many bytes.
func forking(bytes int64) func(hosts.Script) operation {
	return func(s hosts.Script) operation {
		m, ours := s.(hosts.Machine)
		if !ours {
			return nil
		}
		var err error
		for err == nil && m.Stats().Memory < bytes {
			err = expectCall(m, "keep", 1000, 0, 1000)
		}
		return repeated(func() error {
			if err != nil {
				return err
			}
			fork, err := m.Fork(context.Background())
			if err != nil {
				return err
			}
			child := hosts.Machine{Machine: fork}
			defer child.Close()
			return expectCall(child, "add", 3, 4, 7)
		})
	}
}

func spinning(s hosts.Script) operation {
	m, ours := s.(hosts.Machine)
	if !ours {
		return nil
	}
	return refuelled(s, repeated(func() error {
		ctx, cancel := context.WithTimeout(context.Background(), 5*time.Millisecond)
		defer cancel()
		defer m.Abort()
		if _, err := m.Machine.Call(ctx, "spin", 0, 0); !errors.Is(err, context.DeadlineExceeded) {
			return fmt.Errorf("an endless loop ends with: %w", err)
		}
		return nil
	}))
}
