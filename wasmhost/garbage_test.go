package wasmhost_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

// Each version of the rules has a large table, names of its own, a macro, and a
// loop that has it compiled. VERSION stands for its number.
var reloadedRules = map[string]string{
	"rules.lisp": `
(defmacro bonus () VERSION)
(de table () '(only-in-VERSION "PADDING"))
(de helper-VERSION (item-VERSION) (+ item-VERSION (bonus)))
(de price (n) (for i to n sum (helper-VERSION (length (table)))))
(de retire () (putd 'helper-VERSION nil))`,
	"rules.lsp": `(FILECREATED "1-Jan-85" RULES)
(DEFINEQ
(PRICE [LAMBDA (N) (for I to N sum (APPLY* (FUNCTION (LAMBDA NIL (IPLUS VERSION (LENGTH (QUOTE (ONLY-IN-VERSION "PADDING"])
(RETIRE [LAMBDA NIL NIL]))
STOP`,
}

// TestRulesCanBeReloadedForEver loads, in all, several times the memory limit. Each
// version is compiled, until code has taken its share of that limit.
func TestRulesCanBeReloadedForEver(t *testing.T) {
	const versions, turns, memory = 60, 40, 6 << 20
	for name, text := range reloadedRules {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name)
			service := compile(t, "service.lisp", "(de retire () nil) (de reload (file) (retire) (load file) nil)")
			m := owned(t)(eagerEngine().Start(t.Context(), service, wasmhost.Config{Files: []string{path}, Limits: wasmhost.Limits{Memory: memory}}))
			check(t, m.Run(t.Context()))
			text := strings.ReplaceAll(text, "PADDING", strings.Repeat("x", 4*memory/versions))
			for version := range versions {
				check(t, os.WriteFile(path, []byte(strings.ReplaceAll(text, "VERSION", fmt.Sprint(version))), 0o600))
				wantCall(t, m, nil, "reload", path)
				if wantCall(t, m, int64(turns*(version+2)), "price", turns); t.Failed() {
					t.Fatalf("at version %d", version)
				}
			}
		})
	}
}

// TestNamesInSourceDoNotPileUp reads far more of them than may stay for good.
func TestNamesInSourceDoNotPileUp(t *testing.T) {
	path := filepath.Join(t.TempDir(), "names.lisp")
	m := prepare(t, "service.lisp", "(de reload (file) (load file) (length names))", wasmhost.Config{Files: []string{path}, Limits: wasmhost.Limits{Memory: 3 << 20}})
	for version := range 50 {
		var names strings.Builder
		for i := range 1000 {
			fmt.Fprintf(&names, "(name-%d-%d)", version, i)
		}
		check(t, os.WriteFile(path, []byte("(setq names '("+names.String()+"))"), 0o600))
		wantCall(t, m, int64(1000), "reload", path)
	}
}

func TestReplacedDefinitionsDoNotCount(t *testing.T) {
	m := prepare(t, "putd.lisp", `
(de churn (n)
  (for i to n do (putd 'f (list 'lambda '(x) (list '+ 'x i))) (f 1))
  (f 1))`, wasmhost.Config{Limits: wasmhost.Limits{Memory: 2 << 20}})
	wantCall(t, m, int64(30_001), "churn", 30_000)
}
