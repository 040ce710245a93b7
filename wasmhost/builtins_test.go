package wasmhost_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

var trials = flag.Int("trials", 15, "how many sets of awkward arguments each Lisp function gets")

const awkward = `
(datatype thing (part))
(de names () (apropos ""))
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

// Whatever a function of the library is given, it returns, raises an error or meets a limit.
func TestEveryLispFunctionSurvivesAwkwardArguments(t *testing.T) {
	t.Parallel()
	const kinds, fuel = 36, 50_000
	ctx := t.Context()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	program, err := lang.Compile(lang.Source{Name: "awkward.lisp", Text: awkward})
	must(err)
	engine, err := wasmhost.NewEngine(ctx)
	must(err)
	defer engine.Close(ctx)
	config := wasmhost.Config{Interpret: true, Limits: wasmhost.Limits{Memory: 32 << 20}}
	parent, err := engine.Start(ctx, program, config)
	must(err)
	must(parent.Run(ctx))
	names, err := parent.Call(ctx, "names")
	must(err)
	config.Limits.Fuel = fuel
	random := rand.New(rand.NewPCG(3, 4))
	for _, name := range names.([]any) {
		if _, ok := name.(ffi.Symbol); !ok {
			continue
		}
		for range *trials {
			choices := make([]int, 1+random.IntN(2)+random.IntN(3))
			for i := range choices {
				choices[i] = random.IntN(kinds)
			}
			m, err := parent.ForkWith(ctx, config)
			must(err)
			_, err = m.Call(ctx, "try", name, choices)
			if _, failed := errors.AsType[*wasmhost.RunError](err); err != nil && !failed && !errors.Is(err, wasmhost.ErrFuel) && !errors.Is(err, wasmhost.ErrMemory) {
				t.Errorf("%s of %v: %v", name, choices, err)
			}
			must(m.Close(ctx))
		}
	}
}
