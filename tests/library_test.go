package tests

import (
	"regexp"
	"strings"
	"testing"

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

// A function added to the Lisp needs a place in a test program and in the manual.
func TestEveryLispNameIsTestedAndDocumented(t *testing.T) {
	t.Parallel()
	tested := wordsIn(t, "tests/testdata/*/*.l*sp", "tests/testdata/*/*.in", "examples/*.lisp")
	documented := wordsIn(t, "docs/lisp*.md", "docs/database.md")
	compound := regexp.MustCompile(`^C[AD]+R$`)
	listing := suite.Telos(t, `(for name in (apropos "") when (getd name) do (printout t name t))`, "run", "--lang", "lisp", "-")
	names := strings.Fields(listing.Stdout)
	if len(names) < 300 {
		t.Fatal(listing)
	}
	for _, name := range names {
		name = strings.ToUpper(strings.TrimPrefix(name, "INTERLISP:"))
		if !tested[name] {
			t.Errorf("no test program uses %s", name)
		}
		if !documented[name] && !compound.MatchString(name) {
			t.Errorf("the manual does not mention %s", name)
		}
	}
}
