package wasmhost_test

import (
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/telos/telos/wasmhost"
)

// These tests hold the shared text package, through Lisp, to Go's library.

const textLisp = `
(de strings (s part) (vector (list-to-vector (string-split s part)) (string-trim s) (string-upcase s) (string-downcase s)
                             (string-replace s part "_") (string-starts s part) (string-ends s part)))
(de matches (pattern s template)
  (vector (list-to-vector (for m in (regex-all pattern s) collect (for group in m collect (or group ""))))
          (regex-replace pattern s template)))
(de times (text) (let ((s (time-parse text))) (vector s (time-format s) (time-part s 'weekday))))
(de search (pattern s) (length (regex-match pattern s)))`

// wantJSON calls a function with the JSON of args.
func wantJSON(t *testing.T, m *wasmhost.Machine, want any, name string, args ...any) {
	t.Helper()
	var texts [][]byte
	for _, arg := range args {
		texts = append(texts, must(json.Marshal(arg)))
	}
	var got any
	out, err := m.CallJSON(t.Context(), name, texts...)
	check(t, err)
	check(t, json.Unmarshal(out, &got))
	if got, want := string(must(json.Marshal(got))), string(must(json.Marshal(want))); got != want {
		t.Fatalf("%s%.200q = %.300s, want %.300s", name, args, got, want)
	}
}

func TestStringsAgreeWithGo(t *testing.T) {
	m := prepare(t, "text.lisp", textLisp, wasmhost.Config{})
	r := rand.New(rand.NewPCG(5, 6))
	pieces := []string{"a", "ab", "Z", "@[`{", "abcdefgh", " ", "\n", "\u00a0", "\u3000", "é", "Ⱥ", "ı", "𐐀"}
	for i := range 1000 {
		s, part := randomText(r, 9, pieces...), randomText(r, 2, pieces...)
		if i == 0 {
			s, part = "a"+strings.Repeat("Ⱥ𐐀", 30_000), "x" // several of the host's pieces
		}
		replaced := s
		if part != "" {
			replaced = strings.ReplaceAll(s, part, "_")
		}
		wantJSON(t, m, []any{
			strings.Split(s, part), strings.TrimSpace(s), strings.ToUpper(s), strings.ToLower(s),
			replaced, strings.HasPrefix(s, part), strings.HasSuffix(s, part),
		}, "strings", s, part)
	}
}

func TestRegularExpressionsAgreeWithGo(t *testing.T) {
	m := prepare(t, "text.lisp", textLisp, wasmhost.Config{})
	r := rand.New(rand.NewPCG(7, 8))
	for range 1000 {
		pattern := randomText(r, 4, "a", "b*", "é?", "(a|b)", "(c)?", `(?P<n>\w)`, "^", "$", `\b`, `\B`, "(?m)", "|", ".", `\Qa`)
		s := randomText(r, pick(r, 8, 8, 8, 400), "a", "b", "c", " ", "é", "\n")
		template := randomText(r, 3, "$0", "$1", "${2}", "${n}", "$$", "$", "-", "x", "${")
		re := regexp.MustCompile(pattern)
		all := append([][]string{}, re.FindAllStringSubmatch(s, -1)...)
		if strings.Count(pattern, "<n>") < 2 {
			wantJSON(t, m, []any{all, re.ReplaceAllString(s, template)}, "matches", pattern, s, template)
		}
	}
}

func TestTimesAgreeWithGo(t *testing.T) {
	m := prepare(t, "text.lisp", textLisp, wasmhost.Config{})
	r := rand.New(rand.NewPCG(9, 10))
	for range 1000 {
		zone := time.FixedZone("", pick(r, 0, 3600, -9*3600-1800))
		when := time.Date(pick(r, 1+r.IntN(9997), 100+400*r.IntN(20), 2000), pick(r, 2, time.Month(r.IntN(12))), r.IntN(32), 0, 0, r.IntN(86400), r.IntN(2)*5e8, zone)
		utc := when.UTC()
		wantJSON(t, m, []any{utc.Unix(), utc.Format(time.RFC3339), utc.Weekday()}, "times", when.Format(time.RFC3339Nano))
	}
}

func TestRegularExpressionsAreCharged(t *testing.T) {
	fuel := func() int64 {
		m := prepare(t, "text.lisp", textLisp, wasmhost.Config{})
		wantCall(t, m, int64(1), "search", "only (?:here|there)", "only here")
		return m.Stats().Fuel
	}
	if first, cached := fuel(), fuel(); first != cached {
		t.Errorf("a pattern cost %d at first, and %d once it was kept", first, cached)
	}
	m := prepare(t, "text.lisp", textLisp, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 300_000}})
	wantCallError(t, m, "too large", "search", "(?i)"+strings.Repeat(`[B-\x{1E942}]`, 100), "")
	wantIs(t, second(m.Call(t.Context(), "search", "[ab]{900}c", strings.Repeat("a", 100_000))), wasmhost.ErrFuel)
	if used := m.Stats().Fuel; used > 1_500_000 {
		t.Errorf("used %d fuel", used)
	}
}
