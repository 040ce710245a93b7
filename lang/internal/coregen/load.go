// Package coregen lowers the guest core, written in a subset of Go, to the IR.
// docs/architecture.md describes the subset.
package coregen

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const module = "github.com/telos/telos/"

// A Loader type-checks the packages of the module in a folder.
type Loader struct {
	root     string
	files    *token.FileSet
	info     *types.Info
	standard types.Importer
	packages map[string]*source
	failure  error // of the first package that did not check, which its importers only repeat
}

// A source is one package of the module.
type source struct {
	*types.Package
	syntax []*ast.File
	order  []*types.Initializer
}

// NewLoader reads the module whose go.mod is in root.
func NewLoader(root string) *Loader {
	files := token.NewFileSet()
	return &Loader{
		root: root, files: files, standard: importer.ForCompiler(files, "gc", exportData), packages: map[string]*source{},
		info: &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{},
			Uses: map[*ast.Ident]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
			Instances: map[*ast.Ident]types.Instance{},
		},
	}
}

// exportData asks the go command for a standard package, which works even in a
// binary built with -trimpath.
func exportData(path string) (io.ReadCloser, error) {
	file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(file)))
}

// Import implements types.Importer.
func (l *Loader) Import(path string) (*types.Package, error) {
	folder, ours := strings.CutPrefix(path, module)
	if !ours {
		return l.standard.Import(path)
	}
	if s := l.packages[path]; s != nil {
		return s.Package, nil
	}
	if l.failure != nil {
		return nil, l.failure
	}
	entries, err := os.ReadDir(filepath.Join(l.root, folder))
	if err != nil {
		return nil, err
	}
	s := &source{}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			file, err := parser.ParseFile(l.files, filepath.Join(l.root, folder, name), nil, parser.ParseComments)
			if err != nil {
				return nil, err
			}
			s.syntax = append(s.syntax, file)
		}
	}
	var faults []error
	// In the guest, int has 32 bits.
	config := types.Config{Importer: l, Sizes: types.SizesFor("gc", "386"), Error: func(err error) { faults = append(faults, err) }}
	s.Package, _ = config.Check(path, l.files, s.syntax, l.info)
	if faults != nil {
		l.failure = cmp.Or(l.failure, errors.Join(faults...))
		return nil, l.failure
	}
	s.order, l.info.InitOrder, l.packages[path] = l.info.InitOrder, nil, s
	return s.Package, nil
}

// closure returns the packages in the folders and all of ours that they import, imports first.
func (l *Loader) closure(folders ...string) ([]*source, error) {
	var all []*source
	seen := map[*source]bool{}
	var visit func(p *types.Package)
	visit = func(p *types.Package) {
		if s := l.packages[p.Path()]; s != nil && !seen[s] {
			seen[s] = true
			for _, imported := range p.Imports() {
				visit(imported)
			}
			all = append(all, s)
		}
	}
	for _, folder := range folders {
		p, err := l.Import(module + folder)
		if err != nil {
			return nil, fmt.Errorf("loading %s: %w", folder, err)
		}
		visit(p)
	}
	return all, nil
}
