package lang_test

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/runtime"
)

// The compiler names the core's functions and numbers by strings, which it looks up only when it
// first compiles something that needs them. This test finds those strings in its source.

// A nameCheck holds the source of one package to the cores' lists.
type nameCheck struct {
	*testing.T
	positions *token.FileSet
	files     []*ast.File
	known     map[string]bool
	checked   *int
}

// These methods of the IR look up their first argument.
var lookUps = map[string]bool{"Core": true, "Import": true, "Number": true}

func TestFrontEndsNameOnlyWhatTheCoresHave(t *testing.T) {
	known, packages := map[string]bool{}, map[string]bool{}
	for _, core := range []*abi.Core{runtime.Telos(), runtime.Lisp(), runtime.Mixed()} {
		for name := range core.Funcs {
			known[name] = true
		}
		for name := range core.Numbers {
			known[name] = true
		}
	}
	for name := range known {
		packages[name[:strings.Index(name, ".")]] = true
	}
	qualified := regexp.MustCompile(`^([a-z]+)\.[A-Z][\w.]*\w$`)
	checked := 0
	for _, files := range parsePackages(t) {
		c := nameCheck{t, files.positions, files.syntax, known, &checked}
		c.eachNode(func(n ast.Node, within *ast.FuncDecl) {
			if call, ok := n.(*ast.CallExpr); ok && lookUps[calleeName(call)] && len(call.Args) > 0 {
				c.follow(call.Args[0], within, "", "", 0)
			}
			// A name that is kept in a table or a node is at least written whole, or after its package.
			if text, ok := stringOf(n); ok && qualified.MatchString(text) && packages[qualified.FindStringSubmatch(text)[1]] && !c.startsName(text) {
				c.expect(text, n)
			}
			if field, ok := n.(*ast.KeyValueExpr); ok && isIdent(field.Key, "Name") {
				if sum, ok := field.Value.(*ast.BinaryExpr); ok {
					if prefix, _ := stringOf(sum.X); packages[strings.Split(prefix, ".")[0]] && strings.HasSuffix(prefix, ".") {
						c.follow(sum, within, "", "", 0)
					}
				}
			}
		})
	}
	if checked < 300 {
		t.Errorf("only %d names were found, so the search for them is out of date", checked)
	}
}

func (c nameCheck) startsName(text string) bool {
	for name := range c.known {
		if strings.HasPrefix(name, text) && name != text && strings.Trim(name[len(text):], "0123456789") == "" {
			return true
		}
	}
	return false
}

func (c nameCheck) expect(name string, at ast.Node) {
	if *c.checked++; !c.known[name] {
		c.Errorf("%s: no core has %s", c.positions.Position(at.Pos()), name)
	}
}

// follow checks each string that e can be, between a prefix and a suffix: a literal, or
// one that is passed for a parameter, assigned to a variable or kept in a table.
func (c nameCheck) follow(e ast.Expr, within *ast.FuncDecl, prefix, suffix string, depth int) {
	const maxDepth = 6
	if depth > maxDepth {
		return
	}
	if text, ok := stringOf(e); ok {
		if text != "" {
			c.expect(prefix+text+suffix, e)
		}
		return
	}
	switch e := e.(type) {
	case *ast.BinaryExpr:
		if text, ok := stringOf(e.X); ok {
			c.follow(e.Y, within, prefix+text, suffix, depth)
		} else if text, ok := stringOf(e.Y); ok {
			c.follow(e.X, within, prefix, text+suffix, depth)
		}
	case *ast.IndexExpr:
		c.follow(e.X, within, prefix, suffix, depth)
	case *ast.CompositeLit:
		for _, element := range e.Elts {
			if keyed, ok := element.(*ast.KeyValueExpr); ok {
				element = keyed.Value
			}
			c.follow(element, within, prefix, suffix, depth)
		}
	case *ast.Ident:
		c.eachSource(e, within, func(source ast.Expr, within *ast.FuncDecl) { c.follow(source, within, prefix, suffix, depth+1) })
	}
}

// eachSource visits what a name is given: as a parameter of a function, in its body, or at the top of the package.
func (c nameCheck) eachSource(use *ast.Ident, owner *ast.FuncDecl, visit func(ast.Expr, *ast.FuncDecl)) {
	name := use.Name
	function, parameter, local := parameterOf(use, owner)
	c.eachNode(func(n ast.Node, within *ast.FuncDecl) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if parameter >= 0 && parameter < len(n.Args) && calleeName(n) == function && (!local || within == owner) {
				visit(n.Args[parameter], within)
			}
		case *ast.AssignStmt:
			for i, target := range n.Lhs {
				if within == owner && !local && n.Tok != token.ADD_ASSIGN && isIdent(target, name) && i < len(n.Rhs) {
					visit(n.Rhs[i], within)
				}
			}
		case *ast.ValueSpec:
			for i, id := range n.Names {
				if within == nil && parameter < 0 && id.Name == name && i < len(n.Values) {
					visit(n.Values[i], nil)
				}
			}
		}
	})
}

// parameterOf says which parameter a name is, or -1, and of which function: its owner, or a local one.
func parameterOf(use *ast.Ident, owner *ast.FuncDecl) (function string, parameter int, local bool) {
	if owner == nil {
		return "", -1, false
	}
	indexIn := func(t *ast.FuncType) int {
		var names []string
		for _, field := range t.Params.List {
			for _, id := range field.Names {
				names = append(names, id.Name)
			}
		}
		return slices.Index(names, use.Name)
	}
	function, parameter = owner.Name.Name, indexIn(owner.Type)
	ast.Inspect(owner, func(n ast.Node) bool {
		if s, ok := n.(*ast.AssignStmt); ok && s.Pos() < use.Pos() && use.Pos() < s.End() {
			if literal, ok := s.Rhs[0].(*ast.FuncLit); ok && indexIn(literal.Type) >= 0 {
				function, parameter, local = types.ExprString(s.Lhs[0]), indexIn(literal.Type), true
			}
		}
		return true
	})
	return function, parameter, local
}

func (c nameCheck) eachNode(visit func(n ast.Node, within *ast.FuncDecl)) {
	for _, file := range c.files {
		for _, decl := range file.Decls {
			within, _ := decl.(*ast.FuncDecl)
			ast.Inspect(decl, func(n ast.Node) bool {
				visit(n, within)
				return true
			})
		}
	}
}

type parsedPackage struct {
	positions *token.FileSet
	syntax    []*ast.File
}

// parsePackages reads the front ends. The generator's own names are checked whenever it runs.
func parsePackages(t *testing.T) map[string]parsedPackage {
	all, positions := map[string]parsedPackage{}, token.NewFileSet()
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Name() == "coregen" {
			return cmp.Or(err, filepath.SkipDir)
		}
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
			all[filepath.Dir(path)] = parsedPackage{positions, append(all[filepath.Dir(path)].syntax, file)}
			return err
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func calleeName(call *ast.CallExpr) string {
	switch callee := call.Fun.(type) {
	case *ast.SelectorExpr:
		return callee.Sel.Name
	case *ast.Ident:
		return callee.Name
	}
	return ""
}

func stringOf(n ast.Node) (string, bool) {
	literal, ok := n.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return "", false
	}
	text, err := strconv.Unquote(literal.Value)
	return text, err == nil
}

func isIdent(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}
