// Command bench times our programs beside their peers, and prints the report
// that docs/performance.md holds. Run it in this folder, or by `make bench`.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/telos/telos/tests/bench/hosts"
)

// startUpName selects the measurements of start-up and compile time, as if they were a program.
const startUpName = "startup"

type bench struct {
	telos, scratch string
	contenders     []contender
	hosts          []hosts.Host
	rounds         int
	budget         time.Duration
	clock          clock
	failed         bool
}

func main() {
	if len(os.Args) == 4 && os.Args[1] == tenantsCommand {
		os.Exit(serveTenants(os.Args[2], os.Args[3]))
	}
	b := &bench{clock: wallClock}
	only := flag.String("only", "", "run just these `programs`, separated by commas; "+startUpName+" is start-up and compile time, "+
		requestsName+" is embedding, and "+loadName+" is the HTTP example")
	with := flag.String("with", "", "run just these `contenders`: telos, lisp, fpc, chez, luajit, lua, swipl, gopher-lua, goja, starlark, expr")
	cpu := flag.Bool("cpu", false, "take ratios of CPU time, which suits a busy machine")
	flag.StringVar(&b.telos, "telos", "../../bin/telos", "the `binary` to measure")
	flag.IntVar(&b.rounds, "rounds", 3, "repeats of each run")
	flag.DurationVar(&b.budget, "budget", time.Second, "stop repeating a run that has taken this long in all")
	flag.Parse()
	if *cpu {
		b.clock = cpuClock
	}
	if err := b.run(*only, *with, map[bool]string{false: "wall", true: "CPU"}[*cpu]); err != nil {
		b.fail(err)
	}
	if b.failed {
		os.Exit(1)
	}
}

func (b *bench) fail(err error) {
	b.failed = true
	fmt.Fprintln(os.Stderr, "bench:", err)
}

// selection returns the names in a list, or all the known ones if it is empty.
func selection(list string, known []string) ([]string, error) {
	if list == "" {
		return known, nil
	}
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%q is not one of %s", name, strings.Join(known, ", "))
		}
	}
	return names, nil
}

func (b *bench) run(only, with, clockName string) (err error) {
	if b.rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	known := []string{startUpName, requestsName, loadName}
	for _, p := range programs {
		known = append(known, p.name)
	}
	chosen, err := selection(only, known)
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "telos-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if err := os.Setenv("TELOS_CACHE", filepath.Join(b.scratch, "cache")); err != nil {
		return err
	}
	if err := b.enter(with); err != nil {
		return err
	}

	began := time.Now()
	var results []result
	var starts startUp
	var trials []trial
	var loads []load
	measure := func(name string, take func()) {
		if slices.Contains(chosen, name) {
			fmt.Fprintf(os.Stderr, "%3.0fs %s\n", time.Since(began).Seconds(), name)
			take()
		}
	}
	measure(requestsName, func() { trials = b.measureRequests() })
	measure(loadName, func() { loads = b.measureLoad() })
	for _, p := range programs {
		measure(p.name, func() { results = append(results, b.compare(p)) })
	}
	measure(startUpName, func() { starts = b.measureStartUp() })

	fmt.Printf("Measured on %s, %d cores, %s/%s, %s. Ratios are of %s time, over up to %d rounds.\n\n",
		processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, b.versions(), clockName, b.rounds)
	b.printTargets(results, starts, trials)
	b.printRequests(trials)
	printLoad(loads)
	b.printRatios(results, "TELOS", "telos", "fpc", "chez", "luajit", "lua", "swipl")
	b.printRatios(results, "Lisp", "lisp", "chez", "luajit", "lua", "swipl")
	b.printTimes(results)
	b.printStartUp(starts)
	return nil
}

// enter finds the chosen contenders, and builds the Go interpreters if they are among them.
func (b *bench) enter(list string) error {
	script := filepath.Join(b.scratch, "script.exe")
	all := allContenders(b.telos, script)
	known := []string{"expr"} // which has rules but no programs
	for _, c := range all {
		known = append(known, c.name)
	}
	chosen, err := selection(list, known)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(goPeers, func(name string) bool { return slices.Contains(chosen, name) }) {
		if out, err := exec.Command("go", "build", "-o", script, "./script").CombinedOutput(); err != nil {
			return fmt.Errorf("building the interpreters: %w\n%s", err, out)
		}
	}
	b.hosts = slices.DeleteFunc(slices.Clone(hosts.All), func(h hosts.Host) bool { return !slices.Contains(chosen, h.Name) })
	for _, c := range all {
		switch {
		case !slices.Contains(chosen, c.name):
		case c.find():
			b.contenders = append(b.contenders, c)
		case slices.Contains(ours, c.name):
			return fmt.Errorf("%s is missing; run `make build`", b.telos)
		default:
			fmt.Fprintf(os.Stderr, "bench: skipping %s: %s is not installed\n", c.name, c.tools[0])
		}
	}
	return nil
}

func (b *bench) contender(name string) *contender {
	if i := slices.IndexFunc(b.contenders, func(c contender) bool { return c.name == name }); i >= 0 {
		return &b.contenders[i]
	}
	return nil
}

func (b *bench) entered(name string) bool { return b.contender(name) != nil }
