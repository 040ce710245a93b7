package wasmhost_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

const awkward = `
(DE RING (L) (RPLACD (LAST L) L) L)
(DE CYCLE (N)
  (SELECTQ N
    (0 (RING (LIST 1 2)))
    (1 (RING (LIST 'A 'B)))
    (2 (RING (LIST (LIST 'A 1) (LIST 'B 2))))
    (3 (LET ((X (LIST NIL))) (RPLACA X X)))
    (4 (LET ((A (ARRAY 1))) (SETA A 1 A) A))
    (CONS 'LAMBDA (RING (LIST (RING (LIST 'A)))))))
(DE PLAIN (N) (SELECTQ N (0 'C) (1 4000000000000) (2 -1) (3 "text") 'LIST))
; The bits of PLACES choose which arguments are cyclic.
(DE TRY (FN KIND PLACES)
  (SETQ ARGS (for I from 0 to 2 collect
    (IF (ZEROP (LOGAND PLACES (LLSH 1 I))) (PLAIN (IMOD (+ KIND I) 5)) (CYCLE KIND))))
  (NLSETQ (IF (GETD FN) (APPLY FN ARGS) (EVAL (CONS FN ARGS))))
  NIL)
(DE NAMES () (MAPCAR (APROPOS "") 'MKSTRING))`

// TestEveryBuiltInSurvivesCyclicData allows any ending but a trap or a hang.
func TestEveryBuiltInSurvivesCyclicData(t *testing.T) {
	parent := prepare(t, "awkward.lisp", awkward, wasmhost.Config{Interpret: true})
	var names []string
	check(t, ffi.Decode(must(parent.Call(t.Context(), "names")), &names))
	if len(names) < 400 {
		t.Fatalf("only %d names", len(names))
	}
	config := wasmhost.Config{Interpret: true, Limits: wasmhost.Limits{Fuel: 10_000, Memory: 16 << 20}}
	for _, name := range names {
		m := must(parent.ForkWith(t.Context(), config))
		for kind := range 6 {
			for _, places := range []int{1, 2, 4, 7} {
				what := fmt.Sprintf("(TRY '%s %d %d)", name, kind, places)
				hang := time.AfterFunc(time.Minute, func() { panic(what + " hangs") })
				used := m.Stats().Fuel
				_, err := m.Call(t.Context(), "try", ffi.Symbol(name), kind, places)
				if !orderly(err) {
					t.Errorf("%s: %v", what, err)
				}
				hang.Stop()
				m.Abort()
				m.AddFuel(m.Stats().Fuel - used)
			}
		}
		check(t, m.Close(t.Context()))
	}
}

func orderly(err error) bool {
	_, failed := errors.AsType[*wasmhost.RunError](err)
	_, exited := errors.AsType[*wasmhost.ExitError](err)
	return err == nil || failed || exited || errors.Is(err, wasmhost.ErrFuel) || errors.Is(err, wasmhost.ErrMemory) ||
		strings.HasPrefix(err.Error(), "the result cannot be passed to Go")
}
