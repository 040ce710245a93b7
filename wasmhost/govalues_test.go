package wasmhost_test

import (
	"encoding/json"
	"log/slog"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"testing"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

type (
	Key   struct{ ID int }
	Other struct{ ID, Rank int }
	Deep  struct{ Other }
)

var noon = time.Date(2026, 3, 1, 12, 0, 0, 5, time.UTC)

const noonText = "2026-03-01T12:00:00.000000005Z"

func TestGoValuesReachLispWhole(t *testing.T) {
	m := prepare(t, "same.lisp", "(DE SAME (X) X)", wasmhost.Config{})
	for _, c := range []struct{ from, want any }{
		{noon, noonText},
		{struct{ At *time.Time }{&noon}, record{"AT": noonText}},
		{struct{ time.Time }{noon}, noonText},
		{struct {
			time.Time
			Name string
		}{noon, "x"}, record{"TIME": noonText, "NAME": "x"}},
		{map[netip.Addr]net.IP{netip.MustParseAddr("::1"): net.IPv4(10, 0, 0, 1)}, record{"::1": "10.0.0.1"}},
		{big.NewRat(1, 3), "1/3"},
		{list{slog.LevelWarn, time.Second, big.NewInt(3), []byte{1}}, list{int64(4), int64(1e9), int64(3), list{int64(1)}}},
		{list{json.Number("40"), json.Number("-1.5e0"), json.Number("18446744073709551616")}, list{int64(40), -1.5, new(big.Int).Lsh(big.NewInt(1), 64)}},
		{json.RawMessage(`{"a": [1, false, null], "b": "x"}`), record{"a": list{int64(1), false, nil}, "b": "x"}},
		{struct {
			*Key
			Label string
		}{&Key{7}, "x"}, record{"ID": int64(7), "LABEL": "x"}},
		{struct {
			*Key
			Label string
		}{nil, "x"}, record{"LABEL": "x"}},
		{struct {
			Deep
			Key
		}{Deep{Other{1, 2}}, Key{3}}, record{"ID": int64(3), "RANK": int64(2)}},
		{struct {
			Other
			Key
		}{Other{1, 2}, Key{3}}, record{"RANK": int64(2)}},
		{struct {
			N, Zero int `telos:",omitempty"`
			M       int `telos:"count,omitempty"`
		}{1, 0, 2}, record{"N": int64(1), "COUNT": int64(2)}},
	} {
		wantCall(t, m, c.want, "same", c.from)
	}
	wantCallError(t, m, "is not a number", "same", json.Number("forty"))
	wantCallError(t, m, "is not JSON", "same", json.RawMessage("{"))
	wantCallError(t, m, "field At: Time.MarshalText", "same", struct{ At time.Time }{noon.AddDate(9000, 0, 0)})
	wantCallError(t, m, "both NAME", "same", struct{ Name, NaMe string }{})
}

func TestGoValuesReachTelosWhole(t *testing.T) {
	type event struct {
		*Key
		At    time.Time
		Level slog.Level
		Cost  json.Number
		Tags  []string
	}
	m := prepare(t, "events.tel", `program p;
		type event = record id: integer; at, level: String; cost: real; tags: Array Of String end;
		  pair = record a_b, ab: integer; next: ^integer end;
		function echo(e: event): event; external;
		function viaGo(e: event): event; begin viaGo := echo(e) end;
		function same(p: pair): pair; begin same := p end;
		begin end.`, wasmhost.Config{Funcs: ffi.Funcs{"echo": func(e event) event { return e }}})
	sent := event{&Key{7}, noon, slog.LevelWarn, "2.5", []string{"a ", ""}}
	v, err := m.Call(t.Context(), "viaGo", sent)
	check(t, err)
	var back event
	if check(t, ffi.Decode(v, &back)); !reflect.DeepEqual(back, sent) {
		t.Errorf("got %+v", back)
	}
	want := record{"a_b": int64(1), "ab": int64(2), "next": nil}
	wantCall(t, m, want, "same", want)
	wantCall(t, m, want, "same", json.RawMessage(`{"AB": 2, "A_B": 1}`))
	wantCall(t, m, want, "same", struct {
		First  int `telos:"a_b,omitempty"`
		Ab     int
		Next   *int
		Unused chan time.Time
	}{First: 1, Ab: 2})
	wantCallError(t, m, "no value for the field a_b", "same", record{"ab": 2, "next": nil})
	wantCallError(t, m, "could be the field a_b or ab", "same", record{"a-b": 2, "next": nil})
	wantCallError(t, m, "given twice", "same", record{"a_b": 1, "AB": 2, "Ab": 3, "next": nil})
	wantCallError(t, m, "no value for the field id", "viaGo", event{})
}

func TestSharingIsBoundedBothWays(t *testing.T) {
	m := prepare(t, "dag.lisp", `
		(DE DAG (N) (LET ((X (LIST 1))) (RPTQ N (SETQ X (CONS X X))) X))
		(DE PASS (N) (NLSETQ (TAKE (DAG N))))`, wasmhost.Config{Limits: wasmhost.Limits{Memory: 32 << 20}, Funcs: ffi.Funcs{"take": func(any) {}}})
	wantIs(t, second(m.Call(t.Context(), "dag", 20)), wasmhost.ErrMemory)
	wantIs(t, second(m.Call(t.Context(), "pass", 20)), wasmhost.ErrMemory)
	var shared any = string(make([]byte, 1<<20))
	for range 60 {
		shared = list{shared, shared}
	}
	wantIs(t, second(m.Call(t.Context(), "pass", shared)), wasmhost.ErrMemory)
	wantCall(t, m, list{nil}, "pass", 3)
}
