// Package frames holds compiled and interpreted Lisp to models of the papers, on
// random programs, and measures what frames and contexts cost.
package frames

import (
	"flag"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

var seeds = flag.Uint64("seeds", 30, "how many random programs to try; a quarter as many use contexts")

// A way is a way to run Lisp.
type way struct {
	name      string
	interpret bool
	options   []wasmhost.Option
	share     uint64 // it takes one program in so many
}

var ways = []way{
	{name: "interpreted", interpret: true, share: 1},
	{name: "compiled", options: []wasmhost.Option{tuning.Eager}, share: 1},
	{name: "handed over", options: []wasmhost.Option{tuning.EagerLoops}, share: 2},
	{name: "compiled under stress", options: []wasmhost.Option{tuning.Eager, tuning.Stress(40, 1)}, share: 6},
}

func agree(t *testing.T, seeds uint64, prefix string, generate func(seed uint64) (text, output string)) {
	const enoughFuel = 50_000_000
	var fuelBySeed sync.Map // as the first way to run it found
	for _, w := range ways {
		t.Run(w.name, func(t *testing.T) {
			t.Parallel()
			engine := suite.Engine(t, w.options...)
			for seed := uint64(0); seed < seeds; seed += w.share {
				text, want := generate(seed)
				var got strings.Builder
				m := suite.Start(t, engine, suite.Compile(t, "random.lisp", prefix+text), wasmhost.Config{Stdout: &got, Interpret: w.interpret, Limits: wasmhost.Limits{Fuel: enoughFuel}})
				if err := m.Run(t.Context()); err != nil || got.String() != want {
					t.Fatalf("seed %d: %v\n%s\nprinted %v\nthe model %v", seed, err, prefix+text, strings.Fields(got.String()), strings.Fields(want))
				}
				if fuel, _ := fuelBySeed.LoadOrStore(seed, m.Stats().Fuel); fuel != m.Stats().Fuel {
					t.Fatalf("seed %d uses %d fuel, but %d in another way\n%s", seed, m.Stats().Fuel, fuel, prefix+text)
				}
				m.Close(t.Context())
			}
		})
	}
}

func TestPrimitivesAgreeWithTheModel(t *testing.T) { agree(t, *seeds, preamble, program) }

func TestContextsAgreeWithTheModel(t *testing.T) { agree(t, *seeds/4, "", contextProgram) }

func TestRegimesAgreeWithTheModel(t *testing.T) { agree(t, *seeds, regimesPreamble, regimesProgram) }
