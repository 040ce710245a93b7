// Package tuning holds the options of a wasmhost.Engine, with those that only
// Telos's own tests and generators may set.
package tuning

import "github.com/telos/telos/ffi/boundary"

// Options are what a wasmhost.Option changes.
type Options struct {
	CacheDir    string
	Interpreter bool
	Stress      int64 // the flags of each entry
	Lisp        int64 // a mode of compiling from package boundary, or 0 for the usual one
}

// Stress spills the stack, collects garbage and audits the heap, at seeded
// intervals of about so much fuel. With an interval of 1 it does so at every safe point.
func Stress(interval int64, seed uint32) func(*Options) {
	gap := min(max(interval-1, 0), boundary.MaxStressGap)
	return func(o *Options) {
		o.Stress = boundary.FlagStress | gap<<boundary.StressGapShift | int64(seed)<<boundary.StressSeedShift
	}
}

// Eager compiles each Lisp function at its first call, not once it proves busy,
// and makes a fault of the compiler an error.
func Eager(o *Options) { o.Lisp = boundary.CompileAlways }

// EagerLoops is like Eager, but compiles a function in the middle of its first loop, which is handed over.
func EagerLoops(o *Options) { o.Lisp = boundary.CompileLoops }
