package tests

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// expect checks a command's status and output, and that standard error has each
// of the given parts, or else is empty.
func expect(t *testing.T, got suite.Result, status int, stdout string, stderr ...string) {
	t.Helper()
	ok := got.Status == status && got.Stdout == stdout && (len(stderr) > 0 || got.Stderr == "")
	for _, part := range stderr {
		ok = ok && strings.Contains(got.Stderr, part)
	}
	if !ok {
		t.Errorf("want status %d, output %q and errors with %q; got %s", status, stdout, stderr, got)
	}
}

// difference shows the first line on which two outputs part.
func difference(got, want string) string {
	g, w := strings.SplitAfter(got, "\n"), strings.SplitAfter(want, "\n")
	i := 0
	for i < min(len(g), len(w))-1 && g[i] == w[i] {
		i++
	}
	return fmt.Sprintf("line %d of the output is\n\t%.300q\nand should be\n\t%.300q", i+1, g[i], w[i])
}

// files returns a function that writes one into a new folder.
func files(t *testing.T) func(name, text string) string {
	dir := t.TempDir()
	return func(name, text string) string { return suite.Write(t, filepath.Join(dir, name), text) }
}
