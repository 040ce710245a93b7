package fuel

import (
	"context"
	"fmt"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

// Each large value takes some hundreds of microseconds to walk, so that a function
// which does that for nothing shows.
const lispValues = `
(DE DOUBLED (S TIMES) (RPTQ TIMES (SETQ S (CONCAT S S))) S)
(DE FIRST-OF (X) X)
(SETQ NUMBERS (for I to 100000 collect I))
(SETQ VALUES (OBJECT
  "list" NUMBERS
  "pairs" (for I to 50000 collect (LIST 'KEY I))
  "deep list" (LET (X) (RPTQ 50000 (SETQ X (LIST X))) X)
  "string" (DOUBLED "aé " 18)
  "numeral" (DOUBLED "12345678" 17)
  "blanks" (DOUBLED "        " 17)
  "symbol" (MKATOM (DOUBLED "LONGNAME" 17))
  "array" (ARRAY 200000 NIL 1)
  "vector" (APPLY 'VECTOR NUMBERS)
  "object" (LET ((O (OBJECT))) (for I to 20000 do (SETF (REF O (MKSTRING I)) I)) O)
  "table" (LET ((H (HASHARRAY))) (for I to 50000 do (PUTHASH I I H)) H)
  "big" (SUB1 (LSH 1 200000))
  "million" 1000000
  "real" 1.2345e-305
  "two" 2
  "text" "ab"
  "function" 'FIRST-OF))
(DE TRY (FN A B C)
  (LET ((ARGS (LIST (REF VALUES A) (REF VALUES B) (REF VALUES C))))
    (NLSETQ (IF (MEMB (FNTYP FN) '(SUBR SUBR* EXPR EXPR*)) (APPLY FN ARGS) (EVAL (CONS FN ARGS))))
    NIL))
(DE NAMES () (for FN in (APROPOS "") when (GETD FN) collect (MKSTRING FN)))
; Gives -1 for what takes forms, not values.
(DE ARITY (FN)
  (SELECTQ (FNTYP FN) ((SUBR EXPR) (LENGTH (ARGLIST FN))) ((SUBR* EXPR*) 2) -1))`

var (
	largeValues = []string{
		"list", "pairs", "deep list", "string", "numeral", "blanks", "symbol", "array", "vector", "object", "table", "big", "million", "real",
	}
	smallValues = []string{"two", "text", "function"}
)

// argumentsFor puts each large value in each place, with a small one or with itself in the others.
func argumentsFor(arity int) (lists [][3]string) {
	switch arity {
	case -1:
		return [][3]string{{"list", "list", "list"}, {"pairs", "pairs", "pairs"}, {"function", "deep list", "two"}, {"two", "string", "symbol"}}
	case 0:
		return [][3]string{{"two", "two", "two"}}
	}
	for _, large := range largeValues {
		lists = append(lists, [3]string{large, large, large})
		for place := 0; place < min(arity, 3) && arity > 1; place++ {
			for _, small := range smallValues {
				list := [3]string{small, small, small}
				list[place] = large
				lists = append(lists, list)
			}
		}
	}
	return lists
}

// TestEveryLispFunction takes the names from the running Lisp, so a new one is tried unasked.
func TestEveryLispFunction(t *testing.T) {
	parent := prepared(t, "values.lisp", lispValues)
	var names []string
	listed, err := parent.Call(t.Context(), "names")
	suite.Check(t, err)
	if suite.Check(t, ffi.Decode(listed, &names)); len(names) < 400 {
		t.Fatalf("only %d names", len(names))
	}
	for _, name := range names {
		if name == "SLEEP" {
			continue // a large argument makes it wait long, and not work
		}
		t.Run(name, func(t *testing.T) {
			arity, err := parent.Call(t.Context(), "arity", ffi.Symbol(name))
			suite.Check(t, err)
			s := newSampler(t, parent)
			for _, args := range argumentsFor(int(arity.(int64))) {
				if arity.(int64) > 0 && args != [3]string{args[0], args[0], args[0]} && s.skips() {
					continue
				}
				s.sample(fmt.Sprintf("%q", args), func(ctx context.Context, m *wasmhost.Machine) error {
					_, err := m.Call(ctx, "try", ffi.Symbol(name), args[0], args[1], args[2])
					return err
				})
			}
		})
	}
}
