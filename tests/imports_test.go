package tests

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// Imports point one way. A package may import those of its own layer and of earlier ones.
// A folder stands for all that is in it and not listed itself.
var (
	topLayers = [][]string{{"ffi", "runtime", "stack"}, {"lang"}, {"wasmhost"}, {"cmd", "playground"}}

	guestLayers = slices.Concat([][]string{{"stack"}}, under("runtime/internal/",
		"heap", "driver", "", "control", "telos",
		"lisp/object", "lisp/data", "lisp/frames", "lisp/eval", "lisp/compile", "lisp/primitives", "lisp/regimes",
		"lisp/builtin", "lisp", "idea mixed", "cores testdata"))
)

func under(prefix string, layers ...string) (all [][]string) {
	for _, layer := range layers {
		var folders []string
		for folder := range strings.SplitSeq(layer, " ") {
			folders = append(folders, strings.TrimSuffix(prefix+folder, "/"))
		}
		all = append(all, folders)
	}
	return all
}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

// layerOf returns the layer of the longest folder that holds a package, or -1.
func layerOf(layers [][]string, path string) int {
	found, longest := -1, 0
	for i, folders := range layers {
		for _, folder := range folders {
			if within(path, folder) && len(folder) > longest {
				found, longest = i, len(folder)
			}
		}
	}
	return found
}

func mayImport(from, to string) bool {
	for _, layers := range [][][]string{topLayers, guestLayers} {
		if layer := layerOf(layers, from); layer >= 0 && layerOf(layers, to) > layer {
			return false
		}
	}
	// Neither language imports the other.
	return !within(to, "runtime/internal/telos") || !within(from, "runtime/internal/lisp")
}

func TestImportsPointOneWay(t *testing.T) {
	const module = "github.com/telos/telos/"
	for _, wrong := range [][2]string{
		{"lang/lisp", "wasmhost"}, {"runtime/internal/control", "runtime/internal/telos"}, {"runtime/internal/text", "runtime/internal/lisp/object"},
		{"runtime/internal/telos", "runtime/internal/lisp/object"}, {"runtime/internal/lisp/builtin", "runtime/internal/telos"},
	} {
		if mayImport(wrong[0], wrong[1]) {
			t.Errorf("the rule lets %s import %s", wrong[0], wrong[1])
		}
	}
	imports := 0
	for _, top := range slices.Concat(topLayers...) {
		err := fs.WalkDir(os.DirFS(suite.Root()), top, func(path string, _ fs.DirEntry, err error) error {
			// Tests, and the generator of the base image, run whole machines.
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || within(path, "runtime/library") || strings.Contains(path, "node_modules") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(suite.Root(), path), nil, parser.ImportsOnly)
			if err != nil {
				return err
			}
			for _, spec := range file.Imports {
				if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
					if imports++; !mayImport(filepath.ToSlash(filepath.Dir(path)), to) {
						t.Errorf("%s may not import %s", path, to)
					}
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if imports == 0 {
		t.Error("no import was found")
	}
}
