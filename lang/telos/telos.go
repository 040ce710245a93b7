// Package telos is the front end for TELOS, and so for ISO Pascal. It serves
// package lang, and is no part of the Go API that embedders may rely on.
package telos

import (
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/backend"
	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/telos/internal/check"
	"github.com/telos/telos/lang/telos/internal/expand"
	"github.com/telos/telos/lang/telos/internal/lower"
	"github.com/telos/telos/runtime"
)

// Options change what is accepted, and the code made for it.
type Options struct {
	// Strict accepts only the language of the thesis.
	Strict bool
	// FreePascal reads every file in Free Pascal's dialect.
	FreePascal bool
	// LooseVariants lets a variant's fields be used whatever its tag is.
	LooseVariants bool
	// Partial only checks, and allows modules without the rest of their program.
	Partial bool
	// Debug lets a run pause before each statement, with every variable in view.
	Debug bool
	// Budget bounds the work, and may be nil. Compile panics with a *budget.Stop when it is spent.
	Budget *budget.Budget
}

// Compile makes an image of a program's modules, or if Partial none. Faults in
// the text are a source.Errors.
func Compile(files []*source.File, o Options) (*image.Image, error) {
	program, err := check.Files(files, o.forCheck())
	if err != nil || program == nil {
		return nil, err
	}
	expand.Program(program)
	core, img := runtime.Telos(), &image.Image{}
	module, main, err := lower.Program(program, core, img, o.forLower(program.FreePascal))
	if err != nil || o.Partial {
		return nil, err
	}
	unit, err := backend.Compile(module)
	if err != nil {
		return nil, err
	}
	img.Modules, img.Data = backend.Image(core, unit, main)
	return img, nil
}

func (o Options) forCheck() check.Options {
	return check.Options{Strict: o.Strict, FreePascal: o.FreePascal, Partial: o.Partial, Budget: o.Budget, Core: runtime.Telos()}
}

func (o Options) forLower(freePascal bool) lower.Options {
	return lower.Options{Strict: o.Strict, LooseVariants: o.LooseVariants || freePascal, Debug: o.Debug, Budget: o.Budget}
}
