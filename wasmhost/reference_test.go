package wasmhost_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/reference"
	"github.com/telos/telos/wasmhost"
)

// CODES calls a function with every pair of some samples as its first arguments, and lists the errors.
const errorProbe = `
(de samples () (list nil 0 -2 2.5 'a "(" "~" (list 1 2) (array 1) (hasharray) (vector 1) (object)))
(de codes (fn)
  (for i from 1 to 12 bind codes
    do (for j from 1 to 12 bind args
         do (setq args (list (car (nth (samples) i)) (car (nth (samples) j)) (car (nth (samples) (add1 (imod (+ i j) 12))))))
            (or (nlsetq (apply fn args)) (pushnew codes (car (errorn)))))
    finally (return (mapcar codes 'mkstring))))`

// The functions of these sections run no other code and leave no state, so each error is their own.
var plainSections = []string{
	"Objects, vectors and JSON", "Text", "Regular expressions", "Time", "Predicates", "Lists", "Numbers",
	"Strings and symbols", "Properties", "Arrays and hash arrays",
}

func TestFunctionsRaiseOnlyTheErrorsOfTheirReference(t *testing.T) {
	m := prepare(t, "probe.lisp", errorProbe, wasmhost.Config{Stdout: io.Discard, Interpret: true})
	probed := 0
	for _, e := range reference.Library("lisp") {
		if !slices.Contains(plainSections, e.Section) || e.Names[0] == "APROPOS" || e.Macro || strings.Contains(e.Parameters, "FN") {
			continue
		}
		probed++
		var codes []string
		check(t, ffi.Decode(must(m.Call(t.Context(), "codes", ffi.Symbol(e.Names[0]))), &codes))
		for _, code := range codes {
			if !slices.Contains(e.Errors, code) && code != "CIRCULAR" && code != "OVERFLOW" {
				t.Errorf("%s raises %s", e.Names[0], code)
			}
		}
	}
	if probed < 200 {
		t.Errorf("only %d functions were tried", probed)
	}
}
