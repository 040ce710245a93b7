// Package lang compiles Lisp, TELOS and IDEA to WebAssembly programs, which
// package wasmhost runs.
package lang

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
)

// MaxSource is the most text, in bytes, that one program may have.
const MaxSource = 32 << 20

// A Source is one file. The extension of its name picks its language. Its text
// may be UTF-8, UTF-16 or Windows-1252, with any kind of line end.
type Source struct {
	Name string
	Text string
}

// A Program is compiled source. Any number of machines may share it.
type Program image.Program

// A Dialect is a kind of Pascal other than ISO 7185.
type Dialect string

// FreePascal has Free Pascal's widths, Booleans, mod and directives. A uses clause or a {$mode} directive implies it.
const FreePascal Dialect = "fpc"

// Options change how source is read. The zero Options are Compile's.
type Options struct {
	Language      Language // of every source; if empty, their names decide
	Strict        bool     // TELOS: accept only the language of the thesis
	Dialect       Dialect  // TELOS: whose defaults a Pascal program expects; if empty, its text decides
	LooseVariants bool     // TELOS: let a variant's fields be used whatever its tag is
	Interlisp     bool     // Lisp: read every file as Interlisp source
	Debug         bool     // slower code, which takes steps and shows every variable; see wasmhost.Config.Step

	// Budget bounds the work of compiling, with that of making machine code in Start. A unit is
	// worth about a microsecond and 100 bytes, and a program costs the same on every machine.
	// If 0, it is 3,000,000, and 50 more for each byte of source past 100 KiB. See ErrBudget.
	Budget int64
}

// Compile makes one program of sources in one language, or in Lisp and TELOS. Faults in
// their text are reported together, as Errors.
func Compile(sources ...Source) (*Program, error) { return Options{}.Compile(sources...) }

// Compile is the function Compile, with options.
func (o Options) Compile(sources ...Source) (*Program, error) {
	return o.CompileContext(context.Background(), sources...)
}

// CompileContext is Compile, but gives the context's error if that ends first.
func (o Options) CompileContext(ctx context.Context, sources ...Source) (*Program, error) {
	sources = slices.Clone(sources)
	m, err := promptly(ctx, func() (*image.Image, error) { return o.compile(ctx, sources, false) })
	if err != nil {
		return nil, err
	}
	return (*Program)(image.Seal(m)), nil
}

// Check reports the faults that Compile would, but allows a TELOS module
// without the rest of its program.
func (o Options) Check(sources ...Source) error {
	_, err := o.compile(context.Background(), sources, true)
	return err
}

func (o Options) compile(ctx context.Context, sources []Source, partial bool) (m *image.Image, err error) {
	units := o.budgetFor(sources)
	defer func() {
		r := recover()
		if stop, ok := r.(*budget.Stop); ok {
			m, err = nil, stopped(stop, units)
		} else if r != nil {
			m, err = nil, internalError(r)
		}
	}()
	front, language, err := o.frontEndFor(sources)
	if err != nil {
		return nil, err
	}
	files, err := decode(sources)
	if err != nil {
		return nil, err
	}
	work := budget.New(ctx, units)
	for _, f := range files {
		work.Spend(int64(len(f.Text)), source.Pos{File: f}) // for parsing
	}
	if m, err = front(files, o, work, partial); err != nil || partial {
		return nil, publish(err)
	}
	m.Language, m.Sources = string(language), nil
	for _, f := range files {
		m.Sources = append(m.Sources, image.Source{Name: f.Name, Text: f.Text})
	}
	return m, nil
}

func decode(sources []Source) ([]*source.File, error) {
	files := make([]*source.File, len(sources))
	total := 0
	for i, s := range sources {
		if total += len(s.Text); total > MaxSource {
			return nil, fmt.Errorf("%s: the program is larger than %d MiB, the limit on source", s.Name, MaxSource>>20)
		}
		files[i] = source.NewFile(s.Name, source.Decode(s.Text))
	}
	return files, nil
}

// Wasm returns the program as one valid WebAssembly module, which Load reads.
func (p *Program) Wasm() []byte { return image.EncodeModule(image.Of((*image.Program)(p))) }

// Language returns the language that the program was written in: Lisp, if it has both that and TELOS.
func (p *Program) Language() Language { return Language(image.Of((*image.Program)(p)).Language) }

// Load reads what Program.Wasm returned, in this or any earlier release.
func Load(wasm []byte) (*Program, error) {
	if bytes.HasPrefix(wasm, []byte(image.SnapshotMagic)) {
		return nil, errors.New("this is a snapshot, not a program: resume it")
	}
	m, err := image.DecodeModule(bytes.Clone(wasm))
	if err != nil {
		return nil, err
	}
	return (*Program)(image.Seal(m)), nil
}
