package diskcache

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestDamageIsAMiss(t *testing.T) {
	f, key, other := Folder(filepath.Join(t.TempDir(), "new")), Key{1}, Key{2}
	f.Put(key, []byte("entry"))
	if got := string(f.Get(key)); got != "entry" {
		t.Fatalf("got %q", got)
	}
	good, _ := os.ReadFile(f.path(key))
	for path, bad := range map[string][][]byte{
		f.path(key):   {nil, good[:3], good[:len(good)-1], append([]byte("E"), good[1:]...)},
		f.path(other): {good},
	} {
		for _, data := range bad {
			if err := os.WriteFile(path, data, 0o600); err != nil {
				t.Fatal(err)
			}
			if f.Get(other) != nil || path == f.path(key) && f.Get(key) != nil {
				t.Errorf("%q was believed", data)
			}
		}
	}
}

func TestPruningKeepsWhatIsUsedAndWhatIsNotOurs(t *testing.T) {
	f, old := Folder(t.TempDir()), time.Now().Add(-time.Hour)
	notes := filepath.Join(string(f), "notes")
	if err := os.WriteFile(notes, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_ = os.Chtimes(notes, old, old)
	for i := range maxEntries + 1 {
		key := Key{1, byte(i), byte(i >> 8)}
		f.Put(key, []byte{1})
		_ = os.Chtimes(f.path(key), old, old)
	}
	f.Get(Key{1})
	f.Put(Key{0}, []byte{1})
	left, _ := os.ReadDir(string(f))
	if _, err := os.Stat(notes); err != nil || len(left) != maxEntries/2+2 || f.Get(Key{1}) == nil {
		t.Errorf("%d files are left; %v", len(left), err)
	}
}
