package tests

import (
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestReplCallsTelos(t *testing.T) {
	t.Parallel()
	const typed = "(ratio 84 2)\n(ratio 1 0)\n:top\n(de risky (n) (* n 100))\n(bare 3)\n"
	expect(t, suite.Telos(t, typed, "repl", "tests/testdata/mixed/errors/part.tel"), 0,
		"42\nerror: division by zero\nbreak 1 in TOP-LEVEL at input:2:1; :help lists the commands\nRISKY\n301\n")
}
