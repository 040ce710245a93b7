package idea

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
)

func TestOneFaultAtItsStart(t *testing.T) {
	const deep = "nested or chained more than 2000 deep"
	cases := map[string]string{
		"begin\n\tprint(\"é\", \"open)\nend": "f.idea:2:13: this text is never closed",
		"print(1,\u00a02)":                   "f.idea:1:9: a no-break space",
		"print(‘ formal x; x `)":             "f.idea:1:7: a curly quote",
		"print([1, 2":                        `f.idea:1:7: this "[" is never closed`,
	}
	for _, part := range []string{"(", "[", "'", "begin ", "-", "1+", "a:=", "if "} {
		cases["new a; "+strings.Repeat(part, 2_000_000)] = deep
	}
	cases["new a; a"+strings.Repeat(".", 2_000_000)] = deep
	for text, want := range cases {
		if _, faults := translate(source.NewFile("f.idea", text), &analysis.Info{}); len(faults) != 1 || !strings.Contains(faults[0].Error(), want) {
			t.Errorf("%.20q: got %.300v, want %s", text, faults, want)
		}
	}
}

// Any text is refused at places within it, or gives a form that can be sent.
func FuzzTranslate(f *testing.F) {
	examples, _ := filepath.Glob("../../examples/*.idea")
	for _, path := range examples {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		form, faults := translate(source.NewFile("f.idea", text), &analysis.Info{})
		for _, fault := range faults {
			if fault.Pos.Offset > len(text) || fault.Error() == "" {
				t.Errorf("fault at %d of %d: %s", fault.Pos.Offset, len(text), fault.Message)
			}
		}
		if _, err := wire.Decode(wire.Append(nil, form)); len(faults) == 0 && (err != nil || form.Kind != wire.List) {
			t.Errorf("no fault, and no form: %v", err)
		}
	})
}
