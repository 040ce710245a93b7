package main

import (
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/telos/telos/tests/bench/hosts"
)

// TestProgramsAgree runs every program, at a small size, in each contender that is installed.
func TestProgramsAgree(t *testing.T) {
	b := &bench{scratch: t.TempDir(), rounds: 1}
	b.telos = filepath.Join(b.scratch, "telos.exe")
	t.Setenv("TELOS_CACHE", filepath.Join(b.scratch, "cache"))
	if out, err := exec.Command("go", "build", "-C", "../..", "-o", b.telos, "./cmd/telos").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if err := b.enter(""); err != nil {
		t.Fatal(err)
	}
	for _, p := range programs {
		p.size, p.small = max(p.size/10000, 6), min(p.small, 2)
		if r := b.compare(p); b.failed || r.full["lisp"] == nil {
			t.Fatalf("%s failed, or its results differ", p.name)
		}
	}
}

func TestResultsThatDifferGiveNoRatio(t *testing.T) {
	run := func(name, output string) lane {
		return lane{name: name, startUp: &entry{times: series{{1, 1}}}, full: &entry{times: series{{2, 2}}, output: output}}
	}
	b := &bench{}
	if h := b.judge("example", []lane{run("telos", "1"), run("fpc", "2")}, func(l lane) *entry { return l.full }); h != nil || !b.failed {
		t.Errorf("got %v, failed %v", h, b.failed)
	}
}

func TestRatioIsToTheFastestPeerWithoutStartUp(t *testing.T) {
	walls := func(seconds ...float64) (s series) {
		for _, x := range seconds {
			s = append(s, timing{wall: x})
		}
		return s
	}
	h := heat{"telos": walls(3, 2, 5).less(walls(1, 1.5)), "goja": walls(40), "starlark": walls(10, 8, 16)}
	if got, ok := h.ratio(wallClock, "telos", goPeers...); !ok || got != (estimate{0.2, 1.0 / 16, 0.5}) {
		t.Errorf("the ratio is %+v", got)
	}
	if got := geometricMean([]estimate{{1, 1, 1}, {4, 4, 4}}); math.Abs(got.median-2) > 1e-9 {
		t.Errorf("the mean of 1 and 4 is %+v", got)
	}
}

func TestRulesAgree(t *testing.T) {
	for _, r := range rules {
		if err := r.agree(hosts.All); err != nil {
			t.Error(err)
		}
		for _, h := range hosts.All {
			if source := r.source(h); newTenant(source) == source {
				t.Errorf("every tenant of %s has the same source in %s", r.name, h.Name)
			}
		}
	}
}
