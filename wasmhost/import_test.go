//go:build !js

package wasmhost_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/telos/telos/wasmhost"
)

// imported shows the fields and the rows that a file gives, or its error.
func imported(t *testing.T, parent *wasmhost.Machine, file string, o wasmhost.ImportOptions) string {
	t.Helper()
	m := owned(t)(parent.Fork(t.Context()))
	done, err := m.Import(t.Context(), "t", iotest.HalfReader(strings.NewReader(file)), o)
	if err != nil {
		if got := answerOf(t, m, "((COUNT)) (t :$id ?)"); got != "0" && !strings.Contains(got, "no type") {
			t.Errorf("after %v the count is %s", err, got)
		}
		return err.Error()
	}
	variables := ""
	for i := range max(len(done.Fields), 3*(1-len(done.Fields))) {
		variables += fmt.Sprintf(" ?v%d", i)
	}
	return strings.Join(done.Fields, ", ") + " = " + answerOf(t, m, "("+variables+") (t"+variables+")")
}

func inUTF16(text string) (file string) {
	for _, unit := range utf16.Encode([]rune(text)) {
		file += string([]byte{byte(unit), byte(unit >> 8)})
	}
	return file
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	m := start(t, "p.tel", "program p; begin end.", wasmhost.Config{})
	const plain = "name,zip,price\nÅsa,01067,1234.5\nBo,11455,2\n"
	for name, file := range map[string]string{
		"plain":              plain,
		"no last line end":   strings.TrimSpace(plain),
		"Windows":            "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n") + "\x1a",
		"old Mac":            strings.ReplaceAll(plain, "\n", "\r"),
		"Windows-1252":       strings.ReplaceAll(plain, "Å", "\xc5"),
		"UTF-16":             inUTF16("\ufeff" + strings.ReplaceAll(plain, ",", "\t")),
		"UTF-16 unmarked":    inUTF16(plain),
		"bars":               strings.ReplaceAll(plain, ",", " | "),
		"decimal commas":     "name;zip;price\nÅsa;01067;1.234,5\nBo;11455;2\n",
		"spaced thousands":   "sep=;\nname;zip;price\nÅsa;01067;1\u00a0234,50\nBo;11455;2,00\n",
		"quoted":             `"name", "zip", "price"` + "\n" + `"Åsa", ="01067", "1,234.5"` + "\n" + `"Bo","11455","2"`,
		"titles":             "Prices, spring 2024\n\n# from the shop\n" + plain,
		"padded titles":      "Prices,,,\n,,,\nname,zip,price,\nÅsa,01067,1234.5,\n,,,\n\nBo,11455,2,\n,,,\n",
		"an empty column":    ",name,zip,price\n,Åsa,01067,1234.5\n,Bo,11455,2\n",
		"two files joined":   "name,zip,price\nÅsa,01067,1234.5\nname,zip,price\nBo,11455,2\n",
		"JSON":               `[{"name": "\u00c5sa", "zip": "01067", "price": 1.2345e3}, {"Price": 2, "zip": "11455", "name": "Bo"}]`,
		"JSON Lines":         "// prices\n" + `{"name": "Åsa", "zip": "01067", "price": 1234.5}` + "\r\n\r\n" + `{"name": "Bo", "zip": "11455", "price": 2}`,
		"JSON in one object": `{"count": 2, "rows": [{"name": "Åsa", "zip": "01067", "price": 1234.5}, {"name": "Bo", "zip": "11455", "price": 2}]}`,
	} {
		const want = `name: String, zip: String, price: Real = "Bo", "11455", 2 | "Åsa", "01067", 1234.5`
		if got := imported(t, m, file, wasmhost.ImportOptions{}); got != want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestWhatAnImportMakesOfAFile(t *testing.T) {
	m := start(t, "p.tel", "program p; begin end.", wasmhost.Config{})
	type options = wasmhost.ImportOptions
	for _, c := range []struct {
		file, want string
		options
	}{
		{file: "a,b\n\"x\r\n\"\"y\"\", z\",5\" pipe\n", want: `= "x\n\"y\", z", "5\" pipe"`},
		{file: "Unit price (€),2024,#\n1,3000000000,TRUE\n-2,1,false\n", want: "Unit_price: Integer, 2024: Int64, column3: Boolean = -2, 1, false | 1, 3000000000, true"},
		{file: "a,b,c\n1,,NA\nn/a,2.5,SE\n", want: `a: ->Integer, b: ->Real, c: String = nil, 2.5, "SE" | 1, nil, "NA"`},
		{file: "a,b,c\n+46701234567,12E3,123456789012345678901\n", want: "a: String, b: String, c: String"},
		{file: "name\nSmith, Jo\nAl\nBo\n", want: `name: String = "Al" | "Bo" | "Smith, Jo"`},
		{file: "price\n1,5\n2,25\n", want: "price: Real = 1.5 | 2.25"},
		{file: "a;b\n1,234;0,5\n", want: "= 1.234, 0.5"},
		{file: "a,b\n1.234,x\n", want: `= 1.234, "x"`},
		{file: "a,b\n", want: "a: String, b: String = "},
		{file: `{"a": {"b": 1}, "c": [1, 2], "d": null}`, want: `a_b: Integer, c: String, d: String = 1, "[1,2]", ""`},

		{file: "a;b\n1;x\n1,234;y\n", want: `line 3: in the column a, "1,234" may be a fraction or thousands`},
		{file: "a;b\n1,234;y\n", want: `= 1234, "y"`, options: options{Decimal: '.'}},
		{file: "a;b\n1.234;y\n", want: `= 1234, "y"`, options: options{Decimal: ','}},
		{file: "a;b\n1.5;x\n2,5;y\n", want: `line 3: in the column a, "2,5" and "1.5" on line 2 have different decimal marks`},
		{file: "a,b;c\nx,y;z\n", want: "line 1: the cells may be separated by ';' or by ','"},
		{file: "a,b;c\nx,y;z\n", want: `= "x,y", "z"`, options: options{Separator: ';'}},
		{file: "1,x\n2,y\n", want: "line 1: this seems a row, and not a header"},
		{file: "1,x\n2,y\n", want: `n: Integer, s: String = 1, "x" | 2, "y"`, options: options{Columns: []string{"n", "s"}}},
		{file: "p,q\na,b\nx,y\n", want: `a: String, b: String = "x", "y"`, options: options{HeaderLine: 2}},
		{file: "a,b\n1,2\n3,4,5\n6,7\n", want: "line 3: the row has 3 cells, but the header on line 1 has 2"},
		{file: "a,b\n1,2,3\n4,5,6\n", want: "line 2: the row has 3 cells"},
		{file: "a,b\n\"x\ny\",2\n3\n", want: `line 4: the row has just one cell, "3"`},
		{file: "a,b\n1,2\n3,\"x\n4,5\n", want: "line 3: a quote opens a cell, and is never closed"},
		{file: "a,,c\n1,2,3\n", want: `line 2: column 2 has "2", but no name`},
		{file: "id,ID\n1,2\n", want: "line 1: two columns have the name ID"},
		{file: "a,b\nkg,cm\n1,2\n3,4\n", want: "line 2: this row has text where all the others have numbers"},
		{file: "a,b\n1,2\n3,4\nTotal,6\n", want: "line 4: this seems a row of totals"},
		{file: "{\"a\": 1}\n{\"a\": 2,\n \"b\": oops}\n", want: "line 3: this is not JSON"},
		{file: "[{\"a\": 1},\n{\"a\": 2", want: "line 2: the JSON that starts here is cut short"},
		{file: "[{\"a\": 1},\n7]", want: "line 2: a row should be an object"},
		{file: "[{\"a\": 1}\n", want: "cut short"},
		{file: `{"a": 1, "A": 2}`, want: "line 1: the object has two values for a"},
		{file: `{"a": [{"x": 1}], "b": [{"x": 2}]}`, want: "the rows may be those of a or of b"},
		{file: "PK\x03\x04", want: "save the sheet as CSV"},
		{file: " \n", want: "it is empty"},
	} {
		if got := imported(t, m, c.file, c.options); !strings.Contains(got, c.want) {
			t.Errorf("%q gives %s; want %s", c.file, got, c.want)
		}
	}
}

func TestImportingIntoADeclaredType(t *testing.T) {
	m := start(t, "p.tel", `program p; type t = record n: 1..99; size: (small, large) Index; tags: Array Of Integer end;
		var p: DB->t; begin p := Store(t[! !]) end.`, wasmhost.Config{})
	for file, want := range map[string]string{
		"Size;N\nLARGE;07\nsmall;8,0\n":                `= 7, "LARGE", nil | 8, "SMALL", nil`,
		`{"n": "5", "size": "small", "tags": [1, 2]}`:  `= 5, "SMALL", []interface {}{1, 2}`,
		"n,size\n1,small\n100,small\n":                 "line 3: t.n is 1..99, and cannot hold 100",
		"n,size\n0,small\n":                            "line 2: t.n is 1..99, and cannot hold 0",
		"n,size\n1,small\nx,small\n":                   `line 3: t.n is 1..99, and cannot hold "x"`,
		"n,size\n,small\n":                             "line 2: t.n is 1..99, and needs a value",
		"n,size\n1,huge\n":                             `line 2: t.size is (small, large), and cannot hold "huge"`,
		"n,sise\n1,small\n":                            "the type t has no field for the column sise; did you mean size?",
		`{"n": 5, "size": "small", "tags": [1, true]}`: "line 1: ",
	} {
		if got := imported(t, m, file, wasmhost.ImportOptions{}); !strings.Contains(got, want) {
			t.Errorf("%q gives %s; want %s", file, got, want)
		}
	}
}

func manyRows(n int) string {
	var text strings.Builder
	text.WriteString("n,name\n")
	for i := range n {
		fmt.Fprintf(&text, "%d,name %d\n", i, i%100)
	}
	return text.String()
}

func TestAnImportKeepsToTheLimits(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "row.csv"), manyRows(20000))
	const program = `(DE LOADS () (IMPORT-RECORDS "row.csv")) (DE TRIES () (INCONTEXT (NEWCONTEXT) (LOADS) (QUERY ((COUNT)) (ROW ? ?))))`
	config := wasmhost.Config{Dirs: []wasmhost.Dir{{Path: dir, ReadOnly: true}}}
	m := prepare(t, "p.lisp", program, config)
	straight := owned(t)(m.Fork(t.Context()))
	wantCall(t, straight, int64(20000), "LOADS")

	// However often it is paused and copied, it stores each row once, for the same fuel.
	copied := owned(t)(m.Fork(t.Context()))
	got, err := copied.Call(&impatient{t.Context(), 3}, "LOADS")
	for patience := 4; err != nil && patience < 1000; patience += patience / 2 {
		copied = restored(t, copied, config)
		got, err = copied.Resume(&impatient{t.Context(), patience})
	}
	if count := answerOf(t, copied, "((COUNT)) (row ? ?)"); got != int64(20000) || count != "20000" || copied.Stats().Fuel != straight.Stats().Fuel {
		t.Errorf("it gives %v, %v, and stores %s rows for %d fuel, not %d", got, err, count, copied.Stats().Fuel, straight.Stats().Fuel)
	}

	wantCall(t, m, []any{[]any{int64(20000)}}, "TRIES")
	if count := answerOf(t, m, "((COUNT)) (row ? ?)"); count != "0" {
		t.Errorf("the root has %s rows", count)
	}
	wantCallError(t, prepare(t, "p.lisp", program, wasmhost.Config{}), "not granted", "LOADS")
	config.Limits.Memory = 3 << 20
	small := prepare(t, "p.lisp", program, config)
	wantIs(t, second(small.Call(t.Context(), "LOADS")), wasmhost.ErrMemory)
	wantIs(t, second(small.Import(t.Context(), "row", strings.NewReader(manyRows(20000)), wasmhost.ImportOptions{})), wasmhost.ErrMemory)
	wantIs(t, second(small.Import(t.Context(), "row", iotest.ErrReader(os.ErrClosed), wasmhost.ImportOptions{})), os.ErrClosed)
	if got := answerOf(t, small, "((COUNT)) (row :n ?)"); !strings.Contains(got, "no type") {
		t.Errorf("a failed import has left %s", got)
	}
}

func TestImportedRecordsLast(t *testing.T) {
	f := newDatabaseFile(t)
	for range 2 {
		m := start(t, "p.lisp", "", f.config())
		check(t, second(m.Import(t.Context(), "Stock list", strings.NewReader("part,in stock,weight\nnut,5,\nbolt,7,0.5\n"), wasmhost.ImportOptions{})))
		check(t, errors.Join(m.Commit(), m.Close(t.Context())))
	}
	f.prints("bolt 7 0.5 true", `type stock_list = record weight: ->Real; part: String Index; in_stock: Integer end; var p: DB->stock_list;
		begin p := Find(stock_list[? part: 'bolt' ?]); write(p->.part, p->.in_stock:2, p->.weight->:4:1, Find(stock_list[? part: 'nut' ?])->.weight = Nil) end.`)
}

func TestImportFromTELOS(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "good.csv"), "name;weight\nnut;1,250\nbolt;3\n")
	writeFile(t, filepath.Join(dir, "bad.csv"), "name,weight\ntack,1\npin,light\n")
	var out strings.Builder
	prepare(t, "p.tel", `program p; type part = record name: String Index; weight: Real end; var p: DB->part;
		begin
		  write(Import(part, 'good.csv', ','):1);
		  BeginX Import(part, 'bad.csv') Except RunError: write(' ', ErrorMessage) End;
		  ForStep FindEach(part[? ?], p) do write(' ', p->.name, p->.weight:5:2)
		end.`, wasmhost.Config{Dirs: []wasmhost.Dir{{Path: dir}}, Stdout: &out})
	if want := `2 cannot import bad.csv: line 3: part.weight is Real, and cannot hold "light" bolt 3.00 nut 1.25`; out.String() != want {
		t.Errorf("it prints %s", &out)
	}
}

func FuzzImport(f *testing.F) {
	for _, file := range []string{"title\n\na;b\n1,5;\"x\ny\"\n", `[{"a": {"b": 1}, "c": [1]}]`, `{"r": [{"a": null}]}`, ",a\n1,NA\n2,3\nSum,\n"} {
		f.Add(file)
	}
	m := start(f, "p.tel", "program p; begin end.", wasmhost.Config{})
	f.Fuzz(func(t *testing.T, file string) {
		if got := imported(t, m, file, wasmhost.ImportOptions{}); strings.Contains(got, "bug in Telos") {
			t.Fatal(got)
		}
	})
}
