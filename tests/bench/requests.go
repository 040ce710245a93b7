package main

import (
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/telos/telos/tests/bench/hosts"
)

// requestsName selects the measurements of embedding, as if they were a program.
const requestsName = "requests"

// The kinds of work that a service does with a rule.
const (
	keptWork     = "A request on a machine that is kept"
	freshWork    = "A request in a fresh fork, or a new VM"
	tenantWork   = "Loading a new tenant's source, and five requests"
	residentWork = "Resident memory for each tenant"
)

// A trial is one kind of work, on one rule or none, as each host did it.
type trial struct {
	work, rule string
	heat
}

// An operation does some work so many times.
type operation func(times int) error

func repeated(once func() error) operation {
	return func(times int) error {
		for range times {
			if err := once(); err != nil {
				return err
			}
		}
		return nil
	}
}

// Each host warms up for warmTime, and then takes turns of about turnTime.
const (
	warmTime = 500 * time.Millisecond
	turnTime = 100 * time.Millisecond
)

// timeEach returns the seconds that one operation takes in each round. The hosts
// take turns, and each starts its turn with no garbage of another's to collect.
func (b *bench) timeEach(operations map[string]operation) heat {
	times, counts := heat{}, map[string]int{}
	turn := func(name string) float64 {
		runtime.GC()
		began := time.Now()
		if err := operations[name](counts[name]); err != nil {
			b.fail(fmt.Errorf("%s: %w", name, err))
			delete(operations, name)
			delete(times, name)
			return 0
		}
		return time.Since(began).Seconds() / float64(counts[name])
	}
	for name := range operations {
		counts[name] = 1
		for began := time.Now(); operations[name] != nil && time.Since(began) < warmTime; {
			counts[name] = max(int(min(turnTime.Seconds()/turn(name), float64(10*counts[name]))), 1)
		}
	}
	for range b.rounds {
		for name := range operations {
			if seconds := turn(name); seconds > 0 {
				times[name] = append(times[name], timing{seconds, seconds})
			}
		}
	}
	return times
}

// withScripts times an operation on the rule as each host has loaded it. A host that gives none sits out.
func (b *bench) withScripts(r rule, prepare func(hosts.Script) operation) heat {
	operations := map[string]operation{}
	for _, h := range b.hosts {
		source := r.source(h)
		if source == "" {
			continue
		}
		script, err := h.Load(source)
		if err != nil {
			b.fail(fmt.Errorf("%s in %s: %w", r.name, h.Name, err))
			continue
		}
		defer script.Close()
		if op := prepare(script); op != nil {
			operations[h.Name] = op
		}
	}
	return b.timeEach(operations)
}

func (b *bench) measureRule(r rule) []trial {
	if err := r.agree(b.hosts); err != nil {
		b.fail(err)
		return nil
	}
	request := []byte(r.file(r.request))
	serving := func(serve func(hosts.Script, []byte) ([]byte, error)) heat {
		return b.withScripts(r, func(s hosts.Script) operation {
			return repeated(func() error {
				_, err := serve(s, request)
				return err
			})
		})
	}
	seconds, bytes := b.measureTenants(r)
	return []trial{
		{keptWork, r.name, serving(hosts.Script.Serve)},
		{freshWork, r.name, serving(hosts.Script.ServeFresh)},
		{tenantWork, r.name, seconds},
		{residentWork, r.name, bytes},
	}
}

func (b *bench) measureRequests() (trials []trial) {
	for _, r := range rules {
		trials = append(trials, b.measureRule(r)...)
	}
	slices.SortStableFunc(trials, func(x, y trial) int {
		order := []string{keptWork, freshWork, tenantWork, residentWork}
		return slices.Index(order, x.work) - slices.Index(order, y.work)
	})
	return append(trials, b.measureBoundary()...)
}

// amount shows a trial's median for one host.
func (t trial) amount(host string) string {
	if t.heat[host] == nil {
		return ""
	}
	switch x := t.heat[host].estimate(wallClock).median; {
	case t.work == residentWork:
		return fmt.Sprintf("%.0f KiB", x/1024)
	case x < 1e-6:
		return fmt.Sprintf("%.0f ns", x*1e9)
	case x < 1e-3:
		return figure(x*1e6) + " µs"
	default:
		return figure(x*1e3) + " ms"
	}
}

func (b *bench) printRequests(trials []trial) {
	t := table{title: "Requests, and the boundary", head: []string{"Work", "Rule"}}
	for _, h := range b.hosts {
		t.head = append(t.head, h.Name)
	}
	for _, trial := range trials {
		row := []string{trial.work, trial.rule}
		for _, h := range b.hosts {
			row = append(row, trial.amount(h.Name))
		}
		t.add(row...)
	}
	t.print()
}
