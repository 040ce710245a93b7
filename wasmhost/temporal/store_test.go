package temporal_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/telos/telos/wasmhost/temporal"
)

func TestAFolderKeepsAFileForEachKeyAndNoOther(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "store")
	store := temporal.Folder(dir)
	for range 2 {
		if err := store.Put(t.Context(), "runs/1/abc", []byte("data")); err != nil {
			t.Fatal(err)
		}
	}
	if data, err := store.Get(t.Context(), "runs/1/abc"); string(data) != "data" || err != nil {
		t.Errorf("got %q, %v", data, err)
	}
	if files, err := os.ReadDir(filepath.Join(dir, "runs", "1")); len(files) != 1 || err != nil {
		t.Errorf("got %v, %v", files, err)
	}
	for _, key := range []string{"../outside", "runs/../../outside", "/outside", ""} {
		if err := store.Put(t.Context(), key, nil); err == nil {
			t.Errorf("%q was taken for a key", key)
		}
	}
}
