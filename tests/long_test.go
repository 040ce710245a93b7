package tests

import (
	"fmt"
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

// So are deep expressions and loops, and long case statements and constructors. They
// keep their order of evaluation, their way out by goto, and their variables in a recursion.
func TestDeepAndWideRoutine(t *testing.T) {
	t.Parallel()
	var arms, counters, loops strings.Builder
	for i := range 700 {
		fmt.Fprintf(&arms, "%d: k := k + %[1]d%s;", i, strings.Repeat(" + 0", 13))
	}
	for i := range 30 {
		fmt.Fprintf(&counters, "v%d, ", i)
		fmt.Fprintf(&loops, "for v%d := %[1]d to %d do ", i, i+(1-min(i%10, 1)))
	}
	program := `program deep(output);
type link = ^cell; cell = record next: link; n: integer end; row = array [0..1000] of integer;
var calls: integer;
function next: integer; begin calls := calls + 1; next := calls end;
function count(level: integer): integer;
label 1;
var ` + counters.String() + `k, i: integer; p: link; x: real; r: row;
begin
if level > 0 then begin
calls := 0;
k := ` + strings.Repeat("next - (", 100) + "count(level - 1)" + strings.Repeat(")", 100) + `; write(k:1, ' ');
x := 0.5` + strings.Repeat(" + level", 600) + `; write(x:1:1, ' ');
new(p); new(p^.next); p^.next^.next := p; p^.next^.n := 7; write(p^` + strings.Repeat(".next^", 601) + `.n:1, ' ');
r := row[! k` + strings.Repeat(", level", 1000) + ` !]; write(r[0] + r[1000]:1, ' ');
k := 0;
` + loops.String() + `begin k := k + v0 + v29; if k > 200 then goto 1 end;
1: write(k:1, ' ');
for i := 698 to 699 + level div 2 do case i of ` + arms.String() + ` end;
writeln(k:1); count := 1000
end
end;
begin writeln(count(2)) end.`
	const want = "-50 600.5 7 -49 206 1603\n950 1200.5 7 952 206 "
	r := suite.Telos(t, "", "run", "--stress", suite.File(t, "deep.tel", program))
	if r.Stdout != want || !strings.Contains(r.Stderr, "deep.tel:18:") || !strings.Contains(r.Stderr, "700") || strings.Count(r.Stderr, "in count") != 1 {
		t.Errorf("%q\n%.600s", r.Stdout, r.Stderr)
	}
}
