package tests

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestImportAndQueryFromTheCommandLine(t *testing.T) {
	t.Parallel()
	db, file := filepath.Join(t.TempDir(), "shop.db"), files(t)
	expect(t, suite.Telos(t, "a,b\n1\n", "db", "import", db, "-", "--as", "bad"), 2, "", "cannot import -: line 2")
	expect(t, suite.Telos(t, "", "db", "query", db, "(?x) (a ?x)"), 2, "", "cannot open the database")
	if _, err := os.Stat(db); err == nil {
		t.Error("a command that failed has left a file")
	}
	expect(t, suite.Telos(t, "", "db", "import", db, "examples/shop/customer.csv"), 0,
		"customer: 4 rows imported\n  id: Integer\n  name: String\n  country: String\n  zip: String\n  since: String\n")
	types := file("types.tel", "Type order = Record id, customer: Integer Index; item: (kettle, tea, teapot, cups); quantity: 1..99; total: Real Index End;")
	expect(t, suite.Telos(t, "", "db", "import", db, "examples/shop/order.csv", "--types", types), 0, "order: 5 rows imported\n")
	more := file("more.txt", "New customers\nid;name;country\n5;=1+1;\"S\nE\"\n")
	expect(t, suite.Telos(t, "", "db", "import", db, more, "--as", "Customer"), 0, "customer: 1 row imported\n", "line 2 is the header", "no column for the field zip")

	ask := func(args ...string) suite.Result {
		return suite.Telos(t, "", append([]string{"db", "query", db}, args...)...)
	}
	expect(t, ask(`(?name (SUM ?t)) (customer :id ?c :name ?name) (order :customer ?c :total ?t :item tea)`), 0,
		"name           sum(t)\n-------------  ------\nBrandt, Jonas    27.0\nÅsa Lind        108.0\n")
	const two = `(?id ?name ?c) (customer ?id ?name ?c ? ?) (TEST (MEMBER ?id '(2 5)))`
	expect(t, ask(two), 0, "id  name           c\n--  -------------  ----\n 2  Brandt, Jonas  DE\n 5  =1+1           S\\nE\n")
	expect(t, ask(two, "--format", "csv"), 0, "id,name,c\n2,\"Brandt, Jonas\",DE\n5,'=1+1,\"S\nE\"\n")
	expect(t, ask(two, "--format", "json"), 0, "[\n"+`{"id": 2, "name": "Brandt, Jonas", "c": "DE"},`+"\n"+`{"id": 5, "name": "=1+1", "c": "S\nE"}`+"\n]\n")
	expect(t, ask(`(?t) (order :total ?t) (TEST (< ?t 0))`, "--format", "json"), 0, "[]\n")
	expect(t, ask(`(?t) (order :total ?t) (TEST (> ?t 1000))`, "--plan"), 0, "(ORDER :TOTAL ?T): by a range of the index on total; reads 1 of 5\n(TEST (> ?T 1000))\n")
	expect(t, ask(`(?x) (supplier ?x)`), 2, "", "no type, and no facts, named SUPPLIER; it has customer, order")
	const endless = "((COUNT)) (order :id ?a) (order :id ?b) (order :id ?c) (order :id ?d) (order :id ?e) (order :id ?f) (order :id ?g) (order :id ?h)"
	expect(t, ask(endless+endless[9:]+"(order :id ?i) (order :id ?j) (order :id ?k) (order :id ?l) (order :id ?m) (order :id ?n) (order :id ?o)", "--timeout", "50ms"), 3, "", "--timeout")
	expect(t, ask("(?a ?b ?c ?d ?e ?f ?g ?h)"+endless[9:], "--memory", "1MiB"), 3, "", "--memory")
}
