package extract

import (
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheReferencesAreFresh(t *testing.T) {
	root := os.DirFS("../../..")
	files, err := Files(root)
	if err != nil || len(files) == 0 {
		t.Fatal(len(files), err)
	}
	for path, want := range files {
		if got, _ := fs.ReadFile(root, path); !bytes.Equal(got, want) {
			t.Errorf("%s is stale: run make reference", path)
		}
	}
}

func TestCommentsBecomeRows(t *testing.T) {
	files, err := Files(fstest.MapFS{
		"runtime/internal/lisp/a.go": {Data: []byte("package a\n\n//telos:section Lists\n\n" +
			"// Pick returns `x`\n// or a|b.\n//\n//telos:builtin PICK CHOOSE PICK/2 %PICK\n//telos:parameters x &optional n &rest keys\n" +
			"//telos:raises RANGE\nfunc Pick() {}\n")},
		"runtime/library/a.lisp": {Data: []byte(";;; Section: Control\n\n; (TWICE form…)\n; Runs each FORM, not NIL.\n" +
			"; Raises SYNTAX, USER.\n(DEFMACRO TWICE BODY\n  NIL)\n(MOVD 'TWICE 'AGAIN)\n(DE %OWN (X) X)\n")},
		"lang/telos/a.go":             {Data: []byte("package a\n\n// trim trims s.\n//\n//telos:builtin Function Trim(s: String): String\nfunc trim() {}\n")},
		"runtime/internal/telos/a.go": {Data: []byte("package a\n")},
		"docs/lisp-library.md":        {Data: []byte("# Kept\n" + marker + "old")},
	})
	if err != nil {
		t.Fatal(err)
	}
	pages := string(files["docs/lisp-library.md"]) + string(files["docs/telos-library.md"])
	for _, want := range []string{
		"# Kept\n" + marker + "\n[Control](#control) ·\n[Lists](#lists)\n",
		"| `(TWICE form…)`<br>also `AGAIN` | Runs each `form`, not NIL. | `SYNTAX` `USER` |\n\n## Lists",
		"| `(PICK x [n] keys…)`<br>also `CHOOSE` | Returns `x` or a\\|b. | `RANGE` |\n",
		"| `Function Trim(s: String): String` | Trims s. |\n",
	} {
		if !strings.Contains(pages, want) {
			t.Errorf("no %q in\n%s", want, pages)
		}
	}
}
