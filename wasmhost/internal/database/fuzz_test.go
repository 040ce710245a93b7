//go:build !js

package database

import (
	"bufio"
	"bytes"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func keptFile(f *testing.F) []byte {
	data, err := os.ReadFile("../../../tests/testdata/formats/version1.db")
	must(f, err)
	return data
}

func written(t testing.TB, data []byte) string {
	path := filepath.Join(t.TempDir(), "fuzz.db")
	must(t, os.WriteFile(path, data, 0o600))
	return path
}

// exercise asks that a file be refused, or else be shown, saved and written again without a fault.
func exercise(t *testing.T, path string) {
	db, backing, err := Open(path, true, schema.New(), func(bytes int64) bool { return bytes < 1<<20 })
	if err != nil {
		return
	}
	defer backing.Close()
	must(t, db.WriteSummary(bufio.NewWriter(io.Discard)))
	must(t, db.WriteJSON(bufio.NewWriter(io.Discard)))
	w := &codec.Writer{}
	db.save(w)
	if r := codec.NewReader(w.Data); restore(r) == nil || r.End() != nil {
		t.Fatal("its snapshot cannot be read")
	}
	db.unfile()
	must(t, db.Commit(backing))
}

func FuzzFile(f *testing.F) {
	f.Add(keptFile(f))
	f.Fuzz(func(t *testing.T, data []byte) { exercise(t, written(t, data)) })
}

// FuzzEntries gets past the checksums, to the readers of types and objects.
func FuzzEntries(f *testing.F) {
	kept, key := keptFile(f), []byte{0, 0, 0, 0, 0, 0, 0, 3}
	edit := func(t testing.TB, change func(head, objects *bbolt.Bucket)) string {
		path := written(t, kept)
		db, err := bbolt.Open(path, 0o600, &bbolt.Options{NoSync: true, NoGrowSync: true})
		must(t, err)
		must(t, db.Update(func(tx *bbolt.Tx) error {
			change(tx.Bucket([]byte("telos")), tx.Bucket([]byte("objects")))
			return nil
		}))
		must(t, db.Close())
		return path
	}
	body := func(b *bbolt.Bucket, key []byte) []byte { return bytes.Clone(b.Get(key)[:len(b.Get(key))-4]) }
	edit(f, func(head, objects *bbolt.Bucket) { f.Add(body(head, []byte("types")), body(objects, key)) })
	f.Fuzz(func(t *testing.T, types, object []byte) {
		put := func(b *bbolt.Bucket, key, body []byte) int64 {
			sum := crc32.Checksum(append(bytes.Clone(key), body...), crc32.MakeTable(crc32.Castagnoli))
			must(t, b.Put(key, le.AppendUint32(bytes.Clone(body), sum)))
			return int64(sum)
		}
		exercise(t, edit(t, func(head, objects *bbolt.Bucket) {
			state, w := dbfile.LoadState(codec.NewReader(body(head, []byte("state")))), &codec.Writer{}
			state.Sum -= int64(le.Uint32(objects.Get(key)[len(objects.Get(key))-4:]))
			state.Sum += put(objects, key, object)
			state.Save(w)
			put(head, []byte("state"), w.Data)
			put(head, []byte("types"), types)
		}))
	})
}
