//go:build !js

package engine

import (
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tetratelabs/wazero"
)

// When the cache passes either bound, its older half goes.
const (
	maxEntries    = 600
	maxCacheBytes = 256 << 20
)

// A diskCache guards wazero's cache of machine code, whose own checksum leaves
// out the lengths and offsets, and whose damage it reports as an error. Beside
// each ENTRY lies an empty seal named ENTRY.MODULE.CRC. An entry is checked
// before wazero may read it, and one with no seal is removed.
type diskCache struct {
	store wazero.CompilationCache
	dir   string
	mu    sync.Mutex
	seals map[string]seal // by module
}

type seal struct{ entry, module, crc string }

func (s seal) name() string { return s.entry + "." + s.module + "." + s.crc }

// openCache returns nil unless dir is a folder that can be written.
func openCache(dir string) *diskCache {
	if dir == "" {
		return nil
	}
	root := cacheRoot(dir)
	store, err := wazero.NewCompilationCacheWithDir(root)
	if err != nil {
		return nil
	}
	c := &diskCache{store: store, dir: ownFolder(root)}
	if c.dir == "" {
		return nil
	}
	probe, err := os.CreateTemp(c.dir, "*.tmp")
	if err != nil {
		return nil
	}
	_ = probe.Close()
	c.remove(filepath.Base(probe.Name()))
	for _, name := range c.scan() {
		if !c.remove(name) {
			return nil
		}
	}
	return c
}

// scan reads the seals, and returns the entries that have none.
func (c *diskCache) scan() (unsealed []string) {
	files, _ := os.ReadDir(c.dir)
	c.seals = map[string]seal{}
	sealed := map[string]bool{}
	for _, f := range files {
		if parts := strings.Split(f.Name(), "."); len(parts) == 3 && parts[2] != "tmp" {
			c.seals[parts[1]] = seal{parts[0], parts[1], parts[2]}
			sealed[parts[0]] = true
		}
	}
	for _, f := range files {
		if name := f.Name(); !strings.Contains(name, ".") && !sealed[name] {
			unsealed = append(unsealed, name)
		}
	}
	return unsealed
}

func (c *diskCache) remove(name string) bool { return os.RemoveAll(filepath.Join(c.dir, name)) == nil }

func (c *diskCache) drop(s seal) {
	c.remove(s.entry)
	c.remove(s.name())
	delete(c.seals, s.module)
}

func (c *diskCache) checksum(entry string) string {
	file, err := os.Open(filepath.Join(c.dir, entry))
	if err != nil {
		return "none"
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, file); err != nil {
		return "none"
	}
	return fmt.Sprintf("%08x", sum.Sum32())
}

// guard is called before wasm is compiled, and its result after.
func (c *diskCache) guard(wasm []byte) (done func()) {
	sum := sha256.Sum256(wasm)
	module := fmt.Sprintf("%x", sum[:16])
	c.mu.Lock()
	if s, ok := c.seals[module]; ok {
		if c.checksum(s.entry) == s.crc {
			now := time.Now()
			_ = os.Chtimes(filepath.Join(c.dir, s.entry), now, now)
			return c.mu.Unlock
		}
		c.drop(s)
	}
	before := c.scan()
	return func() {
		defer c.mu.Unlock()
		// If another process wrote an entry too, neither can tell whose is whose.
		made := slices.DeleteFunc(c.scan(), func(name string) bool { return slices.Contains(before, name) })
		if _, sealed := c.seals[module]; len(made) == 1 && !sealed {
			s := seal{made[0], module, c.checksum(made[0])}
			c.seals[module] = s
			_ = os.WriteFile(filepath.Join(c.dir, s.name()), nil, 0o600)
			// Pruning looks at every entry, which would cost more than compiling a small one.
			if len(c.seals) > maxEntries || len(wasm) > parallelSize {
				c.prune()
			}
		}
	}
}

func (c *diskCache) prune() {
	var seals []seal
	var bytes int64
	used := map[string]time.Time{}
	for _, s := range c.seals {
		seals = append(seals, s)
		if info, err := os.Stat(filepath.Join(c.dir, s.entry)); err == nil {
			used[s.entry], bytes = info.ModTime(), bytes+info.Size()
		}
	}
	if len(seals) <= maxEntries && bytes <= maxCacheBytes {
		return
	}
	slices.SortFunc(seals, func(a, b seal) int { return used[a.entry].Compare(used[b.entry]) })
	for _, s := range seals[:len(seals)/2] {
		c.drop(s)
	}
}

// ownFolder returns the folder that wazero made in root for its version and
// platform, or "" if there is not just one.
func ownFolder(root string) string {
	files, _ := os.ReadDir(root)
	if len(files) != 1 {
		return ""
	}
	return filepath.Join(root, files[0].Name())
}

// cacheRoot names a folder for this version of wazero and this platform alone.
func cacheRoot(dir string) string {
	name := runtime.GOOS + "-" + runtime.GOARCH
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, dep := range info.Deps {
			if dep.Path == "github.com/tetratelabs/wazero" {
				name += "-" + dep.Version
			}
		}
	}
	return filepath.Join(dir, name)
}
