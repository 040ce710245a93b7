// Package idea is the front end for Davie's IDEA. It translates a program to Lisp
// forms in which every variable is bound in the text and every procedure is a
// CLOSURE, so scope is static. The package serves lang, and is no part of the Go
// API that embedders may rely on.
package idea

import (
	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/lisp"
)

// Compile returns the program that runs the files in order.
func Compile(files []*source.File, debug bool) (*image.Image, error) {
	var faults source.Errors
	translated := wire.OfList()
	for _, file := range files {
		form, found := translate(file, &analysis.Info{})
		faults = append(faults, found...)
		translated.Items = append(translated.Items, wire.OfList(wire.OfString(file.Name), wire.OfList(form)))
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return lisp.Image(translated, lisp.Options{Debug: debug})
}

var printObject = &analysis.Object{
	Name: "print", Kind: analysis.Function, Signature: "print(a, b…)", Doc: "Writes its arguments as one line, with blanks between.",
}

// Analyse describes the files for the tools.
func Analyse(files []*source.File) *analysis.Info {
	info := &analysis.Info{Library: []*analysis.Object{printObject}}
	for _, file := range files {
		_, faults := translate(file, info)
		info.Errors = append(info.Errors, faults...)
	}
	return info
}
