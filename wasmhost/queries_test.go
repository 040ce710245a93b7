package wasmhost_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

// answerOf shows the rows of a query, or its error.
func answerOf(t *testing.T, m *wasmhost.Machine, query string, args ...any) string {
	t.Helper()
	var rows []string
	for row, err := range m.Query(t.Context(), query, args...) {
		if err != nil {
			return err.Error()
		}
		rows = append(rows, strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%#v", row), "[]interface {}{"), "}"))
	}
	return strings.ReplaceAll(strings.Join(rows, " | "), "interface {}(nil)", "nil")
}

const shop = `program shop;
type
  customer = record id: Integer Index; name: Packed Array [1..8] Of Char Index; tier: (bronze, gold) Index; active: Boolean Index end;
  sale = record buyer: DB->customer; item: String Index; total: Real Index; tags: Set Of 1..9 end;
var c: DB->customer; i: Integer; trial: ContextRef;
begin
  for i := 1 to 200 do begin
    c := Store(customer[! i, 'anon', bronze, odd(i) !]);
    Store(sale[! c, 'item' + IntToStr(i mod 10), i / 2, [1] !])
  end;
  c := Find(customer[? 7 ?]); Change(c->.name, 'Bo'); Change(c->.tier, gold);
  trial := CreateContext(CurrentContext); Change(trial.c->.name, 'Al')
end.`

func TestQueries(t *testing.T) {
	m := prepare(t, "shop.tel", shop, wasmhost.Config{})
	check(t, second(m.Store(wasmhost.Facts, [][]any{{ffi.Symbol("LIKES"), "Bo", []any{ffi.Symbol("TEA"), 2}}, {ffi.Symbol("LIKES"), "Cy", 1, 2}})))
	for query, want := range map[string]string{
		`(?id ?t ?a) (customer ?id "Bo" ?t ?a)`:                                                  `7, "GOLD", true`,
		`(QUERY (?i ?g) (customer :tier gold :$id ?c) (sale :buyer ?c :item ?i :tags ?g))`:       `"item7", []interface {}{1}`,
		`(?a (COUNT) (MIN ?id)) (customer :active ?a :id ?id)`:                                   "false, 100, 2 | true, 100, 1",
		`((SUM ?t) (AVG ?t) (MAX ?i)) (sale :total ?t :item ?i) (TEST (< 1 ?t 3))`:               `6, 2, "item5"`,
		`((COUNT) (SUM ?t) (MIN ?t)) (sale :total ?t) (TEST (> ?t 1000))`:                        "0, 0, nil",
		`(?t) (sale :total ?t :item ?i) (TEST (AND (STRING-STARTS ?i "item9") (< (* ?t 2) 19)))`: "4.5",
		`(?id ?n) (likes ?who (tea ?n)) (customer :name ?who :id ?id)`:                           "7, 2",
		`(?who ?rest) (likes ?who . ?rest) (NOT (customer :name ?who))`:                          `"Cy", []interface {}{1, 2}`,
		`(?i) (sale :total 1 :item ?i)`:                                                          `"item2"`,
		`((COUNT)) (customer :active nil :id ?id) (NOT (TEST (MEMBER ?id '(2 4))))`:              "98",
		`(?x) (banned ?x)`: "",

		`(?x) (custmer :id ?x)`:                             "no type, and no facts, named CUSTMER; did you mean customer?",
		`(?x) (lieks ?x ?)`:                                 "did you mean LIKES?",
		`(?x) (client :id ?x)`:                              "it has customer, sale, LIKES",
		`(?x) (customer :nam ?x)`:                           "the type customer has no field NAM; did you mean name?",
		`(?x) (customer :id ?x :tier glod)`:                 "customer.tier has no constant GLOD; did you mean gold?",
		`(?x) (customer :id ?x :tier ?t) (TEST (EQ ?t 'x))`: "customer.tier has no constant X",
		`(?x) (customer ?x)`:                                "gives 1 fields, but customer has 4",
		`(?x) (customer :id "7" :name ?x)`:                  `customer.id is Integer, and cannot be "7"`,
		`(?x) (customer :id ?x) (sale :item ?x)`:            "they can never be the same",
		`(?x) (sale :item ?x) (TEST (> ?x 5))`:              "compares sale.item, which is String, with 5",
		`((SUM ?x)) (sale :item ?x)`:                        "needs numbers",
		`((SUM ?x)) (likes ?x . ?)`:                         `sum(x) needs numbers, and is given "`,
		`(?nam) (customer :name ?name)`:                     "no pattern gives ?NAM a value; did you mean ?NAME?",
		`(?x) (customer :id ?y) (NOT (sale :total ?x))`:     "no pattern gives ?X a value",
		`(?x) (customer :id ?x) (TEST (EVEN ?x))`:           "cannot call EVEN; did you mean EVENP?",
		`(?x) (customer :id ?x) (TEST (> ?x limit))`:        "LIMIT has no value in a test",
		`(customer :id ?x)`:                                 "this one has no clause",
		"(?x)\n (customer :id ?x":                           "query:2:2: this bracket is never closed",
	} {
		if got := answerOf(t, m, query); got != want && (want == "" || want[0] < 'a' && want[0] != 'L' || !strings.Contains(got, want)) {
			t.Errorf("%s gives %s; want %s", query, got, want)
		}
	}
	if got := answerOf(t, m, `(?id) (customer :name $1 :id ?id) (TEST (MEMBER ?id $2))`, "anon", []int{6, 7, 8}); got != "6 | 8" {
		t.Errorf("with arguments it gives %s", got)
	}
	var names []any
	for _, c := range must(m.View(t.Context())).Contexts {
		for row, err := range m.QueryIn(t.Context(), c.ID, `(?n) (customer :id 7 :name ?n)`) {
			check(t, err)
			names = append(names, row[0], answerOf(t, m, "((COUNT)) (likes . ?)"))
		}
	}
	if !slices.Equal(names, []any{"Bo", "2", "Al", "2"}) {
		t.Errorf("the contexts have %v", names)
	}
}

func TestThePlanComesFromTheIndexes(t *testing.T) {
	m := prepare(t, "shop.tel", shop, wasmhost.Config{})
	for _, c := range []struct {
		clauses []string
		want    string
	}{
		{
			[]string{`(customer :id ?n :tier bronze)`, `(customer :id ?n :name "Bo")`},
			`(CUSTOMER :ID ?N :NAME "Bo"): by the index on name; reads 1 of 200|(CUSTOMER :ID ?N :TIER BRONZE): by the index on id; reads 1 of 200`,
		},
		{
			[]string{`(sale :item ?i)`, `(TEST (<= 10 ?n 11))`, `(sale :total ?n :item ?i)`},
			`(SALE :TOTAL ?N :ITEM ?I): by a range of the index on total; reads 3 of 200|(TEST (<= 10 ?N 11))|(SALE :ITEM ?I): by the index on item; reads 20 of 200`,
		},
		{
			[]string{`(sale :buyer ?n)`, `(customer :$id ?n :active T)`},
			`(CUSTOMER :$ID ?N :ACTIVE T): by the index on active; reads 100 of 200|(SALE :BUYER ?N): by a hash table on buyer, made for this query; reads 1 of 200`,
		},
	} {
		for range 2 {
			slices.Reverse(c.clauses)
			if got := strings.Join(must(m.QueryPlan(t.Context(), "(?n) "+strings.Join(c.clauses, " "))), "|"); got != c.want {
				t.Errorf("%v has the plan %s", c.clauses, got)
			}
		}
	}
}

func TestAQueryKeepsToTheLimits(t *testing.T) {
	t.Parallel()
	const program = `(FOR I FROM 1 TO 150 DO (ASSERT (LIST 'N I)))
		(DE PAIRS () (LENGTH (QUERY (?A ?B) (N ?A) (N ?B))))
		(DE ENDLESS () (QUERY ((COUNT)) (N ?A) (N ?B) (N ?C) (N ?D) (N ?E) (N ?F)))
		(DE HUGE () (QUERY (?A ?B ?C ?D) (N ?A) (N ?B) (N ?C) (N ?D)))`
	config := wasmhost.Config{Limits: wasmhost.Limits{Memory: 12 << 20}}
	m := prepare(t, "p.lisp", program, config)
	before := m.Stats().Fuel
	wantCall(t, m, int64(22500), "PAIRS")
	cost := m.Stats().Fuel - before

	// It is copied while the host searches, and while the guest takes the answer.
	config.Limits.Fuel = cost / 12
	copied := restored(t, m, config)
	got, err := copied.Call(t.Context(), "PAIRS")
	for ; copied.Paused(); got, err = copied.Resume(t.Context()) {
		copied = restored(t, copied, config)
	}
	if used := copied.Stats().Fuel - m.Stats().Fuel; got != int64(22500) || used != cost {
		t.Errorf("in pieces it gives %v, %v, for %d fuel and not %d", got, err, used, cost)
	}
	wantIs(t, second(copied.Call(t.Context(), "ENDLESS")), wasmhost.ErrFuel)
	wantIs(t, second(m.Call(t.Context(), "HUGE")), wasmhost.ErrMemory)
	for query, want := range map[string]error{"(?a ?b ?c ?d)": wasmhost.ErrMemory, "((COUNT))": context.Canceled} {
		for _, err := range m.Query(&impatient{t.Context(), 500}, query+" (n ?a) (n ?b) (n ?c) (n ?d)") {
			wantIs(t, err, want)
		}
	}
	wantCall(t, m, int64(22500), "PAIRS")
}

// An impatient context is cancelled once it has been asked so many times, which makes a test independent of the clock.
type impatient struct {
	context.Context //nolint:containedctx // it is one
	left            int
}

func (c *impatient) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}
