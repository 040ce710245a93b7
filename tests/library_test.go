package tests

import (
	"regexp"
	"strings"
	"testing"

	"github.com/telos/telos/internal/reference"
	"github.com/telos/telos/internal/reference/extract"
	"github.com/telos/telos/tests/internal/suite"
)

func wordsIn(t *testing.T, patterns ...string) map[string]bool {
	words := map[string]bool{}
	for _, path := range suite.Glob(t, patterns...) {
		for _, word := range regexp.MustCompile("[^][()\\s`,\"]+").FindAllString(strings.ToUpper(suite.Read(t, path)), -1) {
			words[strings.TrimPrefix(word, "'")] = true
		}
	}
	return words
}

// A function added to the Lisp needs a place in a test program, and a comment for the reference.
func TestEveryLispNameIsTestedAndDocumented(t *testing.T) {
	t.Parallel()
	tested := wordsIn(t, "tests/testdata/*/*.l*sp", "tests/testdata/*/*/*.l*sp", "tests/testdata/*/*.in", "examples/*.lisp")
	entries := reference.Library("lisp")
	listing := suite.Telos(t, `(for name in (apropos "") when (getd name) do (printout t name " " (arglist name) t))`, "run", "--lang", "lisp", "-")
	defined := map[string]bool{}
	for line := range strings.Lines(listing.Stdout) {
		name, parameters, _ := strings.Cut(strings.TrimSpace(line), " ")
		defined[name] = true
		if !tested[strings.ToUpper(strings.TrimPrefix(name, "INTERLISP:"))] && !tested[strings.TrimPrefix(name, "CL:")] {
			t.Errorf("no test program uses %s", name)
		}
		found := reference.Find(entries, name)
		if len(found) == 0 {
			t.Errorf("the reference lacks %s", name)
		} else if want := found[0].Parameters; name == strings.ToUpper(name) && parameters != strings.Replace(want, "()", "NIL", 1) {
			t.Errorf("(ARGLIST '%s) is %s, and the reference has %s", name, parameters, want)
		}
	}
	if len(defined) < 500 {
		t.Fatal(listing)
	}
	for _, e := range entries {
		if !defined[e.Names[0]] && !e.Variable || len(strings.Fields(e.Text)) < 3 || e.Section == extract.Unsorted {
			t.Errorf("%s needs a definition, a comment and a section: %+v", e.Names[0], e)
		}
	}
}
