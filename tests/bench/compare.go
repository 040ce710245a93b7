package main

import (
	"fmt"
	"slices"
	"strconv"
)

// A heat holds each contender's times for one program at one size, without start-up.
type heat map[string]series

type result struct {
	program
	full, small heat
}

// A lane is a contender made ready for one program.
type lane struct {
	name                 string
	startUp, full, small *entry // nil for a size that it does not run
}

func (b *bench) compare(p program) result {
	lanes := b.lanes(p)
	var entries []*entry
	for _, l := range lanes {
		entries = append(entries, l.startUp, l.full, l.small)
	}
	b.race(slices.DeleteFunc(entries, func(e *entry) bool { return e == nil }), b.rounds)
	return result{p,
		b.judge(p.name, lanes, func(l lane) *entry { return l.full }),
		b.judge(p.name, lanes, func(l lane) *entry { return l.small })}
}

func (b *bench) lanes(p program) (lanes []lane) {
	meetsGo := p.small > 0 && slices.ContainsFunc(goPeers, b.entered)
	for _, c := range b.contenders {
		source, inGo := p.source(c.extensions), slices.Contains(goPeers, c.name)
		if source == "" {
			continue
		}
		command, err := c.prepare(c.tool, source, b.scratch)
		at := func(size int) *entry { return &entry{job: job{command: command, input: strconv.Itoa(size)}} }
		if err == nil {
			_, err = at(0).job.run() // fills the caches
		}
		if err != nil {
			b.fail(err)
			continue
		}
		l := lane{name: c.name, startUp: at(0)}
		if !inGo {
			l.full = at(p.size)
		}
		if meetsGo && (inGo || slices.Contains(ours, c.name)) {
			l.small = at(p.small)
		}
		lanes = append(lanes, l)
	}
	return lanes
}

// judge returns the net times at one size, or none if the results differ.
func (b *bench) judge(name string, lanes []lane, size func(lane) *entry) heat {
	times, printed := heat{}, map[string][]string{}
	for _, l := range lanes {
		if e := size(l); e != nil && e.err == nil && l.startUp.err == nil {
			times[l.name] = e.times.less(l.startUp.times)
			printed[e.output] = append(printed[e.output], l.name)
		}
	}
	if len(printed) > 1 {
		b.fail(fmt.Errorf("%s: the results differ: %q", name, printed))
		return nil
	}
	return times
}

// ratio returns our time over that of the fastest of the peers that ran.
func (h heat) ratio(c clock, us string, peers ...string) (ratio estimate, ok bool) {
	for _, peer := range peers {
		if h[us] == nil || h[peer] == nil {
			continue
		}
		if r := h[us].estimate(c).over(h[peer].estimate(c)); !ok || r.median > ratio.median {
			ratio, ok = r, true
		}
	}
	return ratio, ok
}
