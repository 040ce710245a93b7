package tools

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestLispTests(t *testing.T) {
	t.Parallel()
	dir := folder(t, "count.lisp", "(setq n 0)\n(de bump ()\n  (add n 1))\n(de unused ()\n  (print 1))\n(print 'main)\n", "count_test.lisp", `
(deftest first (check-equal (bump) 1))
(deftest second-starts-afresh (check-equal (bump) 1))
(deftest wrong (print 'said) (check-equal (list 1) (list 2)))
(deftest false (check (> n 5)))
(deftest crashes (car n))
(deftest runs-away (while t))
(de bump-twice () (bump) (bump))
`)
	expect(t, telos(t, dir, "", "test", "--fuel", "1e6"), 1,
		"--- FAIL: wrong (count_test.lisp:4)", "SAID", "count_test.lisp:4:30: got (1), want (2)",
		"--- FAIL: false", "this is false: (> N 5)", "--- FAIL: crashes", "not a list: 0", "--- FAIL: runs-away", "fuel limit", "4 of 6 failed")
	expect(t, telos(t, dir, "", "test", "--run", "first|afresh", "--coverprofile", "lines.info"), 0, "2 passed", "not run: count.lisp:5")
	if lines, _ := os.ReadFile(filepath.Join(dir, "lines.info")); !strings.Contains(string(lines), "DA:3,2\nDA:5,0\n") {
		t.Errorf("the counts are %s", lines)
	}
	expect(t, telos(t, dir, "", "test", "--run", "absent"), 2, "no test was run")
	expect(t, telos(t, t.TempDir(), "", "test"), 2, "no tests in .")
}

func TestTelosTests(t *testing.T) {
	t.Parallel()
	dir := folder(t, "shop.tel", `Program shop;
Function stock(sku: String): Integer; External;
Function price(sku: String): Integer; External;
Function has(sku: String): Boolean; Begin has := stock(sku) > 0 End;
Begin End.`, "shop_test.tel", `Function stock(sku: String): Integer; Begin stock := Length(sku) End;
Procedure testStub; Begin Check(has('a')); Check(Not has('')) End;
Procedure testWrong; Begin Check(stock('ab') >= 3) End;
Procedure testNoStub; Begin Check(price('a') = 1) End;
Procedure testHalts; Begin halt End;
Procedure testing(n: Integer); Begin Check(False) End;
`)
	expect(t, telos(t, dir, "", "test", "-v"), 1, "--- PASS: testStub", "--- FAIL: testWrong", "shop_test.tel:3:28: got 2, want >= 3",
		"--- FAIL: testNoStub", "has no stub", "--- FAIL: testHalts", "ended before the test did", "3 of 4 failed")
}

func TestAFolderRunsWithoutItsTests(t *testing.T) {
	t.Parallel()
	const main = "(de rate () 1)\n"
	dir := folder(t, "a.lisp", main, "a_test.lisp", "(de rate () 2) (deftest stubbed (check-equal (rate) 2))", "z.lisp", "(print (rate))")
	expect(t, telos(t, dir, "", "run", "."), 0, "1\n")
	dir = folder(t, "a.lisp", main, "a_test.lisp", "(de check () 2) (de rate () (check))", "z.lisp", "(print (rate))")
	expect(t, telos(t, dir, "", "run", "."), 0, "2\n")
}

func TestTheExamplesTestsPass(t *testing.T) {
	t.Parallel()
	expect(t, telos(t, suite.Root(), "", "test", "examples"), 0, "rules_test.lisp", "passed", "rules_test.tel", "passed")
}
