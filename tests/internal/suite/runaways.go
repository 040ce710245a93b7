package suite

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// RunawayMemory is the limit under which each Runaway is run.
const RunawayMemory = 16 << 20

const usualFuel = 100_000

// A Runaway is a chunk of a file in tests/testdata/runaway: a program that only a limit can stop.
type Runaway struct {
	File, Name string
	Limit      string // "memory", "fuel" or "output", as its first line says
	Fuel       int64  // enough for it to get under way, which the line may give after "fuel"
	Text       string
}

var (
	runawayHeading = regexp.MustCompile(`(memory|fuel|output)( \d+)?: ([\w ,'-]*\w)`)
	repetition     = regexp.MustCompile(`(?s)<<(\d+) times:(.*?)>>`)
)

// Runaways lists them all. In their text, <<3 times: x>> stands for " x x x".
func Runaways(t testing.TB) (list []Runaway) {
	t.Helper()
	for _, path := range Glob(t, "tests/testdata/runaway/*") {
		for _, chunk := range Chunks(t, path) {
			heading := runawayHeading.FindStringSubmatch(chunk)
			text := repetition.ReplaceAllStringFunc(chunk, func(short string) string {
				parts := repetition.FindStringSubmatch(short)
				times, _ := strconv.Atoi(parts[1])
				return strings.Repeat(parts[2], times)
			})
			fuel, _ := strconv.ParseInt(strings.TrimSpace(heading[2]), 10, 64)
			list = append(list, Runaway{path, filepath.Base(path) + "/" + heading[3], heading[1], max(fuel, usualFuel), text})
		}
	}
	return list
}
