// Package object holds what every part of the Lisp handles: values, symbols, cells,
// functions and their trees of nodes, and the versions of those that contexts keep.
//
//telos:private
package object
