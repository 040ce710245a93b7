// Package lisp is the Lisp's front end. Compiling Lisp means running its macros,
// so a program is the base image with the source as its input, and functions are
// compiled in batches as it runs. The package serves lang and wasmhost, and is no
// part of the Go API that embedders may rely on.
package lisp

import (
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
	size := wire.OfInt(int64(len(wire.Append(nil, files))))
	program.Input = wire.Append(nil, wire.OfList(flag(o.Interlisp), flag(o.Debug), size, files))
	return &program, nil
}

func flag(set bool) wire.Value {
	if set {
		return wire.OfInt(1)
	}
	return wire.OfInt(0)
}
