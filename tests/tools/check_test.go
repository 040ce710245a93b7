package tools

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestCheckWarns(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"(prnt 1)":                        "1:2: warning: undefined function: PRNT; did you mean PRINT?",
		"(de f (total) (+ totl 1))":       "1:18: warning: nothing binds or sets the variable TOTL; did you mean TOTAL?",
		"(de f (x) (+ x 1))\n(f 1 2)":     "2:1: warning: F takes 1 argument, not 2",
		"(de f (x y) (+ x y))\n(f 1)":     "2:1: warning: F takes 2 arguments, not 1",
		"(time-part 0)":                   "TIME-PART takes 2 arguments, not 1",
		"(let x 1)":                       "LET needs a list of variables",
		"(setq a 1 b)":                    "SETQ has no value for b",
		"(if 1 2 3 4)":                    "IF takes a test and one or two forms",
		"(print (1 2))":                   "a list that is data needs a quote",
		"(mapcar '(1) (function ad1))":    "undefined function: AD1",
		"(for x in '(1) collect (+ x y))": "the variable Y",
	} {
		dir := folder(t, "a.lisp", text)
		expect(t, telos(t, dir, "", "check", "a.lisp"), 0, want)
		expect(t, telos(t, dir, "", "check", "--fail-on-warning", "a.lisp"), 2, want)
	}
}

func TestCheckIsSilentOnOurOwnPrograms(t *testing.T) {
	t.Parallel()
	programs := [][]string{suite.Glob(t, "runtime/library/*.lisp")}
	for _, path := range suite.Glob(t, "examples/*.lisp", "examples/*/*.lisp") {
		if strings.Contains(path, "examples/knight/") { // it has a TELOS part
			programs = append(programs, suite.Glob(t, "examples/knight/*"))
		} else if !strings.Contains(path, "_test.") {
			programs = append(programs, []string{path})
		}
	}
	for _, files := range programs {
		args := append([]string{"check", "--fail-on-warning"}, files...)
		for _, m := range external.FindAllStringSubmatch(suite.Read(t, files[0]), -1) {
			args = append(args, "--external", strings.ReplaceAll(m[1]+m[2], " ", ","))
		}
		expect(t, telos(t, suite.Root(), "", args...), 0)
	}
}

// external finds where an example's comments name the functions that it leaves to Go.
var external = regexp.MustCompile(`--external (\S+)|; Go supplies: (.*)`)

func TestDoc(t *testing.T) {
	t.Parallel()
	dir := folder(t, "a.tel", "Program a;\n{ Doubles n. }\nFunction twice(n: Integer): Integer; Begin twice := 2 * n End;\nBegin End.")
	expect(t, telos(t, dir, "", "doc", "mapcar"), 0, "(MAPCAR list fn", "Raises NOT-LIST")
	expect(t, telos(t, dir, "", "doc", "split"), 0, "TELOS's library", "Function Split(")
	expect(t, telos(t, dir, "", "doc", "TWICE", "a.tel"), 0, "a.tel:3", "twice(n: Integer): Integer", "Doubles n.")
	expect(t, telos(t, dir, "", "doc", "mapcra"), 1, "did you mean MAPCAR?")
}

func TestEmbeddersLinkNoTools(t *testing.T) {
	t.Parallel()
	cmd := exec.CommandContext(t.Context(), "go", "list", "-deps", "./lang", "./wasmhost", "./ffi")
	cmd.Dir = suite.Root()
	got := suite.Finish(t, cmd)
	expect(t, got, 0, "wazero")
	for _, name := range []string{"go.lsp.dev", "go-dap", "google/pprof", "temporal"} {
		if strings.Contains(got.Stdout, name) {
			t.Errorf("an embedder links %s", name)
		}
	}
}
