// Package ffi holds the Go forms of a program's values, and of the functions
// that a program may call.
//
// A value arrives as one of
//
//	nil              NIL, a nil pointer, or a procedure's lack of a result
//	bool             Lisp's T is true
//	int64, *big.Int  the latter only beyond 64 bits
//	float64, string, Symbol
//	[]any            a list, array or set
//	Dotted           a list that does not end in NIL
//	map[string]any   a record or hash table
//
// and may be sent as any of those, or as any Go number, slice, array, map, struct
// or pointer to one. A struct's exported fields go by their names, or by a tag
// such as `telos:"name"` or `telos:"name,omitempty"`; `telos:"-"` leaves one out.
// A type such as time.Time goes as its text, and a json.Number or json.RawMessage
// as what it describes. A value arrives whole, or there is an error.
package ffi

import "github.com/telos/telos/internal/funcs"

// A Symbol is a Lisp symbol, or the name of a TELOS enumeration's value. A typed
// Lisp file reads symbols in upper case, so 'gold there is Symbol("GOLD").
type Symbol string

// A Dotted is a Lisp list whose last element here is its tail: (A . B) is
// Dotted{Symbol("A"), Symbol("B")}.
type Dotted []any

// Funcs are the Go functions that a program may call, by names whose letter
// case does not matter. A function may take a context.Context first, and may be
// variadic; its other parameters are filled as by Decode. It returns nothing, a
// value, an error, or a value and an error. The error may be of any type that
// implements error. It, or a panic, becomes an error that the program can handle.
type Funcs map[string]any

// Concurrent marks one of the Funcs to run in a goroutine of its own. Only the
// process that calls it waits, so the calls of several processes overlap. It must be
// safe to call from many goroutines, and it may not call the machine.
func Concurrent(fn any) any { return funcs.Concurrent{Func: fn} }
