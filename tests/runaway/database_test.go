package runaway

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// Each value is small in memory, and would be huge as a tree or with a name for each of its fields.
func TestDatabaseFilesKeepToTheLimit(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ types, fill, check string }{
		"sets":    {"t = record a: array [1..100] of set of 0..65535 end", "for i := 1 to 100 do x.a[i] := [0..65535]", "65535 in p->.a[100]"},
		"bytes":   {"t = record a: packed array [1..3000000] of Boolean end", "x.a[3000000] := true", "p->.a[3000000]"},
		"records": {"r = packed record s: packed record b: Boolean end end; t = record a: packed array [1..2000000] of r end", "x.a[7].s.b := true", "p->.a[7].s.b"},
		"parts":   {"t = record a: array [1..100000] of ->Char end", "for i := 1 to 100000 do new(x.a[i])", "p->.a[100000] <> Nil"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			db := filepath.Join(t.TempDir(), "test.db")
			source := suite.File(t, "p.tel", fmt.Sprintf(`program p(output); type %s; var x: t; i: Integer; p: DB->t;
				begin p := Find(t[? ?]); if p = Nil then begin %s; Store(x) end else write(%s) end.`, c.types, c.fill, c.check))
			for _, want := range []string{"", " true"} {
				cmd := suite.Command(t, "run", source, "--memory", "16MiB", "--db", db)
				got := suite.Finish(t, cmd)
				if peak := suite.PeakMemory(cmd.ProcessState); got.Status != 0 || got.Stdout != want || peak > mostResident {
					t.Fatalf("the process held %d MiB; %s", peak>>20, got)
				}
			}
			if info, err := os.Stat(db); err != nil || info.Size() > suite.RunawayMemory/2 {
				t.Errorf("the file is %v, %v", info, err)
			}
		})
	}
}
