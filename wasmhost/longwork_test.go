//go:build !js

package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

const longWork = `program long;
type row = record n, group: Integer Index end;
var c, d: ContextRef; i: Integer;
procedure fill; begin for i := 1 to 30000 do Store(row[! i, i mod 7 !]) end;
procedure branch;
begin
  c := CreateContext(CurrentContext); d := CreateContext(c);
  Incontext d do begin fill; Change(Find(row[? 5 ?])->.group, 9) end
end;
procedure spread; begin c := CreateContext(CurrentContext); for i := 1 to 50000 do d := CreateContext(c) end;
function count: Integer; var p: DB->row; n: Integer; begin n := 0; ForStep FindEach(row[? ?], p) do n := n + 1; count := n end;
function doRelease: Integer; begin Release(c); doRelease := 1 end;
function doFinalize: Integer; begin Finalize(CurrentContext, d); doFinalize := 2 end;
function doCommit: Integer; begin Commit; doCommit := 3 end;
function doNothing: Integer; begin doNothing := 4 end;
function doFind: Integer; begin doFind := Find(row[? 29999 ?])->.group end;
begin end.`

// Each call does one long operation and little else, so each time that it pauses it does so in that operation.
func TestLongOperationsPause(t *testing.T) {
	program := compile(t, "long.tel", longWork)
	type row struct{ N, Group int }
	loose := make([]row, 30000)
	for i := range loose {
		loose[i] = row{i + 1, (i + 1) % 7}
	}
	for _, c := range []struct {
		setUp, call string
		result      int64
		count       int64
	}{
		{"branch", "doRelease", 1, 0}, {"spread", "doRelease", 1, 0}, {"branch", "doFinalize", 2, 30000},
		{"", "doCommit", 3, 30000}, {"", "doNothing", 4, 30000}, {"", "doFind", 29999 % 7, 30000},
	} {
		t.Run(c.setUp+"-"+c.call, func(t *testing.T) {
			t.Parallel()
			var fuel []int64
			for _, way := range []string{"straight", "resumed", "restored", "aborted"} {
				config := wasmhost.Config{}
				if c.call == "doCommit" || c.call == "doNothing" {
					config.Database = t.TempDir() + "/long.db"
				}
				m := owned(t)(sharedEngine().Start(t.Context(), program, config))
				if c.setUp == "" {
					check(t, second(m.Store("row", loose)))
				} else {
					wantCall(t, m, nil, c.setUp)
				}
				ctx, pauses := t.Context(), 0
				if way != "straight" {
					ctx = &impatient{ctx, 3}
				}
				got, err := m.Call(ctx, c.call)
				for ; errors.Is(err, context.Canceled) && way != "aborted"; pauses++ {
					if way == "restored" && pauses == 0 {
						var saved bytes.Buffer
						check(t, errors.Join(m.Snapshot(&saved), m.Close(t.Context())))
						m = owned(t)(sharedEngine().Restore(t.Context(), &saved, config))
					}
					got, err = m.Resume(&impatient{t.Context(), 3})
				}
				if way == "aborted" {
					wantIs(t, err, context.Canceled)
					m.Abort()
				} else if fuel = append(fuel, m.Stats().Fuel); err != nil || got != c.result || way == "resumed" && pauses < 2 || fuel[0] != m.Stats().Fuel {
					t.Errorf("%s: it gives %v, %v, after %d pauses; the fuel is %v", way, got, err, pauses, fuel)
				}
				if n, err := m.Call(t.Context(), "count"); err != nil || n != c.count && (way != "aborted" || n != int64(0)) {
					t.Errorf("%s: there are %v objects, %v", way, n, err)
				}
				if check(t, m.Close(t.Context())); config.Database != "" {
					wantCall(t, owned(t)(sharedEngine().Start(t.Context(), program, config)), c.count, "count")
				}
			}
		})
	}
}

func TestRecordsPausesAndCountsItsAnswer(t *testing.T) {
	f := newDatabaseFile(t)
	f.prints("", `type row = record n: Integer end; wide = record all: array [1..20] of set of 0..65535 end; var i: Integer; w: wide;
		begin for i := 1 to 20000 do Store(row[! i !]); for i := 1 to 20 do w.all[i] := [0..65535]; Store(w) end.`)
	config := f.config()
	config.Limits.Memory = 8 << 20
	m := prepare(t, "p.lisp", `(DE NONE () (RECORDS 'ROW 'N NIL)) (DE WIDE () (RECORDS 'WIDE) T)`, config)
	before := m.Stats().Fuel
	wantCall(t, m, nil, "NONE")
	want := m.Stats().Fuel - before
	_, err := m.Call(&impatient{t.Context(), 3}, "NONE")
	wantIs(t, err, context.Canceled)
	for _, copied := range []*wasmhost.Machine{owned(t)(m.Fork(t.Context())), m} {
		if got, err := copied.Resume(t.Context()); err != nil || !reflect.DeepEqual(got, nil) || copied.Stats().Fuel-before != 2*want {
			t.Errorf("it gives %v, %v, for %d fuel and not %d", got, err, copied.Stats().Fuel-before-want, want)
		}
	}
	wantIs(t, second(m.Call(t.Context(), "WIDE")), wasmhost.ErrMemory)
	wantIs(t, second(m.Objects("wide", new([]any))), wasmhost.ErrMemory)
	wantCall(t, m, nil, "NONE")
	check(t, m.Close(t.Context()))
	_, err = sharedEngine().Start(&impatient{t.Context(), 8}, compile(t, "p.tel", "program p; begin end."), config)
	if wantIs(t, err, context.Canceled); strings.Count(f.json(), `"id"`) != 20001 {
		t.Error("the file has changed")
	}
}
