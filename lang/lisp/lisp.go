// Package lisp is the Lisp's front end. Compiling Lisp means running its macros,
// so a program is the base image with the source as its input, and functions are
// compiled in batches as it runs. The package serves lang and wasmhost, and is no
// part of the Go API that embedders may rely on.
package lisp

import (
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/runtime"
)

// Options say how files are read.
type Options struct {
	Interlisp bool // every file is Interlisp source
	Debug     bool // the program takes steps
	Partial   bool // only faults are wanted
}

// Compile returns the program that loads the files in order.
func Compile(files []*source.File, o Options) (*image.Image, error) {
	if faults := check(files, o.Interlisp); len(faults) > 0 || o.Partial {
		return nil, faults.Err()
	}
	return Image(texts(files), o)
}

func texts(files []*source.File) wire.Value {
	list := wire.OfList()
	for _, f := range files {
		list.Items = append(list.Items, wire.OfList(wire.OfString(f.Name), wire.OfString(f.Text)))
	}
	return list
}

// Image returns the program that loads a list of files, each a list of its name
// and either its text or its forms.
func Image(files wire.Value, o Options) (*image.Image, error) {
	base, err := runtime.LispImage()
	if err != nil {
		return nil, err
	}
	program := *base
	program.Input = wire.Append(nil, input(files, o))
	return &program, nil
}

// Faults returns those that Compile would report.
func Faults(files []*source.File, o Options) source.Errors { return check(files, o.Interlisp) }

// MixedImage returns the program that links a TELOS part, given as its module and
// its input, runs that, and then loads the files in order.
func MixedImage(files []*source.File, wasm []byte, part wire.Value, o Options) (*image.Image, error) {
	base, err := runtime.MixedImage()
	if err != nil {
		return nil, err
	}
	program := *base
	program.Modules = append(slices.Clip(base.Modules), wasm)
	program.Input = wire.Append(nil, wire.OfList(part, input(texts(files), o)))
	return &program, nil
}

func input(files wire.Value, o Options) wire.Value {
	size := wire.OfInt(int64(len(wire.Append(nil, files))))
	return wire.OfList(flag(o.Interlisp), flag(o.Debug), size, files)
}

func flag(set bool) wire.Value {
	if set {
		return wire.OfInt(1)
	}
	return wire.OfInt(0)
}
