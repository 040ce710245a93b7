package testrun

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/wasmhost"
)

// A Coverage counts the steps taken on each line that can take any, in all but the files of tests.
type Coverage struct{ files map[string]map[int]int64 }

// watch adds a program's lines, and returns what its machines are to call at each step.
func (c *Coverage) watch(a *tools.Analysis) func(wasmhost.Step) bool {
	if c.files == nil {
		c.files = map[string]map[int]int64{}
	}
	for _, at := range a.Steps {
		if name := at.File.Name; !analysis.IsTestFile(name) {
			if c.files[name] == nil {
				c.files[name] = map[int]int64{}
			}
			line, _ := at.LineColumn()
			c.files[name][line] += 0
		}
	}
	return func(s wasmhost.Step) bool {
		if _, counted := c.files[s.File][s.Line]; counted {
			c.files[s.File][s.Line]++
		}
		return false
	}
}

// summary gives the share of a program's lines that have run, and lists the others.
func (c *Coverage) summary(a *tools.Analysis) string {
	var all, run int
	var missed strings.Builder
	for _, file := range a.Files {
		counts := c.files[file.Name]
		lines := slices.Sorted(maps.Keys(counts))
		var stretches []string
		for i := 0; i < len(lines); i++ {
			if counts[lines[i]] > 0 {
				run++
				continue
			}
			first := lines[i]
			for i+1 < len(lines) && counts[lines[i+1]] == 0 {
				i++
			}
			if stretches = append(stretches, fmt.Sprint(first)); lines[i] > first {
				stretches[len(stretches)-1] += fmt.Sprint("-", lines[i])
			}
		}
		if all += len(lines); stretches != nil {
			fmt.Fprintf(&missed, "\n    not run: %s:%s", file.Name, strings.Join(stretches, ","))
		}
	}
	if all == 0 {
		return "\tcoverage: no lines"
	}
	return fmt.Sprintf("\tcoverage: %.1f%% of lines%s", float64(1000*run/all)/10, &missed) // rounded down, so 100% means all
}

// WriteLCOV writes the counts in the format of LCOV, which editors and genhtml read.
func (c *Coverage) WriteLCOV(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, name := range slices.Sorted(maps.Keys(c.files)) {
		fmt.Fprintf(out, "SF:%s\n", name)
		for _, line := range slices.Sorted(maps.Keys(c.files[name])) {
			fmt.Fprintf(out, "DA:%d,%d\n", line, c.files[name][line])
		}
		fmt.Fprintln(out, "end_of_record")
	}
	return out.Flush()
}
