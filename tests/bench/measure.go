package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// patience bounds one run, so that a fault costs a row and not the report.
const patience = time.Minute

// A job is one process to run.
type job struct {
	command []string
	input   string
	env     []string
}

// A timing is in seconds. CPU time is the user and system time of all threads.
type timing struct{ wall, cpu float64 }

type outcome struct {
	timing
	output string
}

func (j job) run() (outcome, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, j.command[0], j.command[1:]...)
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(j.input+"\n"), &stdout, &stderr
	cmd.Env = append(os.Environ(), j.env...)
	cmd.WaitDelay = time.Second
	start := time.Now()
	err := cmd.Run()
	wall := time.Since(start)
	if err != nil {
		return outcome{}, fmt.Errorf("%s: %w\n%.600s", strings.Join(j.command, " "), cmp.Or(ctx.Err(), err), stderr.String()+stdout.String())
	}
	cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return outcome{timing{wall.Seconds(), cpu.Seconds()}, strings.TrimSpace(stdout.String())}, nil
}

// A series holds the repeats of one job.
type series []timing

// A clock picks one of a timing's two figures.
type clock func(timing) float64

func wallClock(t timing) float64 { return t.wall }
func cpuClock(t timing) float64  { return t.cpu }

// An estimate is a median with the least and greatest values seen.
type estimate struct{ median, low, high float64 }

func (s series) estimate(c clock) estimate {
	values := make([]float64, len(s))
	for i, t := range s {
		values[i] = c(t)
	}
	slices.Sort(values)
	n := len(values)
	return estimate{(values[(n-1)/2] + values[n/2]) / 2, values[0], values[n-1]}
}

// over returns a ratio, whose range sets the best run of each side against the other's worst.
func (e estimate) over(d estimate) estimate {
	return estimate{e.median / d.median, e.low / d.high, e.high / d.low}
}

// resolution is the least time that is told apart from none, in seconds.
const resolution = 0.0005

// less takes the quickest of startUp from each repeat, so that noise never shortens a time.
func (s series) less(startUp series) series {
	wall, cpu := startUp.estimate(wallClock).low, startUp.estimate(cpuClock).low
	net := make(series, len(s))
	for i, t := range s {
		net[i] = timing{max(t.wall-wall, resolution), max(t.cpu-cpu, resolution)}
	}
	return net
}

// An entry is a job in a race, and what came of it.
type entry struct {
	job job
	// before, if set, runs untimed ahead of each repeat.
	before func() error
	times  series
	output string
	spent  float64
	err    error
}

// race runs the entries in turn, round after round, so that a slow spell of
// the machine falls on all. An entry sits out once it has used its budget.
func (b *bench) race(entries []*entry, rounds int) {
	for round := range rounds {
		for _, e := range entries {
			if e.err != nil || round > 0 && e.spent > b.budget.Seconds() {
				continue
			}
			if e.err = e.repeat(); e.err != nil {
				e.times = nil
				b.fail(e.err)
			}
		}
	}
}

func (e *entry) repeat() error {
	if e.before != nil {
		if err := e.before(); err != nil {
			return err
		}
	}
	result, err := e.job.run()
	if err != nil {
		return err
	}
	if len(e.times) > 0 && result.output != e.output {
		return fmt.Errorf("%s printed %q, then %q", strings.Join(e.job.command, " "), e.output, result.output)
	}
	e.times, e.output, e.spent = append(e.times, result.timing), result.output, e.spent+result.wall
	return nil
}
