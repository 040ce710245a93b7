package wasmhost_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/telos/telos/wasmhost"
)

const fileOperations = `
(DE WRITES (NAME HOW) (CLOSEF (OPENSTREAM NAME (PACK* HOW))) T)
(DE READS (NAME) (READ (OPENSTREAM NAME 'INPUT)))
(DE DELETES (NAME) (DELFILE NAME))
(DE RENAMES (OLD NEW) (RENAMEFILE OLD NEW))`

// Each case spells the read-only folder top/data in another way, in the grant or in the program.
func TestAReadOnlyFolderIsKnownByItsIdentity(t *testing.T) {
	base := t.TempDir()
	at := func(name string) string { return filepath.Join(base, filepath.FromSlash(name)) }
	writeFile(t, at("top/data/f.txt"), "kept\n")
	writeFile(t, at("top/free.txt"), "free\n")
	if err := errors.Join(os.Symlink("top", at("door")), os.Symlink("data", at("top/side")), os.Symlink(".", at("top/here")),
		os.Symlink("data/f.txt", at("top/f-link")), os.Symlink("data/new.txt", at("top/new-link"))); err != nil {
		t.Skip(err)
	}
	type spelling struct{ workingFolder, outer, inner, folder string }
	spellings := []spelling{
		{".", "top", "top/data", "data"},
		{".", "top", "top/data", "door/data"},
		{".", "top", "top/data", "top/side"},
		{".", "top", "top/data", "here/here/data"},
		{".", "door", "top/data", "door/data"},
		{".", "top", "door/side", "top/data"},
		{".", "top/data", "top/data", "top/data"},
		{"door", ".", at("top/data"), "data"},
		{"door", at("top"), "data", at("top/data")},
		{"top/side", "..", ".", "."},
	}
	if _, err := os.Stat(at("TOP/DATA")); err == nil { // names ignore case here
		spellings = append(spellings, spelling{".", "top", "top/data", "top/DATA"}, spelling{".", "top", "TOP/Data", "data"})
	}
	for _, c := range spellings {
		t.Chdir(at(c.workingFolder))
		file, fresh := c.folder+"/f.txt", c.folder+"/new.txt"
		m := prepare(t, "files.lisp", fileOperations, wasmhost.Config{Dirs: []wasmhost.Dir{{Path: c.outer}, {Path: c.inner, ReadOnly: true}}})
		if got, err := m.Call(t.Context(), "READS", file); err != nil {
			t.Errorf("%v: reading gives %v, %v", c, got, err)
		}
		for _, call := range [][]any{
			{"WRITES", file, "OUTPUT"}, {"WRITES", file, "APPEND"}, {"WRITES", file, "BOTH"}, {"WRITES", fresh, "OUTPUT"},
			{"WRITES", at("top/f-link"), "OUTPUT"}, {"WRITES", at("top/new-link"), "OUTPUT"}, {"DELETES", file},
			{"RENAMES", file, at("top/taken")}, {"RENAMES", at("top/free.txt"), file}, {"RENAMES", at("top/free.txt"), fresh},
			{"DELETES", at("top/side")}, {"RENAMES", at("top/side"), at("top/moved")}, {"RENAMES", at("top/f-link"), at("top/moved")},
		} {
			if got, err := m.Call(t.Context(), call[0].(string), call[1:]...); err == nil && got != nil {
				t.Fatalf("%v: %v gives %v", c, call, got)
			}
		}
		if entries := must(os.ReadDir(at("top/data"))); len(entries) != 1 || string(must(os.ReadFile(at("top/data/f.txt")))) != "kept\n" {
			t.Fatalf("%v: the folder has changed", c)
		}
	}
}

func TestAWritableFolderIsKnownByItsIdentity(t *testing.T) {
	base := t.TempDir()
	t.Chdir(base)
	writeFile(t, "top/out/old.txt", "old\n")
	writeFile(t, "alone/named.txt", "")
	if err := errors.Join(os.Symlink("top", "door"), os.Symlink("alone", "alias")); err != nil {
		t.Skip(err)
	}
	m := prepare(t, "files.lisp", fileOperations, wasmhost.Config{
		Dirs: []wasmhost.Dir{{Path: "top", ReadOnly: true}, {Path: "top/out"}}, Files: []string{"alone/named.txt", "top/out/old.txt"},
	})
	for _, call := range [][]any{
		{"WRITES", "door/out/a.txt", "OUTPUT"}, {"RENAMES", "out/a.txt", "door/out/b.txt"}, {"DELETES", "top/out/old.txt"}, {"WRITES", "alias/named.txt", "OUTPUT"},
	} {
		if got, err := m.Call(t.Context(), call[0].(string), call[1:]...); err != nil || got == nil {
			t.Errorf("%v gives %v, %v", call, got, err)
		}
	}
	if entries := must(os.ReadDir("top/out")); len(entries) != 1 || entries[0].Name() != "b.txt" {
		t.Errorf("the folder holds %v", entries)
	}
	wantCallError(t, m, "not granted", "WRITES", filepath.Join(base, "alias", "other.txt"), "OUTPUT")
}
