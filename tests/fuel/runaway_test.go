package fuel

import (
	"context"
	"errors"
	"path/filepath"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

// TestRunaways lets each program that only fuel can stop get under way, and measures what follows.
func TestRunaways(t *testing.T) {
	const measured = 50_000
	e := engine(t)
	for _, r := range suite.Runaways(t) {
		if r.Limit != "fuel" {
			continue
		}
		t.Run(r.Name, func(t *testing.T) {
			config := wasmhost.Config{Limits: wasmhost.Limits{Fuel: r.Fuel, Memory: suite.RunawayMemory}}
			m := suite.Start(t, e, suite.Compile(t, filepath.Base(r.File), r.Text), config)
			defer m.Close(t.Context())
			first := measure(t, m, m.Run)
			if !errors.Is(first.err, wasmhost.ErrFuel) {
				t.Fatalf("after %v it ends with %v", first, first.err)
			}
			c := least(func() cost {
				suite.Check(t, m.SetLimits(wasmhost.Limits{Fuel: measured}))
				return measure(t, m, func(ctx context.Context) error {
					_, err := m.Resume(ctx)
					return err
				})
			})
			if t.Log(c); !errors.Is(c.err, wasmhost.ErrFuel) || c.excess() > *margin {
				t.Errorf("it takes too long, or ends with %v", c.err)
			}
		})
	}
}

// TestTurningSlow has the host learn that fuel goes fast, just before it goes as slowly as it can.
func TestTurningSlow(t *testing.T) {
	m := prepared(t, "turn.tel", `program turn(output);
procedure work; var n: integer;
begin
  n := 0;
  while n < 5000000 do n := n + 1;
  for n := 1 to 6000 do write(1.2345e-305)
end;
begin end.`)
	c := least(func() cost {
		return measure(t, m, func(ctx context.Context) error {
			_, err := m.Call(ctx, "work")
			return err
		})
	})
	if t.Log(c); c.err != nil || c.excess() > *margin {
		t.Errorf("it takes too long, or ends with %v", c.err)
	}
}
