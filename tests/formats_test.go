package tests

import (
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// TestEarlierFormats runs files that earlier releases wrote, and which are never
// made again. Each is NAME.vN.wasm or NAME.vN.snap, compressed, and its output
// must be NAME.txt. The source is inside it.
func TestEarlierFormats(t *testing.T) {
	t.Parallel()
	for _, path := range suite.Glob(t, "tests/testdata/formats/*.gz") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			name, _, _ := strings.Cut(path, ".")
			command := "run"
			if strings.HasSuffix(path, ".snap.gz") {
				command = "resume"
			}
			expect(t, suite.Telos(t, "", command, suite.File(t, "file", unzip(t, path))), 0, suite.Read(t, name+".txt"))
		})
	}
}

func unzip(t *testing.T, path string) string {
	t.Helper()
	r, err := gzip.NewReader(strings.NewReader(suite.Read(t, path)))
	suite.Check(t, err)
	data, err := io.ReadAll(r)
	suite.Check(t, err)
	return string(data)
}
