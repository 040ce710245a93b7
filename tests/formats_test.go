package tests

import (
	"compress/gzip"
	"io"
	"os"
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
	paths, _ := filepath.Glob("testdata/formats/*.gz")
	if len(paths) == 0 {
		t.Fatal("found no files")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			name, _, _ := strings.Cut(path, ".")
			want, err := os.ReadFile(name + ".txt")
			if err != nil {
				t.Fatal(err)
			}
			command := "run"
			if strings.HasSuffix(path, ".snap.gz") {
				command = "resume"
			}
			expect(t, suite.Telos(t, "", command, files(t)("file", unzip(t, path))), 0, string(want))
		})
	}
}

func unzip(t *testing.T, path string) string {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	r, err := gzip.NewReader(f)
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
