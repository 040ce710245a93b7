package tools

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
)

func TestFormat(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, text, want string }{
		{"a.lisp", "(de f (x)   ; why\n(if x\n1\n2) )", "(de f (x)   ; why\n  (if x\n      1\n      2))\n"},
		{"a.lisp", "(for x in l do\n(print x))\r\n", "(for x in l do\r\n  (print x))\r\n"},
		{"a.tel", "Program p;\nVar n:Integer;\nBegin\nIf n>0 Then { why }\nn:=n-1\nEnd.", "Program p;\nVar n: Integer;\nBegin\n  If n > 0 Then { why }\n    n := n - 1\nEnd.\n"},
	} {
		dir := folder(t, c.name, c.text)
		expect(t, telos(t, dir, "", "fmt", "--check", "."), 1, c.name)
		if got := telos(t, dir, "", "fmt", c.name); got.Stdout != c.want {
			t.Errorf("got %q, want %q", got.Stdout, c.want)
		}
		expect(t, telos(t, dir, "", "fmt", "-w", c.name), 0)
		expect(t, telos(t, dir, "", "fmt", "--check", c.name), 0)
	}
}

func TestFormatLeavesAFaultyFile(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{"a.lisp": "(print   \"a", "a.tel": "Program p;   Begin If End.", "a.idea": "print(  1"} {
		dir := folder(t, name, text)
		expect(t, telos(t, dir, "", "fmt", "-w", name), 2, name+":1:")
		if got, _ := os.ReadFile(filepath.Join(dir, name)); string(got) != text {
			t.Errorf("%s has become %q", name, got)
		}
	}
}

func TestExamplesAreFormatted(t *testing.T) {
	t.Parallel()
	expect(t, telos(t, suite.Root(), "", "fmt", "--check", "examples"), 0)
}

// ink is what is left of a text without its blanks, or the closing brackets that the formatter may write out.
func ink(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("])[(", r) {
			return -1
		}
		return r
	}, text)
}

var places = regexp.MustCompile(`(\.(lisp|tel|pas|idea))(:\d+)+`)

// TestFormatKeepsEveryProgram formats each program of the suite twice, and runs what has changed.
func TestFormatKeepsEveryProgram(t *testing.T) {
	t.Parallel()
	for _, p := range suite.Programs(t) {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			options, dir := tools.Options{}, t.TempDir()
			options.Interlisp, options.Strict = slices.Contains(p.Flags, "--interlisp"), slices.Contains(p.Flags, "--strict")
			if strings.Contains(strings.Join(p.Flags, " "), "fpc") {
				options.Dialect = lang.FreePascal
			}
			changed := false
			suite.Check(t, fs.WalkDir(os.DirFS(suite.Root()), filepath.ToSlash(p.Path), func(path string, e fs.DirEntry, err error) error {
				if err != nil || e.IsDir() || (lang.Source{Name: path}).Language() == "" {
					return err
				}
				text := suite.Read(t, path)
				once, err := options.Format(lang.Source{Name: path, Text: text})
				if err != nil { // such as one that goes on to read its own text as data
					t.Skip(err)
				}
				if twice, err := options.Format(lang.Source{Name: path, Text: once}); twice != once || ink(once) != ink(text) {
					t.Errorf("%s has lost something, or changes the second time (%v)", path, err)
				}
				changed = changed || once != text
				suite.Write(t, filepath.Join(dir, e.Name()), once)
				return nil
			}))
			if !changed || testing.Short() || strings.Contains(strings.Join(p.Flags, " "), "--external") { // that needs its calls answered
				return
			}
			args := []string{"run", dir}
			for _, f := range p.Flags {
				args = append(args, strings.ReplaceAll(f, "$TMP", t.TempDir()))
			}
			got := suite.Telos(t, p.Input, args...)
			if places.ReplaceAllString(got.Stdout, "$1") != places.ReplaceAllString(p.Output, "$1") || (got.Status != 0) != p.Fails {
				t.Errorf("once it is formatted: %s", got)
			}
		})
	}
}
