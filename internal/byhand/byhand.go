// Package byhand lets a person stand in for a Go function, at the command line or in the playground.
package byhand

import (
	"encoding/json"
	"strings"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

// Funcs returns, for each name, a function whose calls wait for an answer.
func Funcs(names []string) ffi.Funcs {
	funcs, known := ffi.Funcs{}, map[string]bool{}
	for _, name := range names {
		if key := strings.ToLower(name); !known[key] {
			known[key], funcs[name] = true, func(...any) (any, error) { return nil, wasmhost.ErrPending }
		}
	}
	return funcs
}

// Value returns an answer that is written in JSON. It gives false and null as Go's, which Lisp gets as NIL and so can test.
func Value(text string) any {
	switch strings.TrimSpace(text) {
	case "false":
		return false
	case "null":
		return nil
	default:
		return json.RawMessage(text)
	}
}
