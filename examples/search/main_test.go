package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestTurnsAddUpToTheSearch(t *testing.T) {
	path := filepath.Join(t.TempDir(), "snapshot")
	var out strings.Builder
	turns := 0
	for finished := false; !finished; turns++ {
		var err error
		if finished, err = turn(t.Context(), path, &out); err != nil {
			t.Fatal(err)
		}
	}
	if turns < 2 || strings.Count(out.String(), "\n") != 6 || !strings.HasSuffix(out.String(), "10 marks: 0 1 6 10 23 26 34 41 53 55\n") {
		t.Errorf("%d turns wrote\n%s", turns, &out)
	}
}
