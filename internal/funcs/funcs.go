// Package funcs holds the marks that package ffi puts on a Go function, for the host to read.
package funcs

// Concurrent holds a function that is to run in a goroutine of its own.
type Concurrent struct{ Func any }

// Unwrap returns a function without its mark, and whether it had one.
func Unwrap(fn any) (_ any, concurrent bool) {
	for {
		marked, ok := fn.(Concurrent)
		if !ok {
			return fn, concurrent
		}
		fn, concurrent = marked.Func, true
	}
}
