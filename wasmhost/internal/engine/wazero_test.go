//go:build !js

package engine

import (
	"bytes"
	"encoding/hex"
	"io/fs"
	"os"
	"path/filepath"
	goruntime "runtime"
	"slices"
	"testing"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/diskcache"
	"github.com/telos/telos/runtime"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// open starts a core, and checks that its code runs as far as asking for fuel.
func open(t *testing.T, o Options) (Engine, Instance) {
	t.Helper()
	ctx, core := t.Context(), runtime.Telos()
	e, err := New(ctx, o)
	if err != nil {
		t.Fatal(err)
	}
	module, err := e.Compile(core.Wasm)
	if err != nil {
		t.Fatal(err)
	}
	in, err := e.Instantiate([]Module{module}, func(op int32, _, _, _, _, _ int64) int64 {
		if op == boundary.OpRoom {
			return 16 << 20
		}
		return 0
	}, Memory{Data: core.Data, Size: 5 * PageSize, Limit: 16 << 20})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		in.Close()
		_ = e.Close(ctx)
	})
	if status, err := in.Enter(boundary.EnterRun, e.Depth(), 0); status != boundary.Paused || err != nil {
		t.Fatalf("status %d, %v", status, err)
	}
	return e, in
}

// entry returns the one file of machine code in a cache.
func entry(t *testing.T, dir string) string {
	t.Helper()
	var found []string
	_ = filepath.WalkDir(dir, func(path string, d fs.DirEntry, _ error) error {
		if !d.IsDir() {
			found = append(found, path)
		}
		return nil
	})
	if len(found) != 1 {
		t.Fatalf("the cache holds %v", found)
	}
	return found[0]
}

func TestTheCompilerIsFound(t *testing.T) {
	if slices.Contains([]string{"amd64", "arm64"}, goruntime.GOARCH) && goruntime.GOOS == "linux" && !hasCompiler() {
		t.Error("programs would be interpreted")
	}
}

func TestCacheIsUsedAndMended(t *testing.T) {
	o := Options{CacheDir: t.TempDir()}
	if !hasCompiler() {
		t.Skip("no compiler here, so no cache")
	}
	open(t, o)
	path := entry(t, o.CacheDir)
	first, _ := os.Stat(path)
	open(t, o)
	if second, _ := os.Stat(path); !os.SameFile(first, second) {
		t.Error("a good entry was made again")
	}
	good, _ := os.ReadFile(path)
	offsets := bytes.Clone(good)
	for i := 24; i < 400; i++ { // the part that wazero's checksum leaves out
		offsets[i] ^= 0x55
	}
	mend := func(bad []byte) {
		t.Helper()
		open(t, o)
		if mended, _ := os.ReadFile(entry(t, o.CacheDir)); bytes.Equal(mended, bad) {
			t.Error("the damage is still there")
		}
	}
	for _, bad := range [][]byte{nil, good[:len(good)/2], offsets} {
		if err := os.WriteFile(path, bad, 0o600); err != nil {
			t.Fatal(err)
		}
		mend(bad)
	}

	name, _ := hex.DecodeString(filepath.Base(path))
	folder, key := diskcache.Folder(filepath.Dir(path)), diskcache.Key(name)
	otherVersion := folder.Get(key)
	otherVersion[len("WAZEVO")+1]++
	folder.Put(key, otherVersion)
	stale, _ := os.ReadFile(path)
	mend(stale)
}

func TestAnOutlineIsNeverCompiled(t *testing.T) {
	if !hasCompiler() {
		t.Skip("no compiler here, so no cache")
	}
	e, _ := open(t, Options{CacheDir: t.TempDir()})
	outline, _ := outlineOf([]byte(recursion))
	invalid := recursion[:len(recursion)-2] + "\x6b\x0b"
	for _, wasm := range []string{string(outline), invalid, invalid, recursion[:len(recursion)-1], "\x00asm"} {
		if _, err := e.Compile([]byte(wasm)); err == nil {
			t.Errorf("%q was compiled", wasm)
		}
	}
}

func TestUnusableCache(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	open(t, Options{CacheDir: file})

	dir := filepath.Join(t.TempDir(), "cache")
	e, _ := open(t, Options{CacheDir: dir})
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
	if _, err := e.Compile([]byte("\x00asm\x01\x00\x00\x00")); err != nil {
		t.Errorf("with the cache gone: %v", err)
	}
}

func TestMemoryKeepsItsContentAndItsLimit(t *testing.T) {
	e, in := open(t, Options{})
	in.Write(1000, []byte("kept"))
	for grow(in, 7) {
		in.Write(uint32(in.Size())-1, []byte{1})
	}
	if size := in.Size(); size > 16<<20 || size < 15<<20 {
		t.Errorf("memory grew to %d", size)
	}
	// This module imports the memory, and its start function traps.
	module, err := e.Compile([]byte("\x00asm\x01\x00\x00\x00" + "\x01\x04\x01\x60\x00\x00" +
		"\x02\x10\x01\x04core\x06memory\x02\x00\x01" + "\x03\x02\x01\x00" + "\x08\x01\x00" + "\x0a\x05\x01\x03\x00\x00\x0b"))
	if err != nil {
		t.Fatal(err)
	}
	if in.Link(module) == nil {
		t.Error("a module that traps was linked")
	}
	if got := string(in.Read(1000, 4)); got != "kept" {
		t.Errorf("memory holds %q", got)
	}
}

func grow(in Instance, pages uint32) bool {
	_, ok := in.(*wazeroInstance).kept.Load().view.Grow(pages)
	return ok
}

// wazero does not promise that it takes whatever bytes an allocator gives it.
func TestWazeroSeesAnotherMemory(t *testing.T) {
	for _, o := range []Options{{}, {Interpreter: true}} {
		_, in := open(t, o)
		l := in.(*wazeroInstance).kept.Load()
		for _, pages := range []int{9, 3, 200, 2} {
			if l.show(nil); l.view.Size() != 0 {
				t.Fatalf("a vacant linkage has %d bytes", l.view.Size())
			}
			memory := &linear.Memory{Bytes: make([]byte, pages*PageSize)}
			memory.Bytes[70] = byte(pages)
			l.show(memory)
			if b, _ := l.view.ReadByte(70); int(l.view.Size()) != pages*PageSize || int(b) != pages {
				t.Errorf("given %d pages, wazero has %d bytes, which hold %d", pages, l.view.Size(), b)
			}
		}
	}
}

func TestIdleInstancesShareLinkages(t *testing.T) {
	e, first := open(t, Options{})
	parent := first.(*wazeroInstance)
	all, linkages := make([]Instance, 100), map[*linkage]bool{}
	for i := range all {
		in, err := e.Instantiate([]Module{parent.modules[0]}, parent.host, Memory{Parent: parent, Size: parent.Size(), Limit: 16 << 20})
		if err != nil {
			t.Fatal(err)
		}
		defer in.Close()
		all[i] = in
	}
	for _, in := range slices.Concat(all, all) {
		if status, err := in.Enter(boundary.EnterResume, e.Depth(), 0); status != boundary.Paused || err != nil {
			t.Fatalf("status %d, %v", status, err)
		}
		linkages[in.(*wazeroInstance).kept.Load()] = true
	}
	if len(linkages) > len(borrowers{}.latest) {
		t.Errorf("%d instances have used %d linkages", len(all), len(linkages))
	}
}
