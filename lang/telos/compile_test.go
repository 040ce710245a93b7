package telos

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/internal/source"
)

func files(text string) []*source.File {
	return []*source.File{source.NewFile("test.tel", source.Decode(text))}
}

// FuzzCompile holds the compiler to one of two ends: errors that have places,
// or valid WebAssembly.
func FuzzCompile(f *testing.F) {
	for _, pattern := range []string{"../../tests/testdata/*/*.tel", "../../tests/testdata/*/*.pas", "../../examples/*.tel"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			for chunk := range strings.SplitSeq(string(text), "\n----\n") {
				f.Add(chunk, false)
			}
		}
	}
	engine := wazero.NewRuntimeWithConfig(f.Context(), wazero.NewRuntimeConfigInterpreter())
	f.Fuzz(func(t *testing.T, text string, strict bool) {
		img, err := Compile(files(text), Options{Strict: strict})
		if err != nil {
			faults, ok := errors.AsType[source.Errors](err)
			if !ok || faults[0].Pos.File == nil {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		module, err := engine.CompileModule(t.Context(), img.Modules[len(img.Modules)-1])
		if err != nil {
			t.Fatal(err)
		}
		if err := module.Close(t.Context()); err != nil {
			t.Fatal(err)
		}
	})
}

func numbered(n int, format string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, format, i, i-1)
	}
	return text.String()
}

func TestLimitsAreStated(t *testing.T) {
	const n = 2_000_000
	many := func(s string) string { return strings.Repeat(s, n) }
	statement := func(s string) string { return "program p; type t = ^t; var i: integer; q: t; begin " + s + " end." }
	const deep = "nested too deeply"
	for name, c := range map[string]struct{ text, want string }{
		"brackets":     {statement("i := " + many("(")), deep},
		"sets":         {statement("i := " + many("[")), deep},
		"calls":        {statement("i := " + many("abs(")), deep},
		"constructors": {statement("i := " + many("t[!")), deep},
		"sums":         {statement("i := 1" + many("+i")), deep},
		"nots":         {statement("i := " + many("not ")), deep},
		"arrows":       {statement("q := q" + many("^")), deep},
		"dollars":      {statement("q := q" + many("$q")), deep},
		"begins":       {statement(many("begin ")), deep},
		"elses":        {statement(many("if true then else ")), deep},
		"handlers":     {statement(many("p[* e: ")), deep},
		"withs":        {"program p; var r: record end; begin with r" + strings.Repeat(", r", 2000) + " do end.", deep},
		"routines":     {"program p; " + many("procedure q; "), deep},
		"records":      {"program p; type t = " + many("record f: "), deep},
		"indexes":      {"program p; type t = array [" + many("char, "), deep},
		"type names":   {"program p; type t0 = char; " + numbered(20_000, "t%d = record f: t%d end; ") + "begin end.", deep},
		"doubling":     {"program p; type t0 = real; " + numbered(100, "t%d = record a, b: t%d end; ") + "begin end.", "1 GiB"},
		"parameters":   {"program p; procedure q(" + numbered(255, "a%d%d, ") + "z: char); begin end; begin end.", "too many parameters"},
		"bounds":       {"program p; procedure q(" + numbered(128, "a%d: array [l%d..h%[1]d: char] of char; ") + "z: char); begin end; begin end.", "too many parameters"},
		"stray text":   {statement(many("?; ")), "too many errors"},
		"lost names":   {statement(numbered(5000, "a%d := b%d; ")), "too many errors"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := Compile(files(c.text), Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %.300v, want an error that says %q", err, c.want)
			}
		})
	}
}
