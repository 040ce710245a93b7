//go:build unix

package database

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

var tables = map[string]string{
	"customer": "id INTEGER, name TEXT, country TEXT",
	"product":  "id INTEGER, name TEXT, category INTEGER",
	"sale":     "id INTEGER, customer INTEGER, product INTEGER, total REAL, note TEXT",
}

// writeShop writes n sales, a tenth as many customers and a hundredth as many products, and returns their folder.
func (b bench) writeShop() string {
	dir, r := b.TempDir(), rand.New(rand.NewPCG(1, 1))
	write := func(name, header string, n int, row func(i int) string) {
		text := bytes.NewBufferString(header + "\n")
		for i := range n {
			text.WriteString(row(i) + "\n")
		}
		must[int](b.B)(0, os.WriteFile(filepath.Join(dir, name+".csv"), text.Bytes(), 0o600))
	}
	write("customer", "id,name,country", b.n/10, func(i int) string { return fmt.Sprintf("%d,Customer %d,C%d", i, i, r.IntN(200)) })
	write("product", "id,name,category", b.n/100, func(i int) string { return fmt.Sprintf("%d,Product %d,%d", i, i, r.IntN(10)) })
	write("sale", "id,customer,product,total,note", b.n, func(i int) string {
		return fmt.Sprintf("%d,%d,%d,%.2f,note %d", i, r.IntN(b.n/10), r.IntN(b.n/100), float64(r.IntN(b.n))/100, r.IntN(1000))
	})
	return dir
}

func (b bench) importTable(m *wasmhost.Machine, dir, name string) {
	file := must[*os.File](b.B)(os.Open(filepath.Join(dir, name+".csv")))
	defer file.Close()
	must[wasmhost.Imported](b.B)(m.Import(b.Context(), name, file, wasmhost.ImportOptions{}))
}

func importScript(dir, name string) string {
	return fmt.Sprintf("CREATE TABLE %s(%s);\n.import --csv --skip 1 %s/%[1]s.csv %[1]s\n", name, tables[name], dir)
}

// sqlite runs a script, and returns what it prints and its processor time in nanoseconds.
func (b bench) sqlite(file, script string) (string, float64) {
	cmd := exec.CommandContext(b.Context(), "sqlite3", file)
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.Output()
	if err != nil {
		b.Skip("no comparison with SQLite: ", err)
	}
	return string(out), float64(cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime())
}

// Neither file has an index.
func BenchmarkImport(b *testing.B) {
	atEachSize(b, func(b bench) {
		dir := b.writeShop()
		m := b.start(filepath.Join(dir, "shop.db"))
		ours := 1e6 * b.report("ms/import-and-commit", 1e6, func() {
			b.importTable(m, dir, "sale")
			must[int](b.B)(0, m.Commit())
		})
		_ = m.Close(b.Context())
		b.report("ms/open", 1e6, func() { m = b.start(filepath.Join(dir, "shop.db")) })
		_ = m.Close(b.Context())
		_, theirs := b.sqlite(filepath.Join(dir, "shop.sqlite"), importScript(dir, "sale"))
		b.ReportMetric(ours/theirs, "import/sqlite")
	})
}

// Each question is put as text, with %d for its number. Both sides have their indexes beforehand.
var questions = []struct {
	name, ours, sql string
	times           int
}{
	{
		"join", `(?who ?what ?t) (sale :customer ?c :product ?p :total ?t) (product :id ?p :name ?what :category 3) (customer :id ?c :name ?who :country "C%d")`,
		`SELECT c.name, p.name, s.total FROM sale s, product p, customer c WHERE s.customer = c.id AND s.product = p.id AND p.category = 3 AND c.country = 'C%d';`, 50,
	},
	{
		"grouping", `(?p (COUNT) (SUM ?t)) (sale :product ?p :total ?t) (TEST (/= ?p %d))`,
		`SELECT product, count(*), sum(total) FROM sale WHERE product <> %d GROUP BY product;`, 2,
	},
	{
		"range", `(?id ?t) (sale :id ?id :total ?t) (TEST (<= %d ?t %[1]d.15))`,
		`SELECT id, total FROM sale WHERE total BETWEEN %d AND %[1]d.15;`, 1000,
	},
}

func BenchmarkQueries(b *testing.B) {
	atEachSize(b, func(b bench) {
		dir, m := b.writeShop(), b.start("")
		defer m.Close(b.Context())
		var script strings.Builder
		for name := range tables {
			b.importTable(m, dir, name)
			script.WriteString(importScript(dir, name))
		}
		for i, column := range []string{"customer(id)", "customer(country)", "product(id)", "product(category)", "sale(customer)", "sale(product)", "sale(total)"} {
			fmt.Fprintf(&script, "CREATE INDEX i%d ON %s;\n", i, column)
		}
		script.WriteString("ANALYZE;\n.timer on\n")
		for _, q := range questions {
			script.WriteString(".print ==\n")
			for i := range q.times {
				fmt.Fprintf(&script, q.sql+"\n", i)
			}
		}
		out, _ := b.sqlite(":memory:", script.String())
		for i, printed := range strings.Split(out, "==\n")[1:] {
			q, rows := questions[i], 0
			ask := func(i int) {
				for row, err := range m.Query(b.Context(), fmt.Sprintf(q.ours, i)) {
					must[[]any](b.B)(row, err)
					rows++
				}
			}
			b.report("ms/first-"+q.name, 1e6, func() { ask(0) })
			rows = 0
			ours := b.report("ns/"+q.name, q.times, func() {
				for i := range q.times {
					ask(i)
				}
			})
			seconds, want := timerTotal(printed)
			if rows != want {
				b.Fatalf("the %s gives %d rows, and SQLite's %d", q.name, rows, want)
			}
			b.ReportMetric(ours*float64(q.times)/1e9/seconds, q.name+"/sqlite")
		}
	})
}

// timerTotal returns the processor time that SQLite reports, and the number of its other lines.
func timerTotal(printed string) (seconds float64, rows int) {
	for line := range strings.Lines(printed) {
		var clock, user, system float64
		if _, err := fmt.Sscanf(line, "Run Time: real %f user %f sys %f", &clock, &user, &system); err != nil {
			rows++
		}
		seconds += user + system
	}
	return seconds, rows
}
