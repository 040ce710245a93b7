//go:build !js

package wasmhost_test

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/telos/telos/wasmhost"
)

type databaseFile struct {
	*testing.T
	path string
}

func newDatabaseFile(t *testing.T) databaseFile {
	t.Parallel()
	return databaseFile{t, filepath.Join(t.TempDir(), "test.db")}
}

func (f databaseFile) config() wasmhost.Config { return wasmhost.Config{Database: f.path} }

func (f databaseFile) run(name, text string) (string, error) {
	f.Helper()
	var out strings.Builder
	m, err := sharedEngine().Start(f.Context(), compile(f, name, text), wasmhost.Config{Database: f.path, Stdout: &out})
	if err == nil {
		err = m.Run(f.Context())
		check(f, m.Close(f.Context()))
	}
	return out.String(), err
}

func (f databaseFile) prints(want, text string) {
	f.Helper()
	if got, err := f.run("p.tel", "program p; "+text); got != want || err != nil {
		f.Errorf("the program prints %q, %v; want %q", got, err, want)
	}
}

func (f databaseFile) fails(says, text string) {
	f.Helper()
	wantSays(f, second(f.run("p.tel", "program p; "+text)), says)
}

// refuses checks that a program fails, and leaves every byte as it was.
func (f databaseFile) refuses(says, text string) {
	f.Helper()
	before := f.bytes()
	f.fails(says, text)
	if !bytes.Equal(before, f.bytes()) {
		f.Errorf("the file changed, though the error is %q", says)
	}
}

func (f databaseFile) bytes() []byte {
	data, err := os.ReadFile(f.path)
	check(f, err)
	return data
}

func (f databaseFile) set(data []byte) { check(f, os.WriteFile(f.path, data, 0o600)) }

func (f databaseFile) json() string {
	f.Helper()
	var out bytes.Buffer
	if check(f, wasmhost.ExportDatabase(&out, f.path)); !json.Valid(out.Bytes()) {
		f.Fatalf("not JSON: %s", &out)
	}
	return out.String()
}

const rows = `type row = record n: Integer Index end; var p: DB->row; c: ContextRef; i: Integer;
	procedure list; begin ForStep FindEach(row[? ?], p) do write(p->.n:2) end; `

func TestOnlyCommittedRootValuesLast(t *testing.T) {
	f := newDatabaseFile(t)
	f.prints("", rows+`begin
		for i := 1 to 3 do p := Store(row[! i !]);
		c := CreateContext(CurrentContext);
		Incontext c do begin Store(row[! 8 !]); Change(p->.n, 9); Commit end
	end.`)
	f.prints(" 3 2 1", rows+`begin list end.`)
	_, err := f.run("p.tel", "program p; "+rows+`begin
		Delete(Find(row[? 2 ?])); Store(row[! 4 !]); Commit;
		Delete(Find(row[? 1 ?])); Store(row[! 5 !]); write(1 div i)
	end.`)
	wantSays(t, err, "division by zero")
	f.prints(" 4 3 1", rows+`begin
		list;
		c := CreateContext(CurrentContext);
		Incontext c do begin Store(row[! 6 !]); Change(Find(row[? 1 ?])->.n, 7) end;
		Finalize(CurrentContext, c); halt
	end.`)
	before := f.bytes()
	if f.prints(" 6 4 3 7", rows+`begin list; Commit end.`); !bytes.Equal(before, f.bytes()) {
		t.Error("a run that changed nothing wrote to the file")
	}
}

func TestEachCallThatEndsWellCommits(t *testing.T) {
	f := newDatabaseFile(t)
	m := start(t, "staff.tel", staff, f.config())
	wantCall(t, m, nil, "hire", "a", 2)
	check(t, second(m.Store("person", []struct{ Age int }{{5}})))
	check(t, m.Commit())
	child := owned(t)(m.Fork(t.Context()))
	wantCall(t, child, nil, "hire", "forked", 5)
	wantSays(t, second(m.Call(t.Context(), "crash")), "Nil")
	wantSays(t, second(f.run("p.tel", "program p; begin end.")), "in use by another run")
	wantSays(t, wasmhost.SummarizeDatabase(os.Stdout, f.path), "in use by another run")
	check(t, m.Close(t.Context()))
	wantCall(t, start(t, "staff.tel", staff, f.config()), int64(3), "count")

	// A copy may be given a file of its own, if that is empty.
	other := databaseFile{t, f.path + "2"}
	saved := owned(t)(child.ForkWith(t.Context(), other.config()))
	check(t, saved.Commit())
	check(t, saved.Close(t.Context()))
	if n := strings.Count(other.json(), `"id"`); n != 8 {
		t.Errorf("the copy's file has %d objects", n)
	}
	wantSays(t, second(child.ForkWith(t.Context(), other.config())), "not empty")
}

func TestASnapshotGoesOnWithItsFile(t *testing.T) {
	f := newDatabaseFile(t)
	f.prints("", rows+`begin Store(row[! 1 !]); Store(row[! 2 !]) end.`)
	config := f.config()
	config.Limits.Fuel = 50_000
	m := start(t, "p.tel", "program p; "+rows+`begin
		Delete(Find(row[? 1 ?])); Store(row[! 3 !]);
		while i < 100000 do i := i + 1;
		Store(row[! 4 !])
	end.`, config)
	wantIs(t, m.Run(t.Context()), wasmhost.ErrFuel)
	var saved bytes.Buffer
	check(t, m.Snapshot(&saved))
	check(t, m.Close(t.Context()))
	restore := func(config wasmhost.Config) (*wasmhost.Machine, error) {
		return sharedEngine().Restore(t.Context(), bytes.NewReader(saved.Bytes()), config)
	}
	wantSays(t, second(restore(wasmhost.Config{})), "must be given again")
	m = owned(t)(restore(f.config()))
	check(t, second(m.Resume(t.Context())))
	check(t, m.Close(t.Context()))
	f.prints(" 4 3 2", rows+`begin list end.`)
	wantSays(t, second(restore(f.config())), "not as it was when the run was paused")
}

func TestTypesMayChange(t *testing.T) {
	f := newDatabaseFile(t)
	const old = `type ptr = ->cell; cell = record n, hidden: Integer; next: ptr end; pair = record x, y: Integer end;
		other = record z: Real end;
		item = record id: Integer; at: array [1..2] of pair; cells, spare: ptr; partner: DB->other end; var p: DB->item; r: item; `
	f.prints("", old+`begin
		r.id := 1; r.at[2] := pair[! 2, 3 !]; r.cells := ->cell[! 4, 5 !]; r.spare := ->cell[! 6, 7, r.cells !];
		r.partner := Store(other[! 8 !]); Store(r)
	end.`)
	const lean = `type Ptr = ->Cell; Cell = record next: Ptr; N: Integer end; pair = record y: Integer end;
		ITEM = record added: Integer Index; cells: Ptr; at: array [1..2] of pair; id: Integer Index end; var p: DB->item; w: ->item; `
	f.prints(" 0 3 4", lean+`begin
		p := Find(item[? id: 1, added: 0 ?]); write(p->.added:2, p->.at[2].y:2, p->.cells->.n:2);
		Change(p->.added, 9); Change(p->.at[2].y, 30); Commit;
		w := Fetch(p->); w->.cells->.n := 40; Replace(p, w->); Store(item[! id: 2 !])
	end.`)
	f.prints("  2 30 40  5  7 true 8.0 true", old+`begin
		with Find(item[? 1 ?])-> do begin
		  write(at[2].x:3, at[2].y:3, cells->.n:3, cells->.hidden:3, spare->.hidden:3, spare->.next = cells, partner->.z:4:1);
		  Change(id, 10)
		end;
		write(Find(item[? 2 ?])->.spare = Nil)
	end.`)
	f.prints("9", lean+`begin write(Find(item[? id: 10 ?])->.added:1) end.`)

	const store = ` begin Store(item[! !]) end.`
	f.refuses("the field item.id is Integer in the file, but Real in the program", `type item = record id: Real end;`+store)
	f.refuses("the field item.id is Integer in the file, but 1..9 in the program", `type item = record id: 1..9 end;`+store)
	f.refuses("the field pair.y is Integer in the file, but Char", `type pair = record y: Char end; item = record at: array [1..2] of pair end;`+store)
	f.refuses("is array [1..2] of pair in the file, but array [1..3] of pair", `type pair = record end; item = record at: array [1..3] of pair end;`+store)
	f.refuses("is DB->other in the file, but DB->item", `type item = record partner: DB->item end;`+store)
	f.refuses("in another variant", `type item = record case b: Boolean of true: (id: Integer); false: () end;`+store)
	f.refuses("the type item is item in the file, but array", `type item = array [1..2] of Char; var i: item; begin Store(i) end.`)
}

func TestRoutinesGoByName(t *testing.T) {
	f := newDatabaseFile(t)
	const head = `type act = procedure; job = record run: RoutineRef act end; `
	f.prints("", head+`procedure a Form act; begin end; procedure b Form act; begin end; begin Store(job[! Ref(b) !]) end.`)
	f.prints("new b", head+`procedure B Form act; begin write('new b') end; begin Find(job[? ?])->.run end.`)
	f.refuses("job.run names the routine b, which this program does not declare", head+`begin Store(job[! !]) end.`)
}

func TestAPatternKeepsTheValuesItWasGiven(t *testing.T) {
	f := newDatabaseFile(t)
	const head = `type pat = Pattern Matching Integer; pats = array [1..9] of pat; rule = record p: pat end; var w: ->rule; d: DB->rule; i: Integer;
		MatchRoutine same(ReadOnly m: Integer) Matching n: Integer; begin if m = n then Escape Matched end;
		MatchRoutine oneof(ReadOnly all: pats*) Matching n: Integer; var i: Integer;
		begin for i := 1 to HiBound(all, 1) do if Match(all[i], n) then Escape Matched end; `
	f.prints("", head+`begin Store(rule[! oneof(2, same(5), oneof(7)) !]) end.`)
	for range 2 {
		f.prints("257", head+`begin for i := 1 to 9 do ForStep PatternGet(i, w, d) do write(i:1); Replace(d, w->) end.`)
	}
	if want := `"all": {"$low": 1, "$items": [{"$type": "(MatchValue Integer)", "Value": 2}, {"$type": "Parameters Of same", "Routine": "same", "m": 5}`; !strings.Contains(f.json(), want) {
		t.Errorf("the file holds %s", f.json())
	}
}

func TestWhatCannotBeCommitted(t *testing.T) {
	f := newDatabaseFile(t)
	f.prints("", rows+`begin Store(row[! 1 !]) end.`)
	f.refuses("the field r.all[2] is a context reference", `type r = record all: array [1..2] of ContextRef end; var x: r;
		begin x.all[2] := CurrentContext; Store(x) end.`)
	f.refuses("the field r.p is a process reference", `type r = record p: ProcessRef Any end;
		coroutine c; begin end; overseer o; begin Store(r[! NewProcess c !]); Commit end; begin o end.`)
	f.refuses("the field Parameters Of m.x is a parameter bound outside its own object", `type r = record p: Pattern Matching Integer end; var g: Integer;
		MatchRoutine m(var x: Integer) Matching n: Integer; begin end; begin Store(r[! m(g) !]) end.`)
	// A failed Commit is a RunError, and the changes wait for the next.
	f.prints("refused 2 1", `type r = record c: ContextRef end; var q: DB->r; `+rows+`begin
		Store(row[! 2 !]); q := Store(r[! CurrentContext !]);
		BeginX Commit Except RunError: write('refused') End;
		Change(q->.c, Nil); list
	end.`)
	f.prints(" 2 1", rows+`begin list end.`)
}

func (f databaseFile) edit(change func(*bbolt.Tx) error) {
	db, err := bbolt.Open(f.path, 0o600, nil)
	check(f, err)
	check(f, db.Update(change))
	check(f, db.Close())
}

func TestBadFilesAreRefusedUntouched(t *testing.T) {
	f := newDatabaseFile(t)
	const program = rows + `begin for i := 1 to 2000 do Store(row[! i !]) end.`
	f.prints("", program)
	good := f.bytes()
	for _, size := range []int{100, 4096, 8192, 20_000} {
		f.set(good[:size])
		f.refuses("truncated", program)
	}
	for _, text := range []string{"x", strings.Repeat("not a database\n", 5000)} {
		f.set([]byte(text))
		f.refuses("test.db: it is not a Telos database", program)
	}
	for says, change := range map[string]func(*bbolt.Tx) error{
		"not a Telos database": func(tx *bbolt.Tx) error { return tx.DeleteBucket([]byte("telos")) },
		"format 3, and this telos reads only up to 2": func(tx *bbolt.Tx) error {
			return tx.Bucket([]byte("telos")).Put([]byte("version"), []byte{0, 0, 0, 3})
		},
		"damaged": func(tx *bbolt.Tx) error {
			key, _ := tx.Bucket([]byte("blocks")).Cursor().Last()
			return tx.Bucket([]byte("blocks")).Delete(key)
		},
	} {
		f.set(good)
		f.edit(change)
		f.refuses(says, program)
	}
	f.set(good)
	config := f.config()
	config.Limits.Memory = 256 << 10
	wantIs(t, second(sharedEngine().Start(t.Context(), compile(t, "p.tel", "program p; "+program), config)), wasmhost.ErrMemory)
	wantSays(t, second(databaseFile{t, t.TempDir()}.run("p.tel", "program p; begin end.")), "it is a folder")
	wantSays(t, second(databaseFile{t, filepath.Join(f.path+"-absent", "x.db")}.run("p.tel", "program p; begin end.")), "x.db: ")
	check(t, os.Remove(f.path))
	f.set(nil)
	before, _ := os.Stat(f.path)
	f.prints("", program)
	if after, _ := os.Stat(f.path); after.Mode() != before.Mode() {
		t.Errorf("an empty file's mode went from %v to %v", before.Mode(), after.Mode())
	}
}

func TestAFileDisturbedInUseIsNotWritten(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file that is in use cannot be disturbed")
	}
	for name, disturb := range map[string]func(f databaseFile, older []byte){
		"emptied":     func(f databaseFile, _ []byte) { f.set(nil) },
		"overwritten": func(f databaseFile, older []byte) { f.set(older) },
		"removed":     func(f databaseFile, _ []byte) { check(f, os.Remove(f.path)) },
		"replaced":    func(f databaseFile, older []byte) { check(f, os.Remove(f.path)); f.set(older) },
	} {
		t.Run(name, func(t *testing.T) {
			f := newDatabaseFile(t)
			m := prepare(t, "p.lisp", "(DE NOTE (N) (ASSERT (LIST N)) N)", f.config())
			older := f.bytes()
			wantCall(t, m, int64(1), "NOTE", 1)
			disturb(f, older)
			wantCallError(t, m, "moved, removed or overwritten", "NOTE", 2)
			wantSays(t, m.Commit(), "moved, removed or overwritten")
		})
	}
}

func TestATypeTooDeepToStoreIsRefused(t *testing.T) {
	deep := strings.Repeat("record x: ", 300) + "Integer" + strings.Repeat(" end", 300)
	newDatabaseFile(t).fails("cannot store deep: its type is nested too deep", `type deep = record n: Integer; x: `+deep+` end; var v: deep;
		begin if Find(deep[? n: 1 ?]) = Nil then Store(v) end.`)
}

// A changed byte is in room that is unused, or loses the last commit with a warning, or is found.
func TestDamageIsNeverMisread(t *testing.T) {
	f := newDatabaseFile(t)
	f.prints("", rows+`begin for i := 1 to 400 do Store(row[! i !]) end.`)
	older := f.json()
	f.prints("", rows+`begin Delete(Find(row[? 7 ?])) end.`)
	good, want, r, refused := f.bytes(), f.json(), rand.New(rand.NewPCG(1, 1)), 0
	for range 600 {
		data, at := bytes.Clone(good), r.IntN(len(good)/4096)*4096+r.IntN(1<<r.IntN(13))
		data[at] ^= 1 << r.IntN(8)
		f.set(data)
		var out strings.Builder
		switch err := wasmhost.ExportDatabase(&out, f.path); {
		case err != nil:
			wantSays(t, err, "cannot open the database")
			refused++
		case out.String() != want && (wasmhost.DatabaseWarning(f.path) == "" || out.String() != older):
			t.Fatalf("a change at %d is misread", at)
		}
	}
	if refused == 0 {
		t.Error("no damage was found")
	}
}

func TestALostCommitIsReported(t *testing.T) {
	f := newDatabaseFile(t)
	f.prints("", rows+`begin Store(row[! 1 !]); Commit; Store(row[! 2 !]) end.`)
	good, seen := f.bytes(), map[string]bool{}
	for page := range 2 {
		data := bytes.Clone(good)
		data[page*os.Getpagesize()+40]++
		f.set(data)
		var out, warnings strings.Builder
		m := prepare(t, "p.tel", "program p; "+rows+`begin list; Store(row[! 3 !]) end.`, wasmhost.Config{Database: f.path, Stdout: &out, Stderr: &warnings})
		check(t, m.Close(t.Context()))
		if seen[out.String()] = true; !strings.Contains(warnings.String(), "its last commit may be lost") || wasmhost.DatabaseWarning(f.path) != "" {
			t.Errorf("the run warns %q, and after its commit the warning is %q", &warnings, wasmhost.DatabaseWarning(f.path))
		}
	}
	if !seen[" 2 1"] || !seen[" 1"] {
		t.Errorf("the runs saw %v", seen)
	}
}

func TestStringsAndDynamicArraysLast(t *testing.T) {
	f := newDatabaseFile(t)
	const full = `type note = record text: String; rank: Integer end; tree = record name: String Sequencer; notes: Array Of note; kids: Array Of tree; spare: String end;
		var x, y: tree; p: DB->tree; `
	f.prints("", full+`begin
		y.name := 'leaf'; y.spare := 'inner'; x.name := 'ash'; x.spare := 'outer'; Append(x.kids, y); Append(x.notes, note[! 'tall', 3 !]);
		Store(x); Store(tree[! !])
	end.`)
	f.prints("ash tall", `type note = record text: String end; tree = record notes: Array Of note; name: String Index end; var p: DB->tree;
		begin p := Find(tree[? name: 'ash' ?]); write(p->.name, ' ', p->.notes[0].text); Change(p->.name, 'an elm') end.`)
	f.prints("[] [an elm]outer leaf inner 3", full+`begin
		write('[', Find(tree[? ?])->.name, '] '); x := Find(tree[? 'an elm' ?])->;
		write('[', x.name, ']', x.spare, ' ', x.kids[0].name, ' ', x.kids[0].spare, x.notes[0].rank:2)
	end.`)
}
