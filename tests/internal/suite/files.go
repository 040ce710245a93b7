package suite

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Check ends the test if there is an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Root returns the repository's folder, in which programs are run.
func Root() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) && !exists(filepath.Join(dir, "cmd", "telos")) {
		dir = filepath.Dir(dir)
	}
	return dir
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Glob lists the files that match any of the patterns, each of which must match
// some. Patterns and results are paths from the root.
func Glob(t testing.TB, patterns ...string) (paths []string) {
	t.Helper()
	for _, pattern := range patterns {
		found, _ := fs.Glob(os.DirFS(Root()), pattern)
		if paths = append(paths, found...); len(found) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
	}
	return paths
}

// Read returns the contents of a file, given its path from the root.
func Read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(Root(), path))
	Check(t, err)
	return string(data)
}

// Chunks returns the parts of a file between lines of "----".
func Chunks(t testing.TB, path string) []string {
	t.Helper()
	return strings.Split(Read(t, path), "\n----\n")
}

// Write makes a file, and returns its path.
func Write(t testing.TB, path, text string) string {
	t.Helper()
	Check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// File makes one in a new folder, and returns its path.
func File(t testing.TB, name, text string) string {
	t.Helper()
	return Write(t, filepath.Join(t.TempDir(), name), text)
}
