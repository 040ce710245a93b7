package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestEachTurnStartsFromTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "snapshot")
	var out strings.Builder
	for _, answer := range []string{"", "yes", "no"} {
		if err := turn(t.Context(), path, answer, &out); err != nil {
			t.Fatal(err)
		}
	}
	const want = `to the manager: may we pay 120 for the train ticket?
train ticket: paid 120
to the manager: may we pay 1800 for the new laptop?
new laptop: refused by the manager
finished
`
	if out.String() != want {
		t.Errorf("it wrote\n%s", &out)
	}
}
