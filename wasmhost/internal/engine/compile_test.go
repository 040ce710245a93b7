//go:build !js

package engine

import (
	"errors"
	"os"
	"path/filepath"
	goruntime "runtime"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/runtime"
)

func TestOnlyShippedModulesGetWorkers(t *testing.T) {
	defer goruntime.GOMAXPROCS(goruntime.GOMAXPROCS(4))
	base, err := runtime.LispImage()
	if err != nil {
		t.Fatal(err)
	}
	for i, wasm := range append([][]byte{runtime.Telos().Wasm}, base.Modules...) {
		if n := workersFor(wasm); n != 4 {
			t.Errorf("module %d gets %d workers", i, n)
		}
		if n := workersFor(append([]byte(string(wasm)), "\x00\x02\x01x"...)); n != 1 {
			t.Errorf("module %d, altered, gets %d workers", i, n)
		}
	}
}

func cachingEngine(t *testing.T) (e *wazeroEngine, dir string) {
	t.Helper()
	if !hasCompiler() {
		t.Skip("no compiler here, so no cache")
	}
	dir = t.TempDir()
	made, err := New(t.Context(), Options{CacheDir: dir})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = made.Close(t.Context()) })
	return made.(*wazeroEngine), dir
}

// variant returns a module that differs from others by a custom section.
func variant(n byte) []byte { return append([]byte(recursion+"\x00\x02\x01"), 'a'+n) }

func TestModulesCompiledAtOnceAreEachCached(t *testing.T) {
	e, dir := cachingEngine(t)
	const modules = 16
	var group sync.WaitGroup
	for n := range byte(modules) {
		group.Go(func() {
			if _, err := e.Compile(variant(n)); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	entries := 0
	_ = filepath.WalkDir(dir, func(_ string, d os.DirEntry, _ error) error {
		if !d.IsDir() {
			entries++
		}
		return nil
	})
	if entries != modules {
		t.Errorf("%d modules left %d entries", modules, entries)
	}
}

func TestAPanicInWazeroIsAnError(t *testing.T) {
	e, _ := cachingEngine(t)
	working := e.runtime
	e.runtime = nil
	if _, err := e.Compile(variant(0)); err == nil || !strings.HasPrefix(err.Error(), "wazero:") {
		t.Errorf("got %v", err)
	}
	e.runtime = working
	if _, err := e.Compile(variant(0)); err != nil {
		t.Errorf("afterwards: %v", err)
	}
}

func TestClosingWaitsForNoCompile(t *testing.T) {
	e, _ := cachingEngine(t)
	e.beginJob()
	if err := e.Close(t.Context()); err != nil {
		t.Fatal(err)
	}
	if _, err := e.Compile(variant(0)); !errors.Is(err, errClosed) {
		t.Errorf("a new compile gives %v", err)
	}
	if _, err := e.cache.compile(t.Context(), e.runtime, variant(1)); err != nil {
		t.Errorf("one under way gives %v", err)
	}
	e.endJob()
	if _, err := e.cache.compile(t.Context(), e.runtime, variant(2)); err == nil {
		t.Error("wazero is still open")
	}
}
