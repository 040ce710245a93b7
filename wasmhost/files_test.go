package wasmhost_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

const copier = `program copier(source, target); var source, target: text; c: char;
begin
  reset(source); rewrite(target);
  while not eof(source) do
    if eoln(source) then begin readln(source); writeln(target) end
    else begin read(source, c); write(target, c) end
end.`

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	check(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)))
}

func TestGrants(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"secret", "named", "work/in", "work/fixed/in", "shelf/book", "workshop/in"} {
		writeFile(t, name, name+"\n")
	}
	if err := errors.Join(os.Symlink("../secret", "work/out-link"), os.Symlink("in", "work/in-link"), os.Symlink("../shelf", "work/shelf-link")); err != nil {
		t.Skip(err)
	}
	config := wasmhost.Config{
		Files: []string{"named", "made", "shelf/book"},
		Dirs:  []wasmhost.Dir{{Path: "work"}, {Path: "shelf", ReadOnly: true}, {Path: "work/fixed", ReadOnly: true}},
	}
	program := compile(t, "copier.tel", copier)
	for _, c := range []struct{ from, to, result string }{
		{"named", "made", "named\n"},
		{"shelf/book", "work/copy", "shelf/book\n"},
		{"book", "work/copy", "shelf/book\n"},
		{must(filepath.Abs("work/in-link")), "./made", "work/in\n"},
		{"secret", "made", "cannot open secret: the program was not granted"},
		{must(filepath.Abs("secret")), "made", "not granted"},
		{"work/../secret", "made", "not granted"},
		{"../secret", "made", "not granted"},
		{"workshop/in", "made", "cannot open"},
		{"work/out-link", "made", "escapes"},
		{"work/fixed", "made", "not an ordinary file"},
		{"named", "work/out-link", "escapes"},
		{"named", "work/shelf-link/book", "only for reading"},
		{"named", "shelf/book", "only for reading"},
		{"named", "work/../shelf/new", "only for reading"},
		{"named", "work/fixed/in", "only for reading"},
	} {
		config.Args = []string{c.from, c.to}
		err := owned(t)(sharedEngine().Start(t.Context(), program, config)).Run(t.Context())
		if !strings.HasSuffix(c.result, "\n") {
			wantSays(t, err, c.result)
		} else if got, _ := os.ReadFile(c.to); err != nil || string(got) != c.result {
			t.Errorf("%s to %s: %q, %v", c.from, c.to, got, err)
		}
	}
	for _, name := range []string{"secret", "shelf/book", "work/fixed/in"} {
		if got := string(must(os.ReadFile(name))); got != name+"\n" {
			t.Errorf("%s now holds %q", name, got)
		}
	}
	wantSays(t, start(t, "copier.tel", copier, wasmhost.Config{Args: []string{"named", "made"}}).Run(t.Context()), "not granted")
}

func TestDotsInANameAreNoWayOut(t *testing.T) {
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, "so.."), 0o700))
	writeFile(t, filepath.Join(dir, "so..", "in"), "text\n")
	prepare(t, "copier.pas", copier, wasmhost.Config{Args: []string{"so../in", "out"}, Dirs: []wasmhost.Dir{{Path: dir}}})
	if got := string(must(os.ReadFile(filepath.Join(dir, "out")))); got != "text\n" {
		t.Errorf("the copy holds %q", got)
	}
}

func TestOpenFilesGoOnAfterASnapshot(t *testing.T) {
	t.Chdir(t.TempDir())
	var text strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&text, "line %d\r\n", i)
	}
	writeFile(t, "in", text.String())
	names := []string{"in", "out"}
	config := wasmhost.Config{Args: names, Files: names, Limits: wasmhost.Limits{Fuel: 20_000}}
	m := start(t, "copier.tel", copier, config)
	wantSays(t, restored(t, m, wasmhost.Config{}).Run(t.Context()), "cannot open in: the program was not granted")
	err := m.Run(t.Context())
	wantIs(t, err, wasmhost.ErrFuel)
	wantSays(t, second(restored(t, m, wasmhost.Config{}).Resume(t.Context())), "not granted")
	for errors.Is(err, wasmhost.ErrFuel) {
		m = restored(t, m, config)
		_, err = m.Resume(t.Context())
	}
	if got := string(must(os.ReadFile("out"))); err != nil || got != strings.ReplaceAll(text.String(), "\r", "") {
		t.Errorf("the copy has %d bytes; %v", len(got), err)
	}

	config.Limits = wasmhost.Limits{Output: 100}
	wantIs(t, start(t, "copier.tel", copier, config).Run(t.Context()), wasmhost.ErrOutput)
	if got := must(os.ReadFile("out")); len(got) != 100 {
		t.Errorf("%d bytes were written", len(got))
	}
}

func TestDataMayOnlyBeRead(t *testing.T) {
	config := wasmhost.Config{Data: map[string][]byte{"n.txt": []byte("1 2\r\n3")}}
	m := prepare(t, "a.lisp", `(SETQ S (OPENSTREAM "./n.txt" 'INPUT)) (DE NEXT () (READ S)) (DE SPOIL () (OPENSTREAM "n.txt" 'OUTPUT))`, config)
	wantCall(t, m, int64(1), "next")
	wantCall(t, restored(t, m, config), int64(2), "next")
	wantCallError(t, m, "may only be read", "spoil")
}
