// Package tuning holds the options of a wasmhost.Engine, with those that only
// Telos's own tests and generators may set.
package tuning

// Options are what a wasmhost.Option changes.
type Options struct {
	CacheDir    string
	Interpreter bool
	Stress      bool
	Eager       bool
}

// Stress spills the stack and collects garbage at every chance.
func Stress(o *Options) { o.Stress = true }

// Eager compiles each Lisp function at its first call, not once it proves busy,
// and makes a fault of the compiler an error.
func Eager(o *Options) { o.Eager = true }
