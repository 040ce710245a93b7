// Package suite finds the test programs, runs them through the telos command or
// in a machine, and has what else the packages under tests share.
package suite

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
)

// A Program is NAME.EXT, or a folder NAME of modules, beside NAME.out.
type Program struct {
	Name     string // from the root, without the extension
	Path     string // of the source, from the root
	Language lang.Language
	Flags    []string // NAME.flags, which may end in "--" and arguments
	Input    string   // NAME.in
	Output   string   // NAME.out
	Error    string   // NAME.err: lines that standard error must contain
	Fails    bool     // there is a NAME.err
}

// Programs lists those under tests/testdata and examples.
func Programs(t testing.TB) (list []Program) {
	t.Helper()
	root := os.DirFS(Root())
	for _, dir := range []string{"tests/testdata", "examples"} {
		_ = fs.WalkDir(root, dir, func(path string, _ fs.DirEntry, _ error) error {
			if name, ok := strings.CutSuffix(path, ".out"); ok {
				list = append(list, load(t, root, name))
			}
			return nil
		})
	}
	if len(list) == 0 {
		t.Fatal("found no test programs")
	}
	return list
}

func load(t testing.TB, root fs.FS, name string) Program {
	t.Helper()
	read := func(extension string) string {
		data, _ := fs.ReadFile(root, name+extension)
		return string(data)
	}
	p := Program{Name: name, Flags: strings.Fields(read(".flags")), Input: read(".in"), Output: read(".out"), Error: read(".err")}
	p.Fails = exists(filepath.Join(Root(), name+".err"))
	modules, _ := fs.Glob(root, name+"/*")
	files, _ := fs.Glob(root, name+".*")
	for i, file := range append(files, modules...) {
		if language := (lang.Source{Name: file}).Language(); language != "" {
			if p.Language, p.Path = language, file; i >= len(files) {
				p.Path = name
			}
			return p
		}
	}
	t.Fatalf("%s.out has no source", name)
	return p
}
