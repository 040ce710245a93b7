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
	Partial   bool // only faults are wanted
}

// Compile returns the program that loads the files in order.
func Compile(files []*source.File, o Options) (*image.Image, error) {
	if faults := check(files, o.Interlisp); len(faults) > 0 || o.Partial {
		return nil, faults.Err()
	}
	return Image(texts(files), o.Interlisp)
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
func Image(files wire.Value, interlisp bool) (*image.Image, error) {
	base, err := runtime.LispImage()
	if err != nil {
		return nil, err
	}
	program, flag := *base, int64(0)
	if interlisp {
		flag = 1
	}
	program.Input = wire.Append(nil, wire.OfList(wire.OfInt(flag), files))
	return &program, nil
}
