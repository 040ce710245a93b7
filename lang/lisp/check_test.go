package lisp

import (
	"strings"
	"testing"

	"github.com/telos/telos/internal/source"
)

func faultsOf(text string, interlisp bool) source.Errors {
	return check([]*source.File{source.NewFile("f.lisp", text)}, interlisp)
}

func TestFaultsPointAtTheirStart(t *testing.T) {
	for text, want := range map[string]string{
		"(print \"one\"\n\t\"two)\n(print 3)": "f.lisp:2:2: this string is never closed",
		"'(é (b)":                             "f.lisp:1:2: this bracket is never closed",
		strings.Repeat("(", 2_000_000) + strings.Repeat(")", 2_000_000): "f.lisp:1:10001: lists are nested more than 10000 deep",
		strings.Repeat("'", 2_000_000) + "a":                            "f.lisp:1:10001: lists are nested more than 10000 deep",
	} {
		if faults := faultsOf(text, false); len(faults) != 1 || !strings.HasPrefix(faults[0].Error(), want) {
			t.Errorf("got %.200v, want %s", faults, want)
		}
	}
}

// Whatever the text, checking ends, and each fault lies within it.
func FuzzCheck(f *testing.F) {
	for _, text := range []string{"(de f (x) `(,x . \"s\"]", "(FILECREATED)\x06\x01(* %) STOP", "(define (f\n(g #'h |"} {
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, interlisp bool) {
		for _, fault := range faultsOf(text, interlisp) {
			if fault.Pos.Offset < 0 || fault.Pos.Offset > len(text) || fault.Error() == "" {
				t.Errorf("fault at %d of %d: %s", fault.Pos.Offset, len(text), fault.Message)
			}
		}
	})
}
