//go:build !js

package engine

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path/filepath"
	"reflect"
	"runtime"
	"sync"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/internal/diskcache"
	"github.com/telos/telos/internal/hugepages"
)

// A codeCache keeps machine code on disk, in place of wazero's own store, which
// checks only part of an entry, fails a compilation if the disk does, waits for
// the disk at each write, and makes a system call for each function that it reads.
//
// Code is filed under its module's outline. So a module is validated when it is
// compiled, and after that wazero sees only the outline.
type codeCache struct {
	wazero.CompilationCache
	folder diskcache.Folder

	// wazero's requests name no module, only a key that it has made. So asking is held
	// from when wazero is given a module until it has asked for that module's code.
	asking  sync.Mutex
	request *request
	filing  sync.Map // for each module being compiled: its key, and its outline's
}

// A request is one module's passage through wazero: first as its outline, then if need be in full.
type request struct {
	outline    bool // the module is an outline, which must never be compiled
	outlineKey *diskcache.Key
	key        *diskcache.Key // of the module in full, once wazero has asked for it
}

var errNotCached = errors.New("no machine code is cached")

// newCodeCache returns nil if wazero will not take another store. It has no
// option for that, so the field is set directly.
func newCodeCache(dir string) *codeCache {
	c := &codeCache{
		CompilationCache: wazero.NewCompilationCache(),
		folder:           diskcache.Folder(filepath.Join(dir, runtime.GOOS+"-"+runtime.GOARCH)),
	}
	field := reflect.ValueOf(c.CompilationCache).Elem().FieldByName("fileCache")
	if !field.IsValid() || !reflect.TypeOf(c).AssignableTo(field.Type()) {
		return nil
	}
	reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem().Set(reflect.ValueOf(c))
	return c
}

// consulted reports whether r asks the cache for code, as its interpreter does not.
func (c *codeCache) consulted(ctx context.Context, r wazero.Runtime) bool {
	c.request = &request{outline: true}
	_, err := r.CompileModule(ctx, []byte(wasmHeader))
	return errors.Is(err, errNotCached)
}

func (c *codeCache) compile(ctx context.Context, r wazero.Runtime, wasm []byte) (wazero.CompiledModule, error) {
	outline, err := outlineOf(wasm)
	if err != nil {
		return nil, err
	}
	asked := &request{outline: true}
	c.asking.Lock()
	c.request = asked
	defer func() {
		if asked.key == nil {
			c.asking.Unlock()
		} else {
			c.filing.Delete(*asked.key)
		}
	}()
	if compiled, err := r.CompileModule(ctx, outline); err == nil {
		return compiled, nil
	}
	asked.outline = false
	return r.CompileModule(ctx, wasm)
}

// Get is wazero's request for machine code. An error keeps it from compiling.
func (c *codeCache) Get(key diskcache.Key) (io.ReadCloser, bool, error) {
	asked := c.request
	if !asked.outline {
		if asked.outlineKey != nil {
			c.filing.Store(key, *asked.outlineKey)
		}
		asked.key = &key
		c.asking.Unlock() // others need not wait while it is compiled
		return nil, false, nil
	}
	asked.outlineKey = &key
	entry := c.folder.Get(key)
	if entry == nil {
		return nil, false, errNotCached
	}
	return io.NopCloser(entryReader{bytes.NewReader(entry)}), true, nil
}

// An entryReader readies the pages for a large read, which is wazero's of the code into a fresh mapping.
type entryReader struct{ entry *bytes.Reader }

func (r entryReader) Read(to []byte) (int, error) {
	if len(to) > hugepages.Size/8 {
		hugepages.Populate(to)
	}
	return r.entry.Read(to)
}

// Delete says that what Get gave is from another version of wazero. Add will replace it.
func (c *codeCache) Delete(diskcache.Key) error { return errNotCached }

// Add is given the code of a module that wazero has compiled.
func (c *codeCache) Add(key diskcache.Key, content io.Reader) error {
	var entry bytes.Buffer
	outlineKey, known := c.filing.Load(key)
	if _, err := io.Copy(&entry, content); err == nil && known {
		c.folder.Put(outlineKey.(diskcache.Key), entry.Bytes())
	}
	return nil
}
