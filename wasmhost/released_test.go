package wasmhost_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"os"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// firstEdition is a module that the first release built, whose core has no mailbox. The source is inside it.
func firstEdition(t *testing.T) *lang.Program {
	t.Helper()
	unzipped := must(gzip.NewReader(bytes.NewReader(must(os.ReadFile("testdata/caller.v1.wasm.gz")))))
	return must(lang.Load(must(io.ReadAll(unzipped))))
}

func TestTheFirstEditionIsStillServed(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var m *wasmhost.Machine
	config := wasmhost.Config{Funcs: ffi.Funcs{"host": func(n int) (int, error) {
		switch {
		case n == 1:
			return 0, io.EOF
		case n == 2:
			return 0, wasmhost.ErrPending
		case n == 3:
			v, err := m.Call(t.Context(), "outer", 10)
			return int(v.(int64)), err
		case n == 4 && ctx.Err() == nil:
			cancel()
			return 0, ctx.Err()
		}
		return n, nil
	}}}
	program := firstEdition(t)
	m = owned(t)(sharedEngine().Start(t.Context(), program, config))
	wantCall(t, m, record{"a": int64(2), "b": int64(1)}, "swapped", struct{ A, B int }{1, 2})
	wantCall(t, m, int64(12), "outer", 3)
	wantIs(t, second(m.Call(t.Context(), "outer", 1)), io.EOF)
	wantCallError(t, m, "compile it again", "outer", 2)
	wantSays(t, second(m.CallJSON(t.Context(), "outer", []byte("5"))), "compile it again")
	wantIs(t, second(m.Call(ctx, "outer", 4)), context.Canceled)
	wantResumed(t, m, int64(5))

	// This small snapshot was taken at that pause, and is never made again.
	saved := must(os.ReadFile("testdata/caller.v2.small"))
	wantResumed(t, owned(t)(sharedEngine().RestoreSmall(t.Context(), program, bytes.NewReader(saved), config)), int64(5))
}
