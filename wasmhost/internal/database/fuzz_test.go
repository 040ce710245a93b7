//go:build !js

package database

import (
	"bufio"
	"bytes"
	"fmt"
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

func keptFile(t testing.TB, version int) []byte {
	data, err := os.ReadFile(fmt.Sprintf("../../../tests/testdata/formats/version%d.db", version))
	must(t, err)
	return data
}

func written(t testing.TB, data []byte) string {
	path := filepath.Join(t.TempDir(), "fuzz.db")
	must(t, os.WriteFile(path, data, 0o600))
	return path
}

// exercise asks that a file be refused, or else be shown, saved and written again without a fault.
func exercise(t *testing.T, path string) {
	db, backing, err := Opener{true, func(bytes int64) bool { return bytes < 1<<20 }, t.Context().Err}.Open(path, schema.New())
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
	f.Add(keptFile(f, 1))
	f.Add(keptFile(f, 2))
	f.Fuzz(func(t *testing.T, data []byte) { exercise(t, written(t, data)) })
}

// reseal puts an entry with its checksum in place of another, and returns by how much the checksum has changed.
func reseal(t testing.TB, b *bbolt.Bucket, key, body []byte) int64 {
	old := le.Uint32(b.Get(key)[len(b.Get(key))-4:])
	sum := crc32.Checksum(append(bytes.Clone(key), body...), crc32.MakeTable(crc32.Castagnoli))
	must(t, b.Put(key, le.AppendUint32(bytes.Clone(body), sum)))
	return int64(sum) - int64(old)
}

// FuzzEntries gets past the checksums, to the readers of types and objects of each version.
func FuzzEntries(f *testing.F) {
	// edit gives change the head, the bucket of the objects, and the key of an entry there.
	edit := func(t testing.TB, first bool, change func(head, objects *bbolt.Bucket, key []byte)) string {
		path := written(t, keptFile(t, 2-int(truth(first))))
		db, err := bbolt.Open(path, 0o600, &bbolt.Options{NoSync: true, NoGrowSync: true})
		must(t, err)
		must(t, db.Update(func(tx *bbolt.Tx) error {
			if head := tx.Bucket([]byte("telos")); first {
				change(head, tx.Bucket([]byte("objects")), []byte{0, 0, 0, 0, 0, 0, 0, 3})
			} else {
				key, _ := tx.Bucket([]byte("blocks")).Cursor().First()
				change(head, tx.Bucket([]byte("blocks")), bytes.Clone(key))
			}
			return nil
		}))
		must(t, db.Close())
		return path
	}
	body := func(b *bbolt.Bucket, key []byte) []byte { return bytes.Clone(b.Get(key)[:len(b.Get(key))-4]) }
	for _, first := range []bool{true, false} {
		edit(f, first, func(head, objects *bbolt.Bucket, key []byte) {
			f.Add(first, body(head, []byte("types")), body(objects, key))
		})
	}
	f.Fuzz(func(t *testing.T, first bool, types, entry []byte) {
		exercise(t, edit(t, first, func(head, objects *bbolt.Bucket, key []byte) {
			state, w := dbfile.LoadState(codec.NewReader(body(head, []byte("state")))), &codec.Writer{}
			state.Sum += reseal(t, objects, key, entry)
			state.Save(w)
			reseal(t, head, []byte("state"), w.Data)
			reseal(t, head, []byte("types"), types)
		}))
	})
}
