package reference

import (
	"strings"

	"github.com/telos/telos/internal/analysis"
)

// Object returns the entry as an analysis lists it, under one of its names.
func (e Entry) Object(name string) *analysis.Object {
	o := &analysis.Object{Name: name, Kind: analysis.Function, Signature: strings.Join(e.Usage, "\n"), Doc: e.Text}
	switch {
	case e.Variable:
		o.Kind = analysis.Variable
	case e.Macro:
		o.Kind = analysis.Macro
	}
	if len(e.Errors) > 0 {
		o.Doc += "\n\nRaises " + strings.Join(e.Errors, ", ") + "."
	}
	return o
}
