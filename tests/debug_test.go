package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

// Debugging gives variables other homes and turns off rewrites, which no program may notice.
func TestDebuggingChangesNoOutput(t *testing.T) {
	engine, err := wasmhost.NewEngine(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close(t.Context())
	for _, p := range suite.Programs(t) {
		text, err := os.ReadFile(filepath.Join(suite.Root(), p.Path))
		if err != nil || p.Language != lang.TELOS || len(p.Flags) > 0 {
			continue
		}
		t.Run(filepath.Base(p.Path), func(t *testing.T) {
			program, err := lang.Options{Debug: true}.Compile(lang.Source{Name: p.Path, Text: string(text)})
			if err != nil {
				t.Fatal(err)
			}
			var output strings.Builder
			m, err := engine.Start(t.Context(), program, wasmhost.Config{Stdin: strings.NewReader(p.Input), Stdout: &output})
			if err != nil {
				t.Fatal(err)
			}
			defer m.Close(t.Context())
			if err := m.Run(t.Context()); (err != nil) != p.Fails || output.String() != p.Output {
				t.Errorf("got %v and\n%s", err, output.String())
			}
		})
	}
}
