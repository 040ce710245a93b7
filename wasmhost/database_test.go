package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

func ExampleMachine_Store() {
	ctx := context.Background()
	program, _ := lang.Compile(lang.Source{Name: "sale.tel", Text: `
		program sale;
		type item = record sku: packed array [1..8] of Char Sequencer; price: Integer end;
		var each: DB->item;
		begin
		  ForStep FindEach(item[? ?], each) do Change(each->.price, each->.price div 2)
		end.`})
	engine, _ := wasmhost.NewEngine(ctx)
	defer engine.Close(ctx)
	m, _ := engine.Start(ctx, program, wasmhost.Config{})

	type Item struct {
		SKU   string
		Price int
	}
	items := []Item{{"nut", 10}, {"bolt", 30}}
	_, _ = m.Store("item", items)
	_ = m.Run(ctx)
	ids, err := m.Objects("item", &items)
	fmt.Println(items, ids, err)
	// Output: [{bolt 15} {nut 5}] [2 1] <nil>
}

const staff = `program staff;
type
  name = packed array [1..8] of Char;
  grade = (junior, senior);
  noteptr = ->note;
  note = record text: name; next: noteptr end;
  person = record
    full_name: name Index; rank: grade; age: 1..120; pay: Real; active: Boolean;
    days: set of 1..7; scores: array [1..2] of Integer; notes: noteptr; boss: DB->person
  end;
var p: DB->person; later: ContextRef;
function bossof(n: name): name;
begin bossof := Find(person[? n ?])->.boss->.full_name end;
function count: Integer;
var n: Integer;
begin n := 0; ForStep FindEach(person[? ?], p) do n := n + 1; count := n end;
procedure hire(n: name; many: Integer);
var i: Integer;
begin for i := 1 to many do Store(person[! n !]) end;
procedure fire(n: name);
begin ForStep FindEach(person[? n ?], p) do Delete(p) end;
procedure tangle;
var n: noteptr;
begin New(n); n->.next := n; Store(person[! notes: n !]) end;
procedure crash;
begin Store(person[! 'crash' !]); p := Nil; Delete(p) end;
begin end.`

type note struct {
	Text string
	Next *note
}

type person struct {
	FullName, Rank string
	Age            int
	Pay            float64
	Active         bool
	Days           []int
	Scores         [2]int32
	Notes          *note
	Boss           wasmhost.ObjectID
}

func TestObjectsCrossToAndFromGo(t *testing.T) {
	m := start(t, "staff.tel", staff, wasmhost.Config{})
	ada := person{"Ada", "senior", 36, 1.5, true, []int{1, 7}, [2]int32{-1, 2}, &note{"first", &note{Text: "second"}}, 0}
	ids, err := m.Store("Person", []person{ada})
	check(t, err)
	bob := person{FullName: "Bob", Rank: "junior", Days: []int{3}, Boss: ids[0]}
	check(t, second(m.Store("person", []*person{&bob})))
	wantCall(t, m, "Ada", "bossof", "Bob")

	var got []person
	if found, err := m.Objects("person", &got); err != nil || !reflect.DeepEqual(got, []person{bob, ada}) || found[1] != ids[0] {
		t.Errorf("read back %+v, %v, %v", got, found, err)
	}
	for says, bad := range map[string]map[string]any{
		"item 1: person.age is 1..120, and cannot hold 121": {"age": 121},
		`cannot hold "Bartholomew"`:                         {"full_name": "Bartholomew"},
		`is (junior, senior), and cannot hold "chief"`:      {"rank": "chief"},
		"person has no field wage":                          {"wage": 1},
		"has 2 elements, and cannot hold 3":                 {"scores": []int{1, 2, 3}},
		"note.text is":                                      {"notes": map[string]any{"text": 5}},
		"no object 99":                                      {"boss": 99},
	} {
		wantSays(t, second(m.Store("person", []any{person{Rank: "junior"}, bad})), says)
	}
	wantCall(t, m, int64(2), "count")
	wantSays(t, second(m.Store("persen", got)), "did you mean person")
	wantSays(t, second(m.Store("person", ada)), "not a slice")
	wantSays(t, second(m.Objects("person", got)), "not a pointer to a slice")
	wantCall(t, m, nil, "tangle")
	wantSays(t, second(m.Objects("person", &got)), "cycle")
}

func TestFactsCrossToAndFromGo(t *testing.T) {
	m := prepare(t, "facts.lisp", `(DE COST (X) (CADDR (CAR (FINDALL (LIST 'COST X '?))))) (ASSERT '(COST "nut" 1))`, wasmhost.Config{})
	bolt := []any{ffi.Symbol("COST"), "bolt", int64(3)}
	check(t, second(m.Store(wasmhost.Facts, [][]any{bolt, bolt})))
	wantCall(t, m, int64(3), "cost", "bolt")
	wantSays(t, second(m.Store(wasmhost.Facts, []any{[]any{1}, 5})), "item 1: a fact is a list")
	var facts [][]any
	if _, err := m.Objects(wasmhost.Facts, &facts); err != nil || len(facts) != 2 || !reflect.DeepEqual(facts[0], bolt) {
		t.Errorf("read back %v, %v", facts, err)
	}
}

func TestForksHaveTheirOwnDatabase(t *testing.T) {
	parent := prepare(t, "staff.tel", staff, wasmhost.Config{})
	wantCall(t, parent, nil, "hire", "old", 2000)
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			child, err := parent.Fork(t.Context())
			if err != nil {
				t.Error(err)
				return
			}
			defer child.Close(t.Context())
			wantCall(t, child, nil, "hire", "new", i)
			wantCall(t, child, int64(2000+i), "count")
			wantCall(t, child, nil, "fire", "old")
			wantCall(t, child, int64(i), "count")
		})
	}
	group.Wait()
	wantCall(t, parent, int64(2000), "count")
}

func TestTheDatabaseCountsTowardsTheMemoryLimit(t *testing.T) {
	config := wasmhost.Config{Limits: wasmhost.Limits{Memory: 4 << 20}}
	m := prepare(t, "staff.tel", staff, config)
	wantIs(t, second(m.Store("person", make([]struct{ Age int }, 100_000))), wasmhost.ErrMemory)
	wantCall(t, m, int64(0), "count")
	wantIs(t, second(m.Call(t.Context(), "hire", "many", 100_000)), wasmhost.ErrMemory)

	// What is deleted or released is given back.
	prepare(t, "churn.tel", `program churn;
		type r = record n: Integer Index end;
		var i: Integer; c: ContextRef; p, q: DB->r;
		Relative big: array [1..100] of Integer;
		begin
		  p := Store(r[! 0 !]);
		  for i := 1 to 100000 do begin
		    c := CreateContext(CurrentContext);
		    Incontext c do begin Store(r[! i !]); Change(p->.n, i); ForStep FindEach(r[? i ?], q) do end;
		    Release(c);
		    Delete(Store(r[! i !]))
		  end
		end.`, config)
}

func TestLongSearchesUseFuel(t *testing.T) {
	m := start(t, "scan.tel", `program scan;
		type r = record n: Integer end;
		var i: Integer;
		begin
		  for i := 1 to 10000 do Store(r[! i !]);
		  while Find(r[? 0 ?]) = Nil do begin i := i + 1; write('.') end
		end.`, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 5_000_000, Output: 200}, Stdout: &bytes.Buffer{}})
	wantIs(t, m.Run(t.Context()), wasmhost.ErrFuel)
}

func TestDatabaseErrorsNameTheirPlace(t *testing.T) {
	m := prepare(t, "staff.tel", staff, wasmhost.Config{})
	_, err := m.Call(t.Context(), "bossof", "nobody")
	if e, ok := errors.AsType[*wasmhost.RunError](err); !ok || e.Line != 13 || !strings.Contains(e.Message, "Nil") {
		t.Errorf("got %v", err)
	}
}
