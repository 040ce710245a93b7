package wasmhost_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

const echoLisp = `(de echo (x) x) (de second (x y) y) (de parse (text) (json-parse text))
(de ring () (let ((v (vector))) (vector-push v v)))
(de twins () (let ((a (ring)) (b (ring))) (nlsetq (equal a b)) (car (errorn))))`

func TestLispPricingRule(t *testing.T) {
	m := prepare(t, "rules.lisp", string(must(os.ReadFile("../examples/pricing/rules.lisp"))), wasmhost.Config{})
	order := string(must(os.ReadFile("../examples/pricing/order.json")))
	refused := strings.NewReplacer("ORG", "NET", "412 63", "4126", "1984", "2010", `"SAVE10-MAY"`, "null").Replace(order)
	for order, want := range map[string]string{
		order:   `{"eligible":true,"reasons":[],"totalCents":14645,"greeting":"hej östra bokhörnan"}`,
		refused: `{"eligible":false,"reasons":["blockedDomain","badPostalCode","underAge"],"totalCents":16368,"greeting":"hej östra bokhörnan"}`,
	} {
		if got, err := m.CallJSON(t.Context(), "decide", []byte(order)); err != nil || string(got) != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

// meaning decodes JSON so that equal values are deeply equal, with integers exact.
// It fails for a number that is too large for a float.
func meaning(text []byte) (any, error) {
	var v any
	d := json.NewDecoder(bytes.NewReader(text))
	d.UseNumber()
	if err := d.Decode(&v); err != nil {
		return nil, err
	}
	return exactly(v)
}

func exactly(v any) (_ any, err error) {
	switch v := v.(type) {
	case json.Number:
		if n, ok := new(big.Int).SetString(string(v), 10); ok {
			return json.Number(n.String()), nil
		}
		x, err := v.Float64()
		return math.Float64bits(x), err
	case []any:
		for i := 0; i < len(v) && err == nil; i++ {
			v[i], err = exactly(v[i])
		}
	case map[string]any:
		for key := range v {
			if v[key], err = exactly(v[key]); err != nil {
				break
			}
		}
	}
	return v, err
}

// holdToEncodingJSON checks that text is taken if and only if it is JSON, and comes back meaning the same.
func holdToEncodingJSON(t *testing.T, m *wasmhost.Machine, text []byte) {
	t.Helper()
	got, err := m.CallJSON(context.Background(), "echo", text)
	if !json.Valid(text) || !utf8.Valid(text) {
		if err == nil || !strings.Contains(err.Error(), "bad JSON at line") {
			t.Fatalf("%q gave %q, %v", text, got, err)
		}
		return
	}
	if err != nil && strings.Contains(err.Error(), "too large") && holdsHugeNumber(text) {
		return
	}
	if err != nil || !reflect.DeepEqual(must(meaning(got)), must(meaning(text))) {
		t.Fatalf("%q came back as %q, %v", text, got, err)
	}
}

func holdsHugeNumber(text []byte) bool {
	d := json.NewDecoder(bytes.NewReader(text))
	for {
		if _, err := d.Token(); err != nil {
			return strings.Contains(err.Error(), "cannot unmarshal number")
		}
	}
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomText(r *rand.Rand, longest int, pieces ...string) string {
	var b strings.Builder
	for range r.IntN(longest + 1) {
		b.WriteString(pick(r, pieces...))
	}
	return b.String()
}

func randomJSON(r *rand.Rand, depth int) string {
	space := func() string { return pick(r, "", "", "", " ", "\r\n\t") }
	quoted := func(longest int) string {
		return `"` + randomText(r, longest, "a", "A", "key", "a longer run", "é", "€", "😀", "\x7f",
			`\n`, `\"`, `\\`, `\/`, `\u0061`, `\u001F`, `\ud83d`, `\uDE00`) + `"`
	}
	var parts []string
	switch kind := r.IntN(6 + 2*min(depth, 2)); kind {
	case 0:
		return pick(r, "true", "false", "null", "-0", "-0.0", "1E+2", "5e-324", "1e-400", "4611686018427387904", "-9223372036854775808")
	case 1:
		return pick(r, "", "-") + "9" + randomText(r, 22, "0", "2", "7") + pick(r, "", "", ".5", ".001", "e-9")
	case 2:
		return fmt.Sprintf("%.*f", r.IntN(9), r.NormFloat64()*math.Pow10(r.IntN(16)))
	case 3:
		return strconv.FormatFloat(math.Float64frombits(r.Uint64N(0x7FF<<52)), 'e', -1, 64)
	case 4, 5:
		return quoted(6)
	case 6, 8:
		for range r.IntN(7) {
			parts = append(parts, space()+randomJSON(r, depth-1)+space())
		}
		return "[" + strings.Join(parts, ",") + space() + "]"
	}
	for range pick(r, 0, 1, 2, 3, 5, 9, 30) {
		parts = append(parts, space()+quoted(2)+space()+":"+space()+randomJSON(r, depth-1))
	}
	return "{" + strings.Join(parts, ",") + space() + "}"
}

func TestLispJSONAgreesWithEncodingJSON(t *testing.T) {
	m := prepare(t, "echo.lisp", echoLisp, wasmhost.Config{})
	r := rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		text := []byte(randomJSON(r, 3))
		holdToEncodingJSON(t, m, text)
		holdToEncodingJSON(t, m, text[:r.IntN(len(text))])
		text[r.IntN(len(text))] = pick(r, []byte("\"\\,:[]{}0-.eu \x00\x80\xc0\xed\xf4")...)
		holdToEncodingJSON(t, m, text)
	}
}

func FuzzLispJSON(f *testing.F) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 10 {
		f.Add([]byte(randomJSON(r, 1)))
	}
	m := prepare(f, "echo.lisp", echoLisp, wasmhost.Config{})
	f.Fuzz(func(t *testing.T, text []byte) { holdToEncodingJSON(t, m, text) })
}

func TestLispJSONLimits(t *testing.T) {
	m := prepare(t, "echo.lisp", echoLisp, wasmhost.Config{})
	nested := func(n int) []byte { return []byte(strings.Repeat("[", n) + strings.Repeat("]", n)) }
	holdToEncodingJSON(t, m, nested(10000))
	wantSays(t, second(m.CallJSON(t.Context(), "echo", nested(10001))), "column 10001: arrays and objects nest more than 10000 deep")
	wantSays(t, second(m.CallJSON(t.Context(), "echo", bytes.Repeat([]byte("9"), 400_000))), "the number is too large")
	wantSays(t, second(m.CallJSON(t.Context(), "second", []byte("1"), []byte("x"))), "argument 2")
	wantSays(t, second(m.CallJSON(t.Context(), "ring")), "contains itself")
	wantCallError(t, m, "cyclic", "ring")
	wantCall(t, m, ffi.Symbol("CIRCULAR"), "twins")

	large := []byte("[" + strings.Repeat(`{"a":"b"},`, 100_000) + "0]")
	for limits, want := range map[wasmhost.Limits]error{{Fuel: 100_000}: wasmhost.ErrFuel, {Memory: 4 << 20}: wasmhost.ErrMemory} {
		m := prepare(t, "echo.lisp", echoLisp, wasmhost.Config{Limits: limits})
		wantIs(t, second(m.CallJSON(t.Context(), "echo", large)), want)
	}
}

func TestObjectsAndVectorsCrossCall(t *testing.T) {
	m := prepare(t, "echo.lisp", echoLisp+`(de name (x) (list (ref x "name") (ref x 'tags 2)))`, wasmhost.Config{})
	var got struct {
		On, Off bool
		None    *int
		Items   []any
	}
	check(t, ffi.Decode(must(m.Call(t.Context(), "parse", `{"on": true, "off": false, "none": null, "items": [false, null, 1]}`)), &got))
	if !got.On || got.Off || got.None != nil || !reflect.DeepEqual(got.Items, []any{false, nil, int64(1)}) {
		t.Errorf("got %#v", got)
	}
	type person struct {
		Name string
		Tags []string
	}
	wantCall(t, m, []any{"x", "b"}, "name", person{"x", []string{"a", "b"}})
	wantCall(t, m, []any{"x", "b"}, "name", map[string]any{"name": "x", "tags": []string{"a", "b"}})
}
