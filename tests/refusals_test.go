package tests

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
)

var marker = regexp.MustCompile(`ERROR "((?:[^"\\]|\\.)*)"`)

// TestRefusals compiles each chunk, between lines of "----", of the files in
// testdata/refused. A comment holding ERROR "part of the message" marks each line
// that must be refused, and no other may be. STRICT in a chunk's first line
// compiles it as --strict does.
func TestRefusals(t *testing.T) {
	t.Parallel()
	for _, path := range suite.Glob(t, "tests/testdata/refused/*") {
		line := 1
		for _, chunk := range suite.Chunks(t, path) {
			first := line
			t.Run(fmt.Sprintf("%s:%d", filepath.Base(path), first), func(t *testing.T) { testRefusal(t, path, chunk+"\n", first) })
			line += strings.Count(chunk, "\n") + 2
		}
	}
}

func testRefusal(t *testing.T, path, chunk string, first int) {
	lines := strings.Split(chunk, "\n")
	_, err := lang.Options{Strict: strings.Contains(lines[0], "STRICT")}.Compile(lang.Source{Name: path, Text: chunk})
	faults, ok := errors.AsType[lang.Errors](err)
	if !ok {
		t.Fatalf("%s:%d: not refused for a fault in its text: %v", path, first, err)
	}
	for i, line := range lines {
		for _, want := range marker.FindAllStringSubmatch(line, -1) {
			text := strings.ReplaceAll(want[1], `\"`, `"`)
			if !slices.ContainsFunc(faults, func(f *lang.Error) bool { return f.Line == i+1 && strings.Contains(f.Message, text) }) {
				t.Errorf("%s:%d: no error here says %q", path, first+i, text)
			}
		}
	}
	for _, f := range faults {
		if f.Line < 1 || f.Line > len(lines) || !marker.MatchString(lines[f.Line-1]) || t.Failed() {
			t.Errorf("%s:%d: refused: %s", path, first+f.Line-1, f.Message)
		}
	}
}
