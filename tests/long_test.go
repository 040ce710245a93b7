package tests

import (
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// A very long routine is compiled in parts, which share its variables, labels
// and line in a backtrace.
func TestLongRoutine(t *testing.T) {
	t.Parallel()
	adds := strings.Repeat("sum := sum + step + i;\n", 500)
	program := `program long(output);
procedure count(step: integer);
label 1;
var i: integer; r: record sum: integer end;
begin
with r do for i := 1 to 3 do begin
` + adds + "if i = 2 then goto 1;\n" + adds + `end;
1: with r do begin
i := 0;
` + adds + "writeln(sum:1); writeln(sum div i);\n" + adds + `end
end;
begin count(10) end.`
	r := suite.Telos(t, "", "run", suite.File(t, "long.pas", program))
	if r.Stdout != "22000\n" || !strings.Contains(r.Stderr, "long.pas:1511:") || strings.Count(r.Stderr, "in count") != 1 {
		t.Error(r)
	}
}
