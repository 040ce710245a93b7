// Package compile sends the trees of busy functions to the host, in batches, and links
// the code that comes back: busy.go says when, gather.go chooses the functions, write.go
// makes the message, and offer.go follows it until it is linked. The package also packs
// the library's trees into the base image.
//
//telos:private
package compile

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil = object.Nil
)
