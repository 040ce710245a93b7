package wasmhost_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

var trials = flag.Int("trials", 10, "how many sets of edge values each Lisp function gets")

const edgeValues = `
(datatype thing (part))
(de names () (mapcar (apropos "") 'mkstring))
(de ring () (let ((l (list 1 'a))) (nconc l l)))
(de knot () (let ((l (list 1 2))) (rplaca l l)))
(de awkward (i)
  (selectq i
    (0 nil) (1 t) (2 0) (3 1) (4 -1) (5 4611686018427387903) (6 -4611686018427387904) (7 (expt 2 64)) (8 (- (expt 3 1000)))
    (9 2.5) (10 1e-300) (11 (* 1e300 1e300)) (12 (- (* 1e300 1e300) (* 1e300 1e300))) (13 "") (14 "é€") (15 'a) (16 '||)
    (17 (list 1 2 3)) (18 (cons 'a 'b)) (19 (list (list 'a 1) nil)) (20 (ring)) (21 (knot)) (22 (array 2)) (23 (make-array '(2 0)))
    (24 (hasharray 'equal)) (25 (create thing)) (26 (environ 1)) (27 (relstk (environ 1))) (28 (function list))
    (29 (closure (lambda (x) x))) (30 (newcontext)) (31 (semaphore 1)) (32 (list 'lambda (ring))) (33 (environ nil))
    (34 'ring) 2))
(de try (name choices) (apply name (mapcar choices 'awkward)) nil)`

// Given values of every type at their edges, a function returns, raises an error or meets a limit.
func TestEveryBuiltInSurvivesEdgeValues(t *testing.T) {
	const kinds = 36
	parent := prepare(t, "edges.lisp", edgeValues, wasmhost.Config{Interpret: true})
	var names []string
	check(t, ffi.Decode(must(parent.Call(t.Context(), "names")), &names))
	config := wasmhost.Config{Interpret: true, Limits: wasmhost.Limits{Fuel: 50_000, Memory: 32 << 20}}
	random := rand.New(rand.NewPCG(3, 4))
	for _, name := range names {
		for range *trials {
			choices := make([]int, 1+random.IntN(2)+random.IntN(3))
			for i := range choices {
				choices[i] = random.IntN(kinds)
			}
			m := must(parent.ForkWith(t.Context(), config))
			if _, err := m.Call(t.Context(), "try", ffi.Symbol(name), choices); !orderly(err) {
				t.Errorf("%s of %v: %v", name, choices, err)
			}
			check(t, m.Close(t.Context()))
		}
	}
}
