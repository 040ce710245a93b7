//go:build !js && !wasip1

package dbfile

import (
	"bytes"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func opened(t *testing.T, path string) *File {
	t.Helper()
	f, err := Open(path, true, func(int64) {})
	must(t, err)
	return f
}

func contents(t *testing.T, f *File) map[uint64][]byte {
	t.Helper()
	all := map[uint64][]byte{}
	must(t, f.Serials(func(uint64) error { return nil }))
	must(t, f.Objects(func(serial uint64, body []byte) error {
		all[serial] = bytes.Clone(body)
		return nil
	}))
	return all
}

// Commits of every size, some of which fail part of the way, are held to a map. The file starts as one of version 1.
func TestCommitsAgainstMap(t *testing.T) {
	kept, err := os.ReadFile("../../../tests/testdata/formats/version1.db")
	must(t, err)
	path, r := filepath.Join(t.TempDir(), "model.db"), rand.New(rand.NewPCG(1, 5))
	must(t, os.WriteFile(path, kept, 0o600))
	f := opened(t, path)
	defer func() { must(t, f.Close()) }()
	want, errGivenUp := contents(t, f), errors.New("given up")
	for round := range 60 {
		serial, changes, fails := uint64(f.State.Serial)+r.Uint64N(100), map[uint64][]byte{}, round == 0 || r.IntN(4) == 0
		for range []int{600, 1, 1, 3, 40}[round%5] {
			body := bytes.Repeat([]byte{byte(round)}, 1+r.IntN([]int{20, 20, 20, 20, 20, 3000, 3000, 70000}[r.IntN(8)]))
			if r.IntN(3) == 0 {
				body = nil
			}
			changes[1+r.Uint64N(serial)] = body
		}
		err := f.Commit(serial, func(tx *Transaction) error {
			for _, serial := range slices.Sorted(maps.Keys(changes)) {
				if old, err := tx.Old(serial); err != nil || !bytes.Equal(old, want[serial]) {
					t.Fatalf("round %d: object %d had %d bytes, not %d: %v", round, serial, len(old), len(want[serial]), err)
				}
				must(t, tx.Put(serial, changes[serial]))
			}
			if fails {
				return errGivenUp
			}
			return nil
		})
		if !fails {
			must(t, err)
			maps.Copy(want, changes)
			maps.DeleteFunc(want, func(_ uint64, body []byte) bool { return body == nil })
		}
		if r.IntN(3) == 0 {
			must(t, f.Close())
			f = opened(t, path)
		}
		if r.IntN(2) == 0 && !maps.EqualFunc(contents(t, f), want, bytes.Equal) {
			t.Fatalf("round %d: the file does not hold what was committed", round)
		}
	}
	for range 2 {
		must(t, f.Commit(uint64(f.State.Serial), func(*Transaction) error { return nil }))
	}
	if f.blocks.known = false; !maps.EqualFunc(contents(t, f), want, bytes.Equal) || len(f.blocks.stale) > 0 || f.version != Version {
		t.Errorf("the file ends with version %d and %d stale blocks", f.version, len(f.blocks.stale))
	}
}

func TestAFaultGivesUpTheLock(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file that is in use cannot be cut short")
	}
	path := filepath.Join(t.TempDir(), "cut.db")
	f := opened(t, path)
	must(t, f.Commit(1, func(tx *Transaction) error { return tx.Put(1, make([]byte, 20000)) }))
	good, err := os.ReadFile(path)
	must(t, err)
	err = f.store.transact(false, func(b buckets) error {
		must(t, os.Truncate(path, 0))
		return f.readBlock(b.blocks, f.blocks.live[0], &entries{}, new(int64))
	})
	if !errors.Is(err, errDisturbed) {
		t.Fatalf("reading gives %v", err)
	}
	must(t, errors.Join(f.Close(), os.WriteFile(path, good, 0o600)))
	must(t, opened(t, path).Close())
}
