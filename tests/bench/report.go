package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A table prints as Markdown, without the columns that no row fills.
type table struct {
	title string
	head  []string
	rows  [][]string
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t *table) print() {
	if len(t.rows) == 0 {
		return
	}
	line := func(cells []string) {
		for i, cell := range cells {
			if slices.ContainsFunc(t.rows, func(row []string) bool { return row[i] != "" }) {
				fmt.Print("| ", cell, " ")
			}
		}
		fmt.Println("|")
	}
	fmt.Printf("### %s\n\n", t.title)
	line(t.head)
	line(slices.Repeat([]string{"---"}, len(t.head)))
	for _, row := range t.rows {
		line(row)
	}
	fmt.Println()
}

// figure shows a ratio with at least two significant digits.
func figure(x float64) string {
	if x >= 10 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.*f", max(2, 1-int(math.Floor(math.Log10(x)))), x)
}

func (e estimate) String() string {
	return fmt.Sprintf("%s (%s–%s)", figure(e.median), figure(e.low), figure(e.high))
}

func milliseconds(s series, c clock) string {
	if s == nil {
		return ""
	}
	return fmt.Sprintf("%.0f", 1000*s.estimate(c).median)
}

func bothClocks(s series) string {
	if s == nil {
		return ""
	}
	return milliseconds(s, wallClock) + "/" + milliseconds(s, cpuClock)
}

// A rivalry sets one of our languages against a peer, or the fastest of several.
type rivalry struct {
	us    string
	peers []string
}

func against(us string, peers ...string) rivalry { return rivalry{us, peers} }

func (v rivalry) ratio(r result, c clock) (estimate, bool) {
	if slices.Contains(goPeers, v.peers[0]) {
		return r.small.ratio(c, v.us, v.peers...)
	}
	return r.full.ratio(c, v.us, v.peers...)
}

func (b *bench) printRatios(results []result, title, us string, peers ...string) {
	t := table{title: title + ": our time over the peer's", head: []string{"Program"}}
	var rivalries []rivalry
	for _, peer := range peers {
		t.head, rivalries = append(t.head, peer), append(rivalries, against(us, peer))
	}
	t.head, rivalries = append(t.head, "fastest in Go"), append(rivalries, against(us, goPeers...))
	for _, r := range results {
		row := make([]string, len(rivalries))
		for i, v := range rivalries {
			if ratio, ok := v.ratio(r, b.clock); ok {
				row[i] = ratio.String()
			}
		}
		if strings.Join(row, "") != "" {
			t.add(append([]string{r.name}, row...)...)
		}
	}
	t.print()
}

func (b *bench) printTimes(results []result) {
	var names []string
	for _, c := range b.contenders {
		names = append(names, c.name)
	}
	full := table{title: "Times, wall/CPU in ms", head: slices.Concat([]string{"Program", "Covers", "Size"}, names)}
	small := table{title: "Times beside the interpreters in Go, wall/CPU in ms", head: full.head}
	add := func(t *table, h heat, row ...string) {
		for _, name := range names {
			row = append(row, bothClocks(h[name]))
		}
		if len(h) > 0 {
			t.add(row...)
		}
	}
	for _, r := range results {
		add(&full, r.full, r.name, r.covers, fmt.Sprint(r.size))
		add(&small, r.small, r.name, "", fmt.Sprint(r.program.small))
	}
	full.print()
	small.print()
}

func (b *bench) printStartUp(s startUp) {
	t := table{title: "Start-up, wall/CPU in ms", head: []string{"Program", "Not cached", "Cached", "`fpc -O2`"}}
	for _, name := range ours {
		if h, ok := s.hello[name]; ok {
			t.add(hellos[name].file, bothClocks(h.cold), bothClocks(h.warm), "")
		}
	}
	if s.large.cold != nil {
		t.add(fmt.Sprint(largeLines, " lines of Pascal"), bothClocks(s.large.cold), bothClocks(s.large.warm), bothClocks(s.fpc))
	}
	t.print()
	t = table{title: "Growth of compile time, wall/CPU in ms", head: []string{"Source", "A quarter", "The whole", "Ratio (4 is in step)"}}
	for _, g := range s.growths {
		t.add(fmt.Sprint(g.size, " ", g.name), bothClocks(g.quarter), bothClocks(g.whole),
			g.whole.estimate(b.clock).over(g.quarter.estimate(b.clock)).String())
	}
	t.print()
}
