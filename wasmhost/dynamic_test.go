package wasmhost_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

const growing = `Program growing;
Type
  document = Record
    Name: String; Count: Int64; Ratio: Real; Open: Boolean; Note: ->String;
    Sizes: Table(String, Integer); Parts: Array Of document
  End;
  brief = String[4]; link = ->ring; ring = Record next: link End;
Var log: String; seen: Array Of String; totals: Table(Integer, Real); waiting: Heap(Integer);
Function words(s: String): Array Of String; external;
Function tally(t: Table(String, Integer)): Table(Integer, String); external;

Function echo(d: document): document; Begin echo := d End;
Function pair(a: Integer; b: Array Of Integer): Integer; Begin pair := a + Length(b) End;
Function cut(s: brief): ShortString; Begin cut := s + s End;
Function none: Array Of String; Begin none := Nil End;
Function relay(s: String): String;
Var t: Table(String, Integer); w: String;
Begin For w In words(s) Do t[w] := Length(w); relay := ToString(tally(t)) End;
Function loop: link; Var r: link; Begin New(r); r->.next := r; loop := r End;

Procedure note(s: String);
Var i: Integer;
Begin
  For i := 1 To 40 Do log := log + s;
  Append(seen, s); totals[Length(s)] := Table$Get(totals, Length(s), 0) + 0.5; Heap$Push(waiting, -Length(seen))
End;
Function state: String; Begin state := Format('%d %s %s %d', [Length(log), seen, totals, Heap$Top(waiting)]) End;
Begin End.`

func startGrowing(t testing.TB) (*wasmhost.Machine, wasmhost.Config) {
	t.Helper()
	config := wasmhost.Config{Funcs: ffi.Funcs{
		"words": strings.Fields,
		"tally": func(lengths map[string]int) map[int]string {
			byLength := map[int]string{}
			for word, n := range lengths {
				byLength[n] = word
			}
			return byLength
		},
	}}
	return prepare(t, "growing.tel", growing, config), config
}

type document struct {
	Name  string
	Count int64
	Ratio float64
	Open  bool
	Note  *string
	Sizes map[string]int
	Parts []document
}

func randomDocument(r *rand.Rand, depth int) document {
	text := func() string {
		letters := []rune("ab \"\\/\n\x00\x7f<å€\u2028😀")
		s := make([]rune, r.IntN(20))
		for i := range s {
			s[i] = letters[r.IntN(len(letters))]
		}
		return string(s)
	}
	d := document{Name: text(), Count: int64(r.Uint64()) >> r.IntN(64), Open: r.IntN(2) == 0, Sizes: map[string]int{}, Parts: []document{}}
	d.Ratio = []float64{math.Ldexp(r.NormFloat64(), r.IntN(400)-200), float64(r.IntN(1e5)) / 100}[r.IntN(2)]
	if r.IntN(2) == 0 {
		d.Note = new(text())
	}
	for range r.IntN(14) {
		d.Sizes[text()] = int(r.Int32())
	}
	for range r.IntN(depth) {
		d.Parts = append(d.Parts, randomDocument(r, depth-1))
	}
	return d
}

func TestTelosValuesCrossWhole(t *testing.T) {
	m, _ := startGrowing(t)
	for seed := range uint64(60) {
		want := randomDocument(rand.New(rand.NewPCG(seed, 0)), 4)
		var asJSON, asValue document
		check(t, json.Unmarshal(must(m.CallJSON(t.Context(), "echo", must(json.MarshalIndent(want, "", " ")))), &asJSON))
		check(t, ffi.Decode(must(m.Call(t.Context(), "echo", want)), &asValue))
		if !reflect.DeepEqual(asJSON, want) || !reflect.DeepEqual(asValue, want) {
			t.Fatalf("seed %d: %+v came back as %+v in JSON, and as %+v", seed, want, asJSON, asValue)
		}
	}
	wantCall(t, m, []any{}, "none")
	wantCall(t, m, "ab ab ", "cut", "ab ")
	wantCallError(t, m, "at most 4 bytes", "cut", "abcde")
	wantCall(t, m, "[2: 'of', 3: 'tea']", "relay", "tea of")
	wantCallError(t, m, `key "a"`, "echo", map[string]any{
		"name": "", "count": 0, "ratio": 0, "open": true, "note": nil, "parts": nil, "sizes": map[string]any{"a": "b"},
	})
}

func TestTelosRefusesJSONWithItsPath(t *testing.T) {
	m, _ := startGrowing(t)
	refuses := func(says, name string, args ...[]byte) {
		t.Helper()
		wantSays(t, second(m.CallJSON(t.Context(), name, args...)), says)
	}
	refuses("argument 2", "pair", []byte("1"), []byte(`[1, "x"]`))
	refuses(`$[1]: "x" does not fit the type Integer`, "pair", []byte("1"), []byte(`[1, "x"]`))
	refuses("line 2, column 1", "pair", []byte("1"), []byte("[1,\n]"))
	refuses("$.Parts[0].Name: the key is missing", "echo", []byte(`{"parts": [{}]}`))
	refuses("nest more than 10000 deep", "echo", []byte(strings.Repeat(`{"parts":[`, 6000)))
	refuses("cycle", "loop")
	if got := must(m.CallJSON(t.Context(), "none")); string(got) != "[]" {
		t.Errorf("an empty array is %s", got)
	}
}

// FuzzTelosJSON holds what TELOS accepts to what encoding/json does.
func FuzzTelosJSON(f *testing.F) {
	for seed := range uint64(3) {
		f.Add(must(json.Marshal(randomDocument(rand.New(rand.NewPCG(seed, 0)), 2))))
	}
	m, _ := startGrowing(f)
	f.Fuzz(func(t *testing.T, text []byte) {
		out, err := m.CallJSON(t.Context(), "echo", text)
		if err != nil {
			wantSays(t, err, "JSON at ")
			return
		}
		if again := must(m.CallJSON(t.Context(), "echo", out)); !json.Valid(text) || !json.Valid(out) || string(again) != string(out) {
			t.Errorf("%q gave %q, and then %q", text, out, again)
		}
	})
}

func TestGrowingValuesSurviveForksAndSnapshots(t *testing.T) {
	m, config := startGrowing(t)
	wantCall(t, m, nil, "note", "ab")
	for _, other := range []*wasmhost.Machine{owned(t)(m.Fork(t.Context())), restored(t, m, config)} {
		wantCall(t, other, nil, "note", "cd")
		wantCall(t, other, "160 ['ab', 'cd'] [2: 1.0] -2", "state")
	}
	wantCall(t, m, "80 ['ab'] [2: 0.5] -1", "state")
}

const sampleOrder = `{"placedAt": "2026-03-14T18:22:05Z", "couponCode": "SAVE15-SPRING",
 "customer": {"name": "Café ÅRSTA", "email": "Shop@Example.NET", "isVip": false},
 "shipTo": {"country": "SE", "postalCode": "114 55"},
 "items": [{"sku": "BOOK-1", "unitPrice": 12.99, "qty": 3, "giftWrap": false}, {"sku": "WINE-77", "unitPrice": 19.95, "qty": 2, "giftWrap": true}]}`

func TestTelosPricingRule(t *testing.T) {
	m := prepare(t, "rules.tel", string(must(os.ReadFile("../examples/pricing/rules.tel"))), wasmhost.Config{})
	const want = `{"eligible":false,"reasons":["blockedDomain","underAge"],"totalCents":6510,"greeting":"hej café årsta"}`
	if got := must(m.CallJSON(t.Context(), "decide", []byte(sampleOrder))); string(got) != want {
		t.Errorf("the rule gives %s", got)
	}
}
