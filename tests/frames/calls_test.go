package frames

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

// Control state across calls from Go, and calls back from a Go function.
func TestControlStateAcrossCalls(t *testing.T) {
	const text = `(SETQ MODE 1)
(DE FIRST-CHOICE () (SELECT '(1 2 3)))
(DE NEXT-CHOICE () (FAIL))
(DE BROKEN () (SELECT '(10 20)) (INCONTEXT (NEWCONTEXT) (SETQ MODE 9) (ERROR 'BROKEN)))
(DE MODE () MODE)
(DE MOVE () (LET ((C (NEWCONTEXT))) (ESWITCH '(SETQ MODE 7) 1 1 C C)))
(DE THROWS () (THROW 'K 0))
(DE CALLS-BACK (NAME) (ALL-VALUES (CATCH 'K (INCONTEXT (NEWCONTEXT) (SETQ MODE (SELECT '(2 3))) (LIST (BACK NAME) MODE)))))
(DE FORGETS () (PROCESS '(ERROR 'FORGOTTEN)) (YIELD) 0)
(DE JOINS () (JOIN (PROCESS '(BACK "broken"))))`
	var m *wasmhost.Machine
	back := func(ctx context.Context, name string) any {
		v, err := m.Call(ctx, name)
		if err != nil {
			return "failed"
		}
		return v
	}
	m = suite.Start(t, suite.Engine(t), suite.Compile(t, "calls.lisp", text), wasmhost.Config{Funcs: ffi.Funcs{"back": back}})
	suite.Check(t, m.Run(t.Context()))
	for _, c := range []struct {
		name string
		args []any
		want string
	}{
		{"first-choice", nil, "1"},
		{"next-choice", nil, "2"},
		{"broken", nil, "BROKEN"},
		{"mode", nil, "1"},
		{"calls-back", []any{"mode"}, "[[2 2] [3 3]]"},
		{"calls-back", []any{"move"}, "[[7 2] [7 3]]"},
		{"calls-back", []any{"next-choice"}, "[[failed 2] [failed 3]]"},
		{"calls-back", []any{"throws"}, "[[failed 2] [failed 3]]"},
		{"calls-back", []any{"broken"}, "[[failed 2] [failed 3]]"},
		{"forgets", nil, "FORGOTTEN"},
		{"joins", nil, "failed"},
		{"next-choice", nil, "3"},
		{"next-choice", nil, "FAIL has no FAILSET or SELECT left to go back to"},
	} {
		v, err := m.Call(t.Context(), c.name, c.args...)
		if got := fmt.Sprint(v); err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), ": "+c.want) {
			t.Errorf("%s%v gave %v, %v; want %s", c.name, c.args, v, err, c.want)
		}
	}
}
