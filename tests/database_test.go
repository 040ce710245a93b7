package tests

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

func TestInventoryExample(t *testing.T) {
	t.Parallel()
	db := filepath.Join(t.TempDir(), "stock.db")
	expect(t, suite.Telos(t, "", "db", db), 2, "", "cannot open the database", "stock.db")
	expect(t, suite.Telos(t, suite.Read(t, "examples/inventory/deliveries.txt"), "run", "--db", db, "examples/inventory/receive.tel"),
		0, "bolt          120\nspanner         2\nwasher         15\nbolt          160\nnut            25\n")
	const waiting = "(WAITING \"washer\" \"nut\")\n"
	expect(t, suite.Telos(t, "", "run", "--db", db, "examples/inventory/reorder.lisp"), 0, "(ORDER 75 \"nut\")\n(ORDER 85 \"washer\")\n"+waiting)
	expect(t, suite.Telos(t, "1 t spanner", "run", "--db", db, "examples/inventory/receive.tel"), 0, "spanner         3\n")
	expect(t, suite.Telos(t, "", "run", "--db", db, "examples/inventory/reorder.lisp"), 0, waiting)
	expect(t, suite.Telos(t, "", "db", db), 0,
		"Lisp: 2 facts\npart: 4 objects\n  title: array [1..12] of Char Sequencer\n  sort: (fastener, tool) Index\n  count: Integer\n")
	lisp := func(text string) suite.Result { return suite.Telos(t, text, "run", "--db", db, "--lang", "lisp", "-") }
	expect(t, lisp(`(PRINT (RECORDS 'PART 'TITLE "nut" 'COUNT 25)) (PRINT (RECORDS 'PART 'COUNT 'MANY))`), 0, "((TITLE \"nut\" SORT FASTENER COUNT 25))\nNIL\n")
	expect(t, lisp(`(RECORDS 'PARTS)`), 1, "", "no type of object PARTS; did you mean part?")
	expect(t, lisp(`(RECORDS 'PART 'COST 1)`), 1, "", "the type part has no field COST")
}

// The kept files and a new one must read alike, and so must each after it has been written again.
func TestDatabaseVersions(t *testing.T) {
	t.Parallel()
	const folder = "tests/testdata/formats/"
	file := files(t)
	fresh := file("fresh.db", "")
	expect(t, suite.Telos(t, "", "run", "--db", fresh, folder+"database.tel"), 0, "")
	expect(t, suite.Telos(t, `(ASSERT '(ON A "b" 1.5 (2 . 3) NIL T 100000000000000000000))`, "run", "--db", fresh, "--lang", "lisp", "-"), 0, "")
	for _, db := range []string{file("1.db", suite.Read(t, folder+"version1.db")), file("2.db", suite.Read(t, folder+"version2.db")), fresh} {
		expect(t, suite.Telos(t, "", "db", "--json", db), 0, suite.Read(t, folder+"database.json"))
		expect(t, suite.Telos(t, "(ASSERT '(X)) (COMMIT) (ERASE '(X))", "run", "--db", db, "--lang", "lisp", "-"), 0, "")
		expect(t, suite.Telos(t, "", "run", "--db", db, folder+"database.tel"), 0, suite.Read(t, folder+"database.txt"))
		expect(t, suite.Telos(t, "", "db", "--json", db), 0, suite.Read(t, folder+"database.json"))
	}
}

// Round n of the ledger moves money, stores entries n and deletes the entries n-3.
const ledger = `program ledger;
type
  account = record number: Integer Index; balance: Integer end;
  entry = record round: Integer Sequencer; filling: array [1..200] of Integer end;
var a: DB->account; e: DB->entry; n, i: Integer;

function rounds: Integer;
var sum, entries: Integer;
begin
  n := 0; sum := 0; entries := 0;
  if Find(entry[? ?]) <> Nil then n := Find(entry[? ?])->.round;
  ForStep FindEach(account[? ?], a) do sum := sum + a->.balance;
  ForStep FindEach(entry[? ?], e) do entries := entries + 1;
  if (sum = 10 * n) and ((entries = 5 * n) or (n > 3) and (entries = 15)) then rounds := n else rounds := -1
end;

begin
  n := rounds;
  while true do begin
    n := n + 1;
    for i := 1 to 10 do begin
      a := Find(account[? (n * 7 + i) mod 300 ?]);
      if a = Nil then Store(account[! (n * 7 + i) mod 300, 1 !]) else Change(a->.balance, a->.balance + 1)
    end;
    for i := 1 to 5 do Store(entry[! n !]);
    ForStep FindEach(entry[? n - 3 ?], e) do Delete(e);
    Commit;
    writeln(n:1);
    if eof then halt;
    readln
  end
end.`

// ledgerChecker returns a function that opens a file and gives its last round,
// or -1 if it is not at the end of one.
func ledgerChecker(t *testing.T) func(db string) int64 {
	engine, program := suite.Engine(t), suite.Compile(t, "ledger.tel", ledger)
	return func(db string) int64 {
		m := suite.Start(t, engine, program, wasmhost.Config{Database: db})
		defer m.Close(t.Context())
		n, err := m.Call(t.Context(), "rounds")
		suite.Check(t, err)
		return n.(int64)
	}
}

func TestKilledRunsLeaveWholeCommits(t *testing.T) {
	t.Parallel()
	source, last := suite.File(t, "ledger.tel", ledger), ledgerChecker(t)
	kills, r := 200, rand.New(rand.NewPCG(1, 2))
	if testing.Short() {
		kills = 10
	}
	var db string
	var acknowledged int64
	for kill := range kills {
		if kill%20 == 0 {
			db, acknowledged = filepath.Join(t.TempDir(), "ledger.db"), 0
		}
		cmd := suite.Command(t, "run", "--db", db, source)
		in, _ := cmd.StdinPipe()
		out, _ := cmd.StdoutPipe()
		suite.Check(t, cmd.Start())
		// The run prints each round before it waits for a line. Each file's first
		// run is killed as it starts, and the others just after some line.
		lines, pause := bufio.NewScanner(out), 40*time.Millisecond
		if kill%20 > 0 {
			start := time.Now()
			for i := 0; i < 2 && lines.Scan(); i++ {
				_, _ = fmt.Sscan(lines.Text(), &acknowledged)
				pause, start = time.Since(start), time.Now()
				_, _ = in.Write([]byte("\n"))
			}
		}
		time.Sleep(time.Duration(r.Float64() * float64(min(pause, 40*time.Millisecond))))
		_ = cmd.Process.Kill()
		for lines.Scan() {
			_, _ = fmt.Sscan(lines.Text(), &acknowledged)
		}
		if _ = cmd.Wait(); cmd.ProcessState.Exited() && runtime.GOOS != "windows" {
			t.Fatalf("run %d ended by itself: %v", kill, cmd.ProcessState)
		}
		found := last(db)
		if found < acknowledged || found > acknowledged+1 {
			t.Fatalf("after kill %d the file is at round %d, and round %d was acknowledged", kill, found, acknowledged)
		}
		acknowledged = found
	}
}

// A limit on the size of files stands for a full disk.
func TestFullDiskKeepsTheLastCommit(t *testing.T) {
	t.Parallel()
	shell, err := exec.LookPath("sh")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no shell to set the limit")
	}
	file := files(t)
	db := filepath.Join(t.TempDir(), "ledger.db")
	limited := func(blocks, source string) suite.Result {
		cmd := suite.Command(t, "run", "--db", db, source)
		cmd.Path, cmd.Args = shell, append([]string{"sh", "-c", "ulimit -f " + blocks + `; exec "$0" "$@"`}, cmd.Args...)
		return suite.Finish(t, cmd)
	}
	source := file("ledger.tel", ledger)
	expect(t, limited("4", source), 2, "", "cannot open the database", "too large")
	if left, _ := os.ReadDir(filepath.Dir(db)); len(left) > 0 {
		t.Errorf("a file that could not be made left %v", left)
	}
	expect(t, suite.Telos(t, "\n", "run", "--db", db, source), 0, "1\n2\n")
	grow := strings.Replace(ledger, "for i := 1 to 5 do", "for i := 1 to 10000 do", 1)
	expect(t, limited("1000", file("grow.tel", grow)), 1, "", "grow.tel:27:5: cannot commit to the database", "too large")
	expect(t, limited("1000", file("end.tel", strings.Replace(grow, "Commit;", "", 1))), 1, "3\n", "cannot commit to the database", "too large")
	if found := ledgerChecker(t)(db); found != 2 {
		t.Errorf("the file is at round %d", found)
	}
}
