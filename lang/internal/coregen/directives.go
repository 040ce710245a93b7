package coregen

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// directives returns the lines of a comment that start with "//telos:", without that.
func directives(doc *ast.CommentGroup) []string {
	if doc == nil {
		return nil
	}
	var notes []string
	for _, comment := range doc.List {
		if note, ok := strings.CutPrefix(comment.Text, "//telos:"); ok {
			notes = append(notes, note)
		}
	}
	return notes
}

// isPrivate reports whether s lists for front ends only its built-ins and what
// it marks "telos:export", since most of its exported names are for other packages.
func (s *source) isPrivate() bool {
	return slices.ContainsFunc(s.syntax, func(file *ast.File) bool {
		return slices.Contains(directives(file.Doc), "private")
	})
}

// findExports notes the types, variables and constants that are marked "telos:export".
func (g *generator) findExports(_ *source, decl ast.Decl) {
	d, ok := decl.(*ast.GenDecl)
	if !ok || !slices.Contains(directives(d.Doc), "export") {
		return
	}
	for _, spec := range d.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			g.marked[g.info.Defs[spec.Name]] = true
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				g.marked[g.info.Defs[name]] = true
			}
		}
	}
}

// isListed reports whether front ends can name an object of s.
func (g *generator) isListed(s *source, object types.Object) bool {
	return object.Exported() && s.isCore() && g.hooks[object] == nil && (g.marked[object] || !s.isPrivate())
}

func (g *generator) eachDeclaration(visit func(*source, ast.Decl)) {
	for _, s := range g.sources {
		for _, file := range s.syntax {
			for _, decl := range file.Decls {
				visit(s, decl)
			}
		}
	}
}
