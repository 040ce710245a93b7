package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/wasmhost"
)

// Each of these keeps a list of numbers. Their total is its sum, and 1 for each mark in the database.
var keepers = map[string]string{
	"keeper.lisp": `
(setq kept nil)
(de keep (n x) (rptq n (setq kept (cons x kept))) nil)
(de drop () (setq kept nil))
(de total () (+ (for x in kept sum x) (length (findall '(mark ?)))))
(de paint (x) (for l on kept do (rplaca l x)))
(de mark (x) (assert (list 'mark x)) nil)
(de litter (n) (rptq n (list 1 2 3 4 5 6 7 8)) nil)
(de crash (x) (paint x) (mark x) (quotient 1 0))
(de spin (x) (paint x) (mark x) (while t do nil))
(de hoard (x) (paint x) (mark x) (while t do (setq kept (cons x kept))))`,
	"keeper.tel": `program keeper;
type link = ^cell; cell = record next: link; x: Int64 end;
  note = record x: Int64 end; noted = db-> note;
var kept: link;
procedure keep(n: integer; x: Int64); var i: integer; c: link;
begin for i := 1 to n do begin new(c); c^.x := x; c^.next := kept; kept := c end end;
procedure drop; begin kept := nil end;
function total: Int64; var c: link; s: Int64; p: noted;
begin
  s := 0; c := kept; while c <> nil do begin s := s + c^.x; c := c^.next end;
  ForStep FindEach(note[? ?], p) do s := s + 1;
  total := s
end;
procedure paint(x: Int64); var c: link; begin c := kept; while c <> nil do begin c^.x := x; c := c^.next end end;
procedure mark(x: Int64); begin Store(note[! x !]) end;
procedure litter(n: integer); var i: integer; c: link; begin for i := 1 to 8 * n do new(c) end;
procedure crash(x: Int64); begin paint(x); mark(x); x := 1 div (x - x) end;
procedure spin(x: Int64); begin paint(x); mark(x); while true do end;
procedure hoard(x: Int64); begin paint(x); mark(x); while true do keep(1, x) end;
begin end.`,
}

func eachKeeper(t *testing.T, test func(t *testing.T, name, text string)) {
	for name, text := range keepers {
		t.Run(name, func(t *testing.T) { test(t, name, text) })
	}
}

// request serves one request at random in a fork, whose parent keeps so many ones.
// It returns what the fork saw before the request, and the fuel that seeing took.
func request(ctx context.Context, parent *wasmhost.Machine, r *rand.Rand) (total any, fuel int64, err error) {
	var out bytes.Buffer
	m, err := parent.ForkWith(ctx, wasmhost.Config{Stdout: &out, Limits: wasmhost.Limits{Memory: 1 << 20}})
	if err != nil {
		return nil, 0, err
	}
	defer m.Close(ctx)
	before := m.Stats().Fuel
	if total, err = m.Call(ctx, "total"); err != nil {
		return nil, 0, err
	}
	fuel = m.Stats().Fuel - before
	x := 2 + r.Int64N(1<<40)
	expect := func(want error, name string, args ...any) {
		_, got := m.Call(ctx, name, args...)
		if _, failed := errors.AsType[*wasmhost.RunError](got); !errors.Is(got, want) && (!failed || name != "crash") {
			err = fmt.Errorf("%s gives %w", name, got)
		}
	}
	switch r.IntN(8) {
	case 0:
		expect(nil, "keep", r.IntN(20_000), x)
	case 1:
		expect(nil, "paint", x)
	case 2:
		expect(nil, "mark", x)
	case 3:
		expect(nil, "drop")
		expect(nil, "litter", r.IntN(20_000))
	case 4:
		expect(nil, "crash", x)
	case 5:
		err = m.SetLimits(wasmhost.Limits{Fuel: 200_000})
		expect(wasmhost.ErrFuel, "spin", x)
	case 6:
		expect(wasmhost.ErrMemory, "hoard", x)
	}
	return total, fuel, err
}

func TestConcurrentRequestsNeverSeeEachOther(t *testing.T) {
	eachKeeper(t, func(t *testing.T, name, text string) {
		// The larger parent is made a template, and the smaller is not.
		sizes := []int64{300, 30_000}
		var parents []*wasmhost.Machine
		var fuels []int64
		for _, size := range sizes {
			m := prepare(t, name, text, wasmhost.Config{})
			wantCall(t, m, nil, "keep", size, 1)
			_, fuel, err := request(t.Context(), m, rand.New(rand.NewPCG(0, 0)))
			check(t, err)
			parents, fuels = append(parents, m), append(fuels, fuel)
		}
		var group sync.WaitGroup
		for seed := range uint64(4) {
			group.Go(func() {
				r := rand.New(rand.NewPCG(seed, 1))
				for turn := range 50 {
					i := r.IntN(len(parents))
					if total, fuel, err := request(t.Context(), parents[i], r); total != sizes[i] || fuel != fuels[i] || err != nil {
						t.Errorf("seed %d, turn %d: %v for %d fuel, %v; want %d for %d", seed, turn, total, fuel, err, sizes[i], fuels[i])
						return
					}
				}
			})
		}
		group.Wait()
	})
}

func TestAForkIsLimitedByWhatItAdds(t *testing.T) {
	eachKeeper(t, func(t *testing.T, name, text string) {
		const cells = 1 << 20
		parent := prepare(t, name, text, wasmhost.Config{})
		wantCall(t, parent, nil, "keep", cells, 1)
		m := owned(t)(parent.ForkWith(t.Context(), wasmhost.Config{Limits: wasmhost.Limits{Memory: 1 << 20}}))
		collections := m.Stats().FullCollections
		wantCall(t, m, int64(cells), "total")
		wantCall(t, m, nil, "litter", 100_000)
		wantCall(t, m, nil, "keep", 20_000, 1)
		if m.Stats().FullCollections != collections {
			t.Error("the fork has collected its parent's objects")
		}
		grandchild := owned(t)(m.Fork(t.Context()))
		for _, m := range []*wasmhost.Machine{m, grandchild} {
			wantCall(t, m, int64(cells+20_000), "total")
			wantIs(t, second(m.Call(t.Context(), "keep", 60_000, 1)), wasmhost.ErrMemory)
		}
		wantCall(t, parent, int64(cells), "total")
	})
}

func TestGarbageFromBeforeAForkIsCollected(t *testing.T) {
	eachKeeper(t, func(t *testing.T, name, text string) {
		m := prepare(t, name, text, wasmhost.Config{Limits: wasmhost.Limits{Memory: 8 << 20}})
		for range 4 {
			wantCall(t, m, nil, "drop")
			wantCall(t, m, nil, "keep", 250_000, 1)
			m = owned(t)(m.Fork(t.Context()))
		}
		// A line of forks, each with a limit on what it adds, keeps none of its garbage either.
		for range 60 {
			next, err := m.ForkWith(t.Context(), wasmhost.Config{Limits: wasmhost.Limits{Memory: 2 << 20}})
			check(t, errors.Join(err, m.Close(t.Context())))
			m = next
			wantCall(t, m, nil, "drop")
			wantCall(t, m, nil, "keep", 50_000, 1)
		}
		defer m.Close(t.Context())
		if held := m.Stats().Memory; held > 20<<20 {
			t.Errorf("the last holds %d bytes", held)
		}
	})
}

func TestFrozenObjectsUnderStress(t *testing.T) {
	engine := must(wasmhost.NewEngine(t.Context(), tuning.Stress(40, 1)))
	defer engine.Close(t.Context())
	eachKeeper(t, func(t *testing.T, name, text string) {
		m := owned(t)(engine.Start(t.Context(), compile(t, name, text), wasmhost.Config{}))
		check(t, m.Run(t.Context()))
		for i := range int64(12) {
			if i%4 == 0 {
				wantCall(t, m, nil, "drop")
			}
			wantCall(t, m, nil, "keep", 100, 1)
			m = owned(t)(m.ForkWith(t.Context(), wasmhost.Config{}))
			wantCall(t, m, nil, "paint", i)
			wantCall(t, m, 100*(i%4+1)*i, "total")
		}
	})
}

func TestSetLimitsCountsFromNow(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		var out bytes.Buffer
		m := prepare(t, name, text, wasmhost.Config{Stdout: &out, Limits: wasmhost.Limits{Memory: 4 << 20, Output: 4}})
		for range 5 {
			check(t, m.SetLimits(wasmhost.Limits{Fuel: 30_000, Output: 4}))
			wantCall(t, m, int64(12502500), "sum", 5000)
			wantCall(t, m, nil, "say", 123)
		}
		wantIs(t, second(m.Call(t.Context(), "say", 4)), wasmhost.ErrOutput)
		wantIs(t, second(m.Call(t.Context(), "sum", 100_000)), wasmhost.ErrFuel)
		check(t, m.SetLimits(wasmhost.Limits{Fuel: math.MaxInt64}))
		if v, err := m.Resume(t.Context()); v != int64(5000050000) || err != nil {
			t.Errorf("resumed, it gives %v, %v", v, err)
		}
		wantIs(t, second(m.Call(t.Context(), "hoard")), wasmhost.ErrMemory)
		if held := m.Stats().Memory; held > 6<<20 {
			t.Errorf("the memory limit was lost: %d bytes", held)
		}
		check(t, m.SetLimits(wasmhost.Limits{Memory: 64 << 20}))
		wantIs(t, second(m.Call(t.Context(), "hoard")), wasmhost.ErrMemory)
		if held := m.Stats().Memory; held < 56<<20 || held > 72<<20 {
			t.Errorf("with 64 MiB more it held %d bytes", held)
		}
		wantSays(t, m.SetLimits(wasmhost.Limits{Fuel: -1}), "negative")
	})
}
