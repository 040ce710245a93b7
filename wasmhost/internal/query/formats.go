package query

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/telos/telos/internal/wire"
)

// Formats are the ways to write an answer.
var Formats = map[string]func(*bufio.Writer, Answer) error{"table": writeTable, "csv": writeCSV, "json": writeJSON}

// cellsOf yields the values of a row, or of a list.
func cellsOf(row []byte) func(yield func(int, *Cell) bool) {
	return func(yield func(int, *Cell) bool) {
		var c Cell
		for i, rest := 0, row[listHead:]; len(rest) > 0; i++ {
			if c, rest = First(rest); !yield(i, &c) {
				return
			}
		}
	}
}

// plain writes a value for a person or a spreadsheet.
func (c *Cell) plain() string {
	switch c.Kind {
	case Nil:
		return ""
	case False, True:
		return strconv.FormatBool(c.Kind == True)
	case String, Symbol:
		return string(c.Text)
	case Int:
		return strconv.FormatInt(c.N, 10)
	case Float:
		return string(appendReal(nil, c.Float()))
	default:
		v, _ := wire.Decode(c.Append(nil))
		return string(appendForm(nil, &v, math.MaxInt32))
	}
}

// writeCSV puts an apostrophe before text that a spreadsheet would take for a formula.
func writeCSV(w *bufio.Writer, a Answer) error {
	out, record := csv.NewWriter(w), make([]string, len(a.Columns))
	guard := func(text string) string {
		if start := strings.TrimLeft(text, " \n"); start != "" && strings.ContainsRune("=+-@\t\r", rune(start[0])) {
			return "'" + text
		}
		return text
	}
	for i, name := range a.Columns {
		record[i] = guard(name)
	}
	err := out.Write(record)
	for row := range a.Rows {
		for i, c := range cellsOf(row) {
			if record[i] = c.plain(); c.IsText() {
				record[i] = guard(record[i])
			}
		}
		if len(record) == 1 && record[0] == "" { // an empty line would be no row
			out.Flush()
			_, err = w.WriteString("\"\"\n")
		} else {
			err = out.Write(record)
		}
		if err != nil {
			return err
		}
	}
	out.Flush()
	return err
}

// writeJSON writes an array of objects, one to a line.
func writeJSON(w *bufio.Writer, a Answer) error {
	var keys [][]byte
	for i, name := range a.Columns {
		if slices.Contains(a.Columns[:i], name) {
			name += "_" + strconv.Itoa(i+1)
		}
		keys = append(keys, append(appendQuoted(nil, []byte(name)), ": "...))
	}
	before, after := "[\n", "[]\n"
	for row := range a.Rows {
		line := append(append(w.AvailableBuffer(), before...), '{')
		for i, c := range cellsOf(row) {
			if i > 0 {
				line = append(line, ", "...)
			}
			line = c.appendJSON(append(line, keys[i]...), 0)
		}
		if _, err := w.Write(append(line, '}')); err != nil {
			return err
		}
		before, after = ",\n", "\n]\n"
	}
	_, err := w.WriteString(after)
	return err
}

func appendQuoted(line, text []byte) []byte {
	quoted := bytes.NewBuffer(line)
	e := json.NewEncoder(quoted)
	e.SetEscapeHTML(false)
	_ = e.Encode(string(text)) // a string cannot fail
	return bytes.TrimSuffix(quoted.Bytes(), []byte("\n"))
}

// appendJSON gives a list as an array. What JSON has no form for is a string, as Lisp would print it.
func (c *Cell) appendJSON(line []byte, depth int) []byte {
	switch {
	case c.Kind == Nil:
		return append(line, "null"...)
	case c.Kind == List && wire.Kind(c.Text[0]) == wire.List && depth < maxDepth:
		line = append(line, '[')
		for i, item := range cellsOf(c.Text) {
			if i > 0 {
				line = append(line, ", "...)
			}
			line = item.appendJSON(line, depth+1)
		}
		return append(line, ']')
	case c.IsText(), c.Kind == List, c.Kind == Float && !(math.Abs(c.Float()) <= math.MaxFloat64):
		return appendQuoted(line, []byte(c.plain()))
	default:
		return append(line, c.plain()...)
	}
}

// visible shows a line end or other control character by its escape, which keeps a row on its line and the terminal safe.
func visible(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// widthOf returns the columns of a terminal that text takes.
func widthOf(text string) (n int) {
	for _, r := range text {
		if n++; r < 0x300 {
			continue
		}
		if kind := width.LookupRune(r).Kind(); unicode.In(r, unicode.Mn, unicode.Cf) {
			n--
		} else if kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n++
		}
	}
	return n
}

// writeTable lines up the columns, those of numbers on the right. A very long value pushes the rest of its row along.
func writeTable(w *bufio.Writer, a Answer) error {
	const widest = 80
	widths, left, texts := make([]int, len(a.Columns)), make([]bool, len(a.Columns)), make([]string, len(a.Columns))
	for i, name := range a.Columns {
		widths[i] = widthOf(name)
	}
	for row := range a.Rows {
		for i, c := range cellsOf(row) {
			widths[i], left[i] = max(widths[i], min(widthOf(visible(c.plain())), widest)), left[i] || !c.IsNumber() && c.Kind != Nil
		}
	}
	writeLine := func(texts []string) error {
		line := w.AvailableBuffer()
		for i, text := range texts {
			if gap := strings.Repeat(" ", max(widths[i]-widthOf(text), 0)); left[i] {
				line = append(append(line, text...), gap...)
			} else {
				line = append(append(line, gap...), text...)
			}
			line = append(line, "  "...)
		}
		_, err := w.Write(append(bytes.TrimRight(line, " "), '\n'))
		return err
	}
	for i := range texts {
		texts[i] = strings.Repeat("-", widths[i])
	}
	_, err := writeLine(a.Columns), writeLine(texts)
	for row := range a.Rows {
		for i, c := range cellsOf(row) {
			texts[i] = visible(c.plain())
		}
		if err = writeLine(texts); err != nil {
			break
		}
	}
	return err
}
