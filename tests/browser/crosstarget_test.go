package browser

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
)

type object = map[string]any

// An outcome is what a run did, on either target.
type outcome struct {
	Stdout, Stderr []byte
	Report         string
	Status         int
	Fuel           int64

	State, Refusal string
	Snapshot       []byte
	Milliseconds   float64
}

// newWorker opens a tab that has the worker and no page.
func newWorker(t testing.TB) tab {
	t.Helper()
	startChromium(t)
	check(t, os.WriteFile(filepath.Join(site, "blank.html"), []byte("<!doctype html>"), 0o600))
	script, err := exec.Command(web("node_modules/.bin/esbuild"), web("test/drive.js"), "--bundle", "--define:BUILD=0", "--define:HOST_SIZE=1").Output()
	check(t, err)
	p := newTab(t, "blank.html")
	p.eval(nil, string(script))
	return p
}

func (p tab) drive(snapshot []byte, requests ...object) (o outcome) {
	p.Helper()
	p.eval(&o, "drive(%s, %s)", requests, snapshot)
	if o.Refusal != "" {
		p.Fatal(o.Refusal)
	}
	return o
}

// A job is a program as both targets can run it. A browser has no files to
// grant, so neither is given any; and since they differ in speed, fuel stands in for time.
type job struct {
	flags           []string
	path, input     string
	program, limits object
}

func jobOf(t testing.TB, p suite.Program) job {
	t.Helper()
	j := job{path: p.Path, input: p.Input, program: object{"sources": sourcesOf(t, p.Path)}, limits: object{}}
	for i := 0; i < len(p.Flags) && p.Flags[i] != "--"; i++ {
		flag, value, joined := strings.Cut(p.Flags[i], "=")
		if flag == "--strict" || flag == "--interlisp" || flag == "--interpret" || flag == "--loose-variants" {
			j.flags, j.program[strings.ReplaceAll(flag, "-", "")] = append(j.flags, flag), true
			continue
		}
		if !joined {
			i++
			value = p.Flags[i]
		}
		switch flag {
		case "--dir", "--db":
			continue
		case "--timeout":
			flag, value = "--fuel", "2000000"
			j.limits["fuel"] = number(t, value)
		case "--fuel", "--memory", "--max-output":
			j.limits[flag[strings.LastIndex(flag, "-")+1:]] = number(t, value)
		case "--seed":
			j.program["seed"] = number(t, value)
		case "--external":
			names, _ := j.program["externals"].([]string)
			j.program["externals"] = append(names, value)
		case "--dialect":
			j.program["dialect"] = value
		case "--lang":
			j.program["language"] = value
		default:
			t.Fatalf("%s has the flag %s, which this test does not know", p.Name, flag)
		}
		j.flags = append(j.flags, flag, value)
	}
	return j
}

func number(t testing.TB, text string) int64 {
	t.Helper()
	scale := 1.0
	for i, unit := range []string{"KiB", "MiB", "GiB"} {
		if digits, ok := strings.CutSuffix(text, unit); ok {
			text, scale = digits, float64(int(1)<<(10*i+10))
		}
	}
	n, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	check(t, err)
	return int64(n * scale)
}

func sourcesOf(t testing.TB, path string) (sources []object) {
	t.Helper()
	names := []string{path}
	if entries, err := os.ReadDir(filepath.Join(suite.Root(), path)); err == nil {
		names = nil
		for _, e := range entries {
			if (lang.Source{Name: e.Name()}).Language() != "" {
				names = append(names, filepath.Join(path, e.Name()))
			}
		}
	}
	for _, name := range names {
		text, err := os.ReadFile(filepath.Join(suite.Root(), name))
		check(t, err)
		sources = append(sources, object{"name": name, "text": text})
	}
	return sources
}

// requests runs the job. Its input is all there from the start, as a file's is.
func (j job) requests() []object {
	return []object{
		{"command": "start", "then": "stop", "program": j.program, "limits": j.limits},
		{"command": "endInput", "typed": []byte(j.input)},
		{"command": "continue"},
	}
}

var stats = regexp.MustCompile(`time (\S+), fuel (\d+), memory .*\n`)

// native runs the command line, whose report follows its statistics.
func native(t testing.TB, input, command string, args ...string) outcome {
	t.Helper()
	r := suite.Telos(t, input, append([]string{command, "--stats"}, args...)...)
	o := outcome{Stdout: []byte(r.Stdout), Report: r.Stderr, Status: r.Status}
	if at := stats.FindStringSubmatchIndex(r.Stderr); at != nil {
		o.Stderr, o.Report, o.Fuel = []byte(r.Stderr[:at[0]]), r.Stderr[at[1]:], number(t, r.Stderr[at[4]:at[5]])
	}
	o.Report = strings.TrimSuffix(strings.TrimPrefix(o.Report, "telos: "), "\n")
	return o
}

const (
	statusLimit  = 3
	statusPaused = 4
)

func compare(t *testing.T, got, want outcome) {
	t.Helper()
	if string(got.Stdout) != string(want.Stdout) || string(got.Stderr) != string(want.Stderr) {
		t.Errorf("wrote\n%.2000s%.2000s\nbut the command line wrote\n%.2000s%.2000s", got.Stdout, got.Stderr, want.Stdout, want.Stderr)
	}
	// The page waits for an answer where the command line, with no snapshot to write, gives up.
	if got.State == "pending" && strings.HasPrefix(want.Report, "the program waits for call") {
		got.Report, got.Status = want.Report, want.Status
	}
	// The command line adds its flag and the place to the name of a limit.
	limit, _, _ := strings.Cut(got.Report, " (")
	if want.Status == statusLimit && !strings.Contains(want.Report, limit) || want.Status != statusLimit && got.Report != want.Report {
		t.Errorf("reported\n%s\nbut the command line reported\n%s", got.Report, want.Report)
	}
	// When memory runs out depends on when the native stack happened to spill.
	if got.Status != want.Status || got.Fuel != want.Fuel && limit != "memory limit reached" {
		t.Errorf("status %d and fuel %d, but on the command line %d and %d", got.Status, got.Fuel, want.Status, want.Fuel)
	}
}

// after returns the outcome of a run that another went on with.
func (o outcome) after(first outcome) outcome {
	o.Stdout, o.Stderr = append(first.Stdout, o.Stdout...), append(first.Stderr, o.Stderr...)
	return o
}

// Every program does the same on both targets. Each example is also paused half
// way on each, and finished on the other.
func TestCrossTarget(t *testing.T) {
	worker := newWorker(t)
	for _, p := range suite.Programs(t) {
		t.Run(strings.TrimPrefix(p.Name, "tests/testdata/"), func(t *testing.T) {
			worker, j := worker.in(t), jobOf(t, p)
			want := native(t, j.input, "run", append(j.flags, j.path)...)
			compare(t, worker.drive(nil, j.requests()...), want)
			if strings.HasPrefix(p.Name, "examples/") && len(j.flags) == 0 && j.input == "" {
				crossSnapshots(t, worker, j, want)
			}
		})
	}
}

func crossSnapshots(t *testing.T, worker tab, j job, want outcome) {
	file, half := filepath.Join(t.TempDir(), "half.snap"), want.Fuel/2
	first := native(t, "", "run", "--fuel", strconv.FormatInt(half, 10), "--snapshot", file, j.path)
	if first.Status != statusPaused {
		t.Fatalf("did not pause after %d of %d units of fuel: %s", half, want.Fuel, first.Report)
	}
	snapshot, err := os.ReadFile(file)
	check(t, err)
	rest := worker.drive(snapshot, object{"command": "open"}, object{"command": "endInput"}, object{"command": "continue"})
	compare(t, rest.after(first), want)

	j.limits["fuel"] = half
	first = worker.drive(nil, append(j.requests(), object{"command": "snapshot"})...)
	check(t, os.WriteFile(file, first.Snapshot, 0o600))
	compare(t, native(t, "", "resume", file).after(first), want)
}
