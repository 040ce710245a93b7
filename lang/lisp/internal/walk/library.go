package walk

import (
	"slices"
	"strings"
	"sync"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/reference"
)

type names struct {
	objects   []*analysis.Object
	functions map[string]*function
	variables map[string]*analysis.Object
}

// library returns what the reference describes.
var library = sync.OnceValue(func() names {
	l := names{functions: map[string]*function{}, variables: map[string]*analysis.Object{}}
	for _, entry := range reference.Library("lisp") {
		parameters := strings.Fields(strings.Trim(entry.Parameters, "()"))
		for _, name := range entry.Names {
			o := entry.Object(name)
			f := &function{Object: o, least: entry.Required, most: len(parameters), parameters: parameters}
			if slices.Contains(parameters, "&REST") {
				f.most = unlimited
			}
			if l.objects = append(l.objects, o); entry.Variable {
				l.variables[name] = o
			} else {
				l.functions[name] = f
			}
		}
	}
	return l
})
