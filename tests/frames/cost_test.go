package frames

import (
	"fmt"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

// In each program (PREPARE size) sets up, and (RUN n) does n operations.
const (
	// REPEAT runs with both its links at the bottom of a deep recursion.
	atDepth = `(DE PREPARE (N) (SETQ DEEP (LET ((FAR 1)) (DESCEND N))) NIL)
(DE DESCEND (N) (IF (= N 0) (ENVIRON 1) (DESCEND (- N 1))))
(DE RUN (N) (ENVAPPLY 'REPEAT (LIST N (ENVIRON 1)) DEEP DEEP) NIL)
(DE REPEAT (N BACK) (FOR I FROM 1 TO N DO (OPERATION)) (RETFROM NIL BACK))
`
	environ = atDepth + `(DE OPERATION () (ENVIRON 1))`
	// A switch drops every cache, so each lookup searches.
	lookup = atDepth + `(DE OPERATION () (ENVEVAL 0) FAR)`

	coroutines = `(DE COUNT-UP (N) (DO (PRODUCE (SETQ N (+ N 1)))))
(DE PREPARE (N) (SETQ CREW (ARRAY N)) (FOR I FROM 1 TO N DO (GENERATE (SETA CREW I (GENERATOR (COUNT-UP I))))))
(DE RUN (N) (FOR I FROM 1 TO N DO (GENERATE (ELT CREW (+ 1 (REMAINDER I (ARRAYSIZE CREW)))))))`

	// An early context stays alive, and differs from every later one.
	contexts = `(DE PREPARE (N) (SETQ G 0) (SETQ EARLY (NEWCONTEXT)) (RUN N))
(DE RUN (N) (FOR I FROM 1 TO N DO (SETQ G I) (INCONTEXT (NEWCONTEXT) (SETQ G 0))))`
)

func prepare(t testing.TB, engine *wasmhost.Engine, text string, size int, memory int64) *wasmhost.Machine {
	m := suite.Start(t, engine, suite.Compile(t, "cost.lisp", text), wasmhost.Config{Limits: wasmhost.Limits{Memory: memory}})
	suite.Check(t, m.Run(t.Context()))
	call(t, m, "prepare", size)
	return m
}

func call(t testing.TB, m *wasmhost.Machine, name string, arguments ...any) any {
	v, err := m.Call(t.Context(), name, arguments...)
	suite.Check(t, err)
	return v
}

func BenchmarkFlatCost(b *testing.B) {
	engine := suite.Engine(b)
	for _, c := range []struct {
		name, text string
		size       int
	}{{"environ", environ, 100_000}, {"lookup", lookup, 100_000}, {"coroutines", coroutines, 100_000}, {"contexts", contexts, 1_000_000}} {
		for _, size := range []int{c.size / 1000, c.size, 10 * c.size} {
			var m *wasmhost.Machine
			b.Run(fmt.Sprint(c.name, "/", size), func(b *testing.B) {
				if m == nil {
					m = prepare(b, engine, c.text, size, 0)
					call(b, m, "run", 1000)
					b.ResetTimer()
				}
				call(b, m, "run", b.N)
			})
			if m != nil {
				m.Close(b.Context())
			}
		}
	}
}

// The limit on memory is the measure: each program fails if it keeps more.
func TestWhatIsKept(t *testing.T) {
	const base = 2 << 20
	const closures = `(DE COUNTER (N) (LET ((BIG (ARRAY 12500000))) (CLOSURE (LAMBDA () (SETQ N (+ N 1))))))
(DE PREPARE (N) (SETQ COUNTERS (FOR I FROM 1 TO N COLLECT (COUNTER I))) NIL)
(DE RUN (N) (MAPC COUNTERS 'FUNCALL))`
	engine := suite.Engine(t, tuning.Eager) // or it would depend on how many generators start before their code is compiled
	for _, c := range []struct {
		name, text string
		size       int
		memory     int64
	}{
		{"coroutines take under 500 bytes each", coroutines, 100_000, base + 100_000*500},
		{"dropped contexts take nothing", contexts, 1_000_000, 4 * base},
		{"a closure lets go of a 100 MB neighbour", closures, 4, 120 << 20},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := prepare(t, engine, c.text, c.size, c.memory)
			defer m.Close(t.Context())
			call(t, m, "run", 1000)
			if strings.Contains(c.text, "EARLY") && call(t, m, "eval", []any{ffi.Symbol("INCONTEXT"), ffi.Symbol("EARLY"), ffi.Symbol("G")}) != int64(0) {
				t.Error("the early context has lost its value")
			}
		})
	}
}
