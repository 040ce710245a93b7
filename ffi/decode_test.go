package ffi_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"net"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/telos/telos/ffi"
)

func ExampleDecode() {
	var order struct {
		UnitPrice float64
		Count     uint8 `telos:"quantity"`
		Tags      []string
	}
	value := map[string]any{"UNIT-PRICE": 2.5, "QUANTITY": int64(3), "TAGS": []any{ffi.Symbol("NEW")}}
	fmt.Println(ffi.Decode(value, &order), order)
	fmt.Println(ffi.Decode(map[string]any{"quantity": int64(300)}, &order))
	// Output:
	// <nil> {2.5 3 [NEW]}
	// field quantity: 300 does not fit Go's uint8
}

type base struct{ ID int }

type node struct {
	base
	Next *node
}

type (
	Key   struct{ ID int }
	Other struct{ ID int }
	keyed struct {
		*Key
		Label string
	}
	quote struct {
		Eligible   bool
		TotalCents int `telos:"total_cents,omitempty"`
	}
	twins struct {
		Joined int `telos:"ab"`
		Parted int `telos:"a_b"`
	}
	stamped struct {
		time.Time
		Name string
	}
)

func TestDecode(t *testing.T) {
	day := time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	huge := new(big.Int).Lsh(big.NewInt(1), 70)
	for _, c := range []struct{ from, want any }{
		{nil, false},
		{nil, []int(nil)},
		{int64(-128), int8(-128)},
		{new(big.Int).SetUint64(math.MaxUint64), uint64(math.MaxUint64)},
		{int64(1 << 53), float64(1 << 53)},
		{int64(5), big.NewInt(5)},
		{huge, huge},
		{4.0, 4},
		{0.5, float32(0.5)},
		{"ab", []byte("ab")},
		{"a", byte('a')},
		{[]any{int64(1), int64(2)}, [2]int{1, 2}},
		{map[string]any{"7": "x"}, map[int]string{7: "x"}},
		{[]any{ffi.Symbol("ID"), int64(1)}, base{1}},
		{map[string]any{"id": int64(7), "label": "x"}, keyed{&Key{7}, "x"}},
		{map[string]any{"key": map[string]any{"id": int64(7)}}, keyed{Key: &Key{7}}},
		{map[string]any{"label": "x"}, keyed{Label: "x"}},
		{[]any{ffi.Symbol(":ELIGIBLE"), true, ffi.Symbol(":TOTAL-CENTS"), int64(12)}, quote{true, 12}},
		{map[string]any{"A_B": int64(1), "AB": int64(2)}, twins{2, 1}},
		{map[string]any{"a_b": int64(1)}, twins{0, 1}},
		{"2026-03-01T00:00:00Z", day},
		{map[string]any{"TIME": "2026-03-01T00:00:00Z", "NAME": "x"}, stamped{day, "x"}},
		{"10.0.0.1", net.IPv4(10, 0, 0, 1)},
		{[]any{int64(40), 0.5}, []json.Number{"40", "0.5"}},
		{map[string]any{"a": []any{true, ffi.Symbol("B")}}, json.RawMessage(`{"a":[true,"B"]}`)},
		{`{"a": 1}`, json.RawMessage(`{"a": 1}`)},
		{map[string]any{"id": int64(1), "other": 0, "next": map[string]any{"Id": int64(2), "next": nil}}, node{base{1}, &node{base{2}, nil}}},
	} {
		target := reflect.New(reflect.TypeOf(c.want))
		if err := ffi.Decode(c.from, target.Interface()); err != nil || !reflect.DeepEqual(target.Elem().Interface(), c.want) {
			t.Errorf("%v as %T: got %v, %v", c.from, c.want, target.Elem(), err)
		}
	}
}

func TestDecodeNeverRounds(t *testing.T) {
	cycle := map[string]any{}
	cycle["next"] = cycle
	for i, c := range []struct {
		from, target any
		says         string
	}{
		{int64(128), new(int8), "128 does not fit Go's int8"},
		{int64(-1), new(uint), "-1 does not fit"},
		{int64(1<<53 + 1), new(float64), "does not fit"},
		{1.5, new(int), "1.5 does not fit"},
		{1e19, new(int64), "does not fit"},
		{math.NaN(), new(int), "does not fit"},
		{0.1, new(float32), "does not fit"},
		{nil, new(int), "nil does not fit"},
		{[]any{"a"}, new([]int), `element 1: the string "a" does not fit`},
		{[]any{int64(1)}, new([2]int), "a list of 1 does not fit"},
		{ffi.Dotted{int64(1), int64(2)}, new([]any), "a dotted list does not fit"},
		{[]any{int64(1), int64(2)}, new(ffi.Dotted), "a list of 2 does not fit"},
		{[]any{ffi.Symbol("GOLD"), ffi.Symbol("SILVER")}, new(quote), "names none of its fields"},
		{[]any{ffi.Symbol("ID"), int64(1), ffi.Symbol("ID"), int64(2)}, new(Key), "given twice"},
		{map[string]any{"id": int64(1), "Id": int64(2)}, new(Key), "given twice"},
		{map[string]any{"A-B": int64(1)}, new(twins), "could be the field ab or a_b"},
		{map[string]any{"id": int64(1)}, new(struct {
			Key
			Other
		}), "ambiguous"},
		{map[string]any{"id": int64(1)}, new(struct{ *base }), "not exported"},
		{map[string]any{"1": true, "01": true}, new(map[int]bool), "another key"},
		{map[string]any{"year": int64(1)}, new(time.Time), "a record does not fit"},
		{"soon", new(time.Time), "cannot parse"},
		{"2026-03-01T00:00:00Z", new(stamped), "does not fit"},
		{cycle, new(node), "cyclic"},
		{int64(1), 0, "needs a pointer"},
	} {
		if err := ffi.Decode(c.from, c.target); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("case %d: got %v, want %q", i, err, c.says)
		}
	}
}
