package tests

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/view"
)

// Compiled for debugging, each program does what it should, and uses the same
// fuel whether or not it is paused and viewed on the way.
func TestViewing(t *testing.T) {
	t.Parallel()
	engine := suite.Engine(t)
	for _, p := range suite.Programs(t) {
		if len(p.Flags) > 0 || p.Path == p.Name {
			continue
		}
		t.Run(strings.TrimPrefix(p.Name, "tests/testdata/"), func(t *testing.T) {
			t.Parallel()
			program, err := lang.Options{Debug: true}.Compile(lang.Source{Name: p.Path, Text: suite.Read(t, p.Path)})
			if err != nil && p.Fails {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			next := int64(1)
			viewed := runViewed(t, engine, program, p, viewedFuel, func(s wasmhost.Step) bool {
				if s.Number < next {
					return false
				}
				next += next/2 + 3
				return true
			})
			if plain := runViewed(t, engine, program, p, viewedFuel, nil); plain != viewed {
				t.Errorf("used %d units of fuel, but %d when viewed", plain, viewed)
			}
			// Debugging gives TELOS's variables other homes and turns off rewrites, so it is run to its end too.
			if p.Language == lang.TELOS && viewed >= viewedFuel {
				runViewed(t, engine, program, p, 0, nil)
			}
		})
	}
}

// viewedFuel cuts long programs short.
const viewedFuel = 2_000_000

func runViewed(t *testing.T, engine *wasmhost.Engine, program *lang.Program, p suite.Program, limit int64, step func(wasmhost.Step) bool) (fuel int64) {
	t.Helper()
	var output strings.Builder
	m := suite.Start(t, engine, program, wasmhost.Config{
		Stdin: strings.NewReader(p.Input), Stdout: &output, Stderr: io.Discard, Step: step, Limits: wasmhost.Limits{Fuel: limit},
	})
	defer m.Close(t.Context())
	var err error
	for err = m.Run(t.Context()); step != nil; _, err = m.Resume(t.Context()) {
		v, failed := m.View(t.Context())
		if failed != nil {
			t.Fatal(failed)
		}
		if checkView(t, v); !errors.Is(err, wasmhost.ErrStep) {
			break
		} else if v.Current == 0 {
			t.Fatalf("step %d has no frame", v.Steps)
		}
	}
	got := output.String()
	right := got == p.Output && (err != nil) == p.Fails
	if errors.Is(err, wasmhost.ErrFuel) {
		right = strings.HasPrefix(p.Output, got)
	}
	if !right {
		t.Errorf("ended with %v, having written\n%.2000s", err, got)
	}
	return m.Stats().Fuel
}

// checkView checks that each link leads to a thing of the right kind.
func checkView(t *testing.T, v *view.Machine) {
	t.Helper()
	frames, basics := map[view.ID]bool{0: true}, map[view.ID]bool{}
	for _, f := range v.Frames {
		frames[f.ID] = true
	}
	for _, b := range v.BasicFrames {
		basics[b.ID] = b.Name != ""
	}
	for _, f := range v.Frames {
		if !frames[f.Control] || !frames[f.Access] || !basics[f.Basic] || f.Control == f.ID {
			t.Fatalf("at step %d, a frame has a bad link: %+v", v.Steps, f)
		}
	}
	for _, p := range v.Processes {
		if !frames[p.Frame] {
			t.Fatalf("at step %d, a process has a bad frame: %+v", v.Steps, p)
		}
	}
	if !frames[v.Current] || len(v.Contexts) == 0 {
		t.Fatalf("at step %d, the view has no current frame or no root: %+v", v.Steps, v)
	}
}
