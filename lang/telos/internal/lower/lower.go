// Package lower turns a checked TELOS program into IR over the Pascal core.
//
// Analysis first divides the program into units, each of which becomes one
// function, and gives every variable a home: IR variables, a heap frame, a
// parameter block or static space. Each unit is then lowered on its own.
package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Options are the choices that change the code.
type Options struct {
	// Strict makes run-time errors of what the standard forbids but Free Pascal allows.
	Strict bool
	// LooseVariants leaves out the checks of tags. Fields of different types still never share room.
	LooseVariants bool
	// Debug lets a run pause before each statement, and keeps all variables in heap frames.
	Debug bool
	// Budget bounds the work, and may be nil.
	Budget *budget.Budget
	// Part is not nil for a program that also has Lisp, and is filled in.
	Part *Part
}

// A lowering is the work on one program.
type lowering struct {
	externals map[*tree.Routine]int // the index of each in the image
	Options
	*analysis
	*layouts
	storedTypes
	program *tree.Program
	errors  source.Errors

	globals  uint32 // the static object that holds all static variables
	closures map[closureKey]uint32
	regions  map[any]ir.Region
}

// Program lowers p, and returns its module and the table index of its entry.
// It lists in img what the embedder may call and must supply.
func Program(p *tree.Program, core *abi.Core, img *image.Image, o Options) (*ir.Module, uint32, error) {
	staticBase, tableBase := core.StaticEnd, core.TableEnd
	if o.Part != nil {
		staticBase, tableBase = o.Part.StaticBase, o.Part.TableBase
	}
	l := &lowering{
		Options: o, program: p, layouts: newLayouts(ir.NewModule(core, staticBase, tableBase)),
		closures: map[closureKey]uint32{}, regions: map[any]ir.Region{},
	}
	l.debug, l.module.Budget = o.Debug, o.Budget
	l.noteTags(p, o)
	entries := l.embed(img)
	l.analysis = analyse(p, l.layouts.traits, o.Debug, o.Budget)
	l.owned, l.hashed = l.features.clone, l.features.varHash
	for _, e := range entries {
		l.unitOf[e.adapter].nests = false // it makes one call and cannot recur, so it needs no safe point
	}
	l.house()
	if len(l.errors) > 0 {
		return nil, 0, l.errors
	}
	for _, u := range l.units {
		l.declare(u)
	}
	for _, u := range l.units {
		l.define(u)
	}
	main := l.module.Index(l.starter(entries))
	if o.Part != nil {
		l.describePart(entries)
	}
	if l.schema != nil {
		img.Schema = l.schema.Encode()
	}
	return l.module, main, l.errors.Err()
}

// starter makes the function that starts each computation. It takes whether that
// is a call by the embedder, which may come before the program has run.
func (l *lowering) starter(entries []entry) *ir.Func {
	f := l.start(&unit{fn: l.module.NewFunc("entry", ir.Void, ir.I32), routine: &tree.Routine{}})
	f.Func.Seldom = true
	f.Prologue()
	globals := ir.Int(l.number("Globals"))
	f.If(f.Not(f.Load(ir.RefSlot, globals, 0)), func() {
		f.Init(ir.RefSlot, globals, 0, ir.Static(l.globals))
		f.initialise()
	}, nil)
	if l.Part != nil { // Go calls it by way of the Lisp
		entries = nil
	}
	f.If(f.Func.Params[0],
		func() { f.Core("telos.Serve", ir.Int(l.entryTable(entries))) },
		func() { f.Call(l.unitOf[l.program.Main].fn) })
	f.Return()
	return f.Func
}

func (f *function) initialise() {
	f.initialiseDatabase()
	f.initialiseDynamic()
	if f.Strict {
		f.Init(ir.U8, ir.Int(f.number("Strict")), 0, ir.Int(1))
	}
	if f.hashed {
		f.Init(ir.U8, ir.Int(f.number("Hashing")), 0, ir.Int(1))
	}
	if f.features.subpools {
		f.Core("telos.OpenSubpool", ir.Int(0))
	}
	file := func(v *tree.Var) *ir.Var { return f.openFile(&tree.Use{Typed: tree.Typed{T: v.Type}, Var: v}) }
	if f.program.FreePascal {
		f.Init(ir.U8, ir.Int(f.number("FreePascal")), 0, ir.Int(1))
	}
	f.Core("telos.BindInput", file(f.program.Input))
	f.Core("telos.BindOutput", file(f.program.Output))
	for i, v := range f.program.Files {
		f.Core("telos.BindArgument", file(v), ir.Int(i))
	}
	if r := f.program.Initial; r != nil {
		f.Call(f.unitOf[r].fn)
	}
}

// fits reports whether a variable of type t can exist, and complains if not.
func (l *lowering) fits(t types.Type, at source.Pos) bool {
	if l.shape(t).size > maxSize {
		l.errors.Add(at, "type %s is too large for a variable: the most is %d bytes", t, maxSize)
		return false
	}
	return true
}
