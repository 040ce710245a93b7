package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/telos/telos/tests/bench/hosts"
)

// Tenants are loaded by a process of their own, this program with the arguments
// tenantsCommand, a host and a rule, so that its memory is theirs alone. It keeps
// them all, as a service would, so none reuses what another has given up.
const (
	tenantsCommand = "tenants"
	firstTenants   = 10 // warm the process up, and are not counted
	countedTenants = 200
)

// measureTenants returns the seconds and the bytes that a tenant takes.
func (b *bench) measureTenants(r rule) (seconds, bytes heat) {
	seconds, bytes = heat{}, heat{}
	self, err := os.Executable()
	for round := 0; round < min(b.rounds, 3) && err == nil; round++ {
		for _, h := range b.hosts {
			var result outcome
			var s, n float64
			if result, err = (job{command: []string{self, tenantsCommand, h.Name, r.name}}).run(); err != nil {
				break
			}
			if _, err = fmt.Sscan(result.output, &s, &n); err != nil {
				break
			}
			if seconds[h.Name] = append(seconds[h.Name], timing{s, s}); n > 0 {
				bytes[h.Name] = append(bytes[h.Name], timing{n, n})
			}
		}
	}
	if err != nil {
		b.fail(err)
	}
	return seconds, bytes
}

// serveTenants prints the seconds and the bytes that a tenant takes, and returns an exit status.
func serveTenants(hostName, ruleName string) int {
	h := hosts.All[slices.IndexFunc(hosts.All, func(h hosts.Host) bool { return h.Name == hostName })]
	r := rules[slices.IndexFunc(rules, func(r rule) bool { return r.name == ruleName })]
	source, request := r.source(h), []byte(r.file(r.request))
	var kept []hosts.Script
	var began time.Time
	var before float64
	for i := range firstTenants + countedTenants {
		if i == firstTenants {
			before, began = resident(), time.Now()
		}
		script, err := loadTenant(h, source, request)
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			return 1
		}
		kept = append(kept, script)
	}
	fmt.Println(time.Since(began).Seconds()/countedTenants, (resident()-before)/countedTenants)
	for _, script := range kept {
		script.Close()
	}
	return 0
}

// resident returns the bytes of memory that the process takes on Linux, or else 0:
// its pages, each counted once however often it is mapped, and its page tables.
func resident() (bytes float64) {
	debug.FreeOSMemory()
	debug.FreeOSMemory() // sync.Pool keeps things through one collection
	for file, field := range map[string]string{"smaps_rollup": "Pss", "status": "VmPTE"} {
		text, _ := os.ReadFile("/proc/self/" + file)
		if m := regexp.MustCompile(`(?m)^` + field + `:\s*(\d+) kB`).FindSubmatch(text); m != nil {
			kibibytes, _ := strconv.ParseFloat(string(m[1]), 64)
			bytes += 1024 * kibibytes
		}
	}
	return bytes
}
