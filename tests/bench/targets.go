package main

import (
	"fmt"
	"math"
	"slices"
)

var titles = map[string]string{"telos": "TELOS", "lisp": "Lisp"}

// A verdicts table sets measurements beside their targets. One that was not taken has no row.
type verdicts struct {
	table
	results []result
	clock   clock
}

func (v *verdicts) judge(work, target, measured string, met bool) {
	v.add(work, target, measured, map[bool]string{true: "met", false: "**missed**"}[met])
}

// ratios returns the names and ratios of the programs in the groups that both sides ran.
func (v *verdicts) ratios(r rivalry, groups ...group) (names []string, ratios []estimate) {
	for _, result := range v.results {
		if ratio, ok := r.ratio(result, v.clock); ok && slices.Contains(groups, result.group) {
			names, ratios = append(names, result.name), append(ratios, ratio)
		}
	}
	return names, ratios
}

func geometricMean(ratios []estimate) estimate {
	var logs estimate
	for _, r := range ratios {
		logs = estimate{logs.median + math.Log(r.median), logs.low + math.Log(r.low), logs.high + math.Log(r.high)}
	}
	n := float64(len(ratios))
	return estimate{math.Exp(logs.median / n), math.Exp(logs.low / n), math.Exp(logs.high / n)}
}

func (v *verdicts) mean(r rivalry, peer string, limit float64) {
	if _, ratios := v.ratios(r, general, switching); ratios != nil {
		mean := geometricMean(ratios)
		v.judge(fmt.Sprintf("%s, geometric mean of %d", titles[r.us], len(ratios)),
			fmt.Sprint(limit, " of ", peer), mean.String(), mean.median <= limit)
	}
}

// worst judges the program that we do least well in.
func (v *verdicts) worst(work string, r rivalry, peer string, limit float64, groups ...group) {
	names, ratios := v.ratios(r, groups...)
	if ratios == nil {
		return
	}
	at := 0
	for i, ratio := range ratios {
		if ratio.median > ratios[at].median {
			at = i
		}
	}
	v.judge(fmt.Sprintf("%s, %s (%s)", titles[r.us], work, names[at]),
		fmt.Sprint(limit, " of ", peer), ratios[at].String(), ratios[at].median <= limit)
}

func (v *verdicts) ratio(work string, ours, theirs series, peer string, limit float64) {
	if ours != nil && theirs != nil {
		ratio := ours.estimate(v.clock).over(theirs.estimate(v.clock))
		v.judge(work, fmt.Sprint(limit, " of ", peer), ratio.String(), ratio.median <= limit)
	}
}

func (v *verdicts) within(work string, s series, limit float64) {
	if s != nil {
		e := s.estimate(v.clock)
		v.judge(work, fmt.Sprint(limit, " ms"), fmt.Sprintf("%.0f ms (%.0f–%.0f)", 1000*e.median, 1000*e.low, 1000*e.high), 1000*e.median < limit)
	}
}

// embedding judges each kind of work by the rule that we do least well in.
func (v *verdicts) embedding(trials []trial) {
	for _, us := range ours {
		for _, target := range []struct {
			work, peer string
			limit      float64
		}{
			{keptWork, "goja", 0.33}, {freshWork, "goja", 0.5}, {tenantWork, "goja", map[string]float64{"telos": 10, "lisp": 2}[us]},
			{residentWork, "goja", 2}, {callInWork, "gopher-lua", 1.25}, {callOutWork, "gopher-lua", 1.25},
		} {
			var worst estimate
			work := titles[us] + ": " + target.work
			name := ""
			for _, t := range trials {
				if ratio, ok := t.ratio(wallClock, us, target.peer); ok && t.work == target.work && ratio.median > worst.median {
					worst, name = ratio, t.rule
				}
			}
			if name != "" {
				work += " (" + name + ")"
			}
			if worst.median > 0 {
				v.judge(work, fmt.Sprint(target.limit, " of ", target.peer), worst.String(), worst.median <= target.limit)
			}
		}
		forks := map[string]series{}
		for _, t := range trials {
			forks[t.work] = t.heat[us]
		}
		v.ratio(titles[us]+": "+largeForkWork, forks[largeForkWork], forks[smallForkWork], "the same for 1 MB", 1.5)
	}
}

// one judges one program.
func (v *verdicts) one(name string, r rivalry, peer string, limit float64) {
	for _, result := range v.results {
		if ratio, ok := r.ratio(result, v.clock); ok && result.name == name {
			v.judge(fmt.Sprintf("%s, %s (%s)", titles[r.us], result.covers, name), fmt.Sprint(limit, " of ", peer), ratio.String(), ratio.median <= limit)
		}
	}
}

// inStep is the most that four times the source may cost: half as much again for each line.
const inStep = 6

func (b *bench) printTargets(results []result, s startUp, trials []trial) {
	v := verdicts{table{title: "Targets", head: []string{"Work", "At most", "Measured", ""}}, results, b.clock}
	v.embedding(trials)
	const checkedFPC = "`fpc -O2 -Cr -Co`"
	v.mean(against("telos", "fpc"), checkedFPC, 1.5)
	v.worst("worst program", against("telos", "fpc"), checkedFPC, 1.5, general, switching)
	v.mean(against("lisp", "chez"), "Chez Scheme", 2)
	v.worst("worst program", against("lisp", "chez"), "Chez Scheme", 4, general, switching)
	v.one("choices", against("lisp", "chez"), "Chez Scheme", 2)
	v.one("searches", against("lisp", "chez"), "Chez Scheme", 2)
	v.one("choices", against("telos", "chez"), "Chez Scheme", 8)
	v.one("mandelbrot", against("lisp", "luajit"), "LuaJIT", 2)
	v.one("orbits", against("lisp", "luajit"), "LuaJIT", 2)
	v.one("words", against("lisp", "luajit"), "LuaJIT", 1.5)
	for _, us := range ours {
		v.mean(against(us, goPeers...), "the fastest interpreter in Go", 0.1)
		v.mean(against(us, "lua"), "Lua 5.4", 0.33)
		v.worst("switches, the worse program", against(us, "luajit"), "LuaJIT", 1, switching)
		v.worst("recursion ten million deep", against(us, "chez"), "Chez Scheme", 1, deep)
		v.worst("a million stored and found", against(us, "swipl"), "SWI-Prolog", 1, facts)
		v.within(titles[us]+", hello, cached", s.hello[us].warm, 40)
		v.within(titles[us]+", hello, empty cache", s.hello[us].cold, 400)
	}
	work := fmt.Sprint("Compiling and starting ", largeLines, " lines of Pascal")
	v.ratio(work, s.large.cold, s.fpc, "`fpc -O2`", 3)
	v.ratio(work+", cached", s.large.warm, s.fpc, "`fpc -O2`", 0.5)
	for _, g := range s.growths {
		v.ratio(fmt.Sprint("Compiling ", g.size, " ", g.name), g.whole, g.quarter, "a quarter as many", inStep)
	}
	v.print()
}
