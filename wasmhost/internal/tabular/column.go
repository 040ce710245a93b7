package tabular

import (
	"bytes"
	"fmt"
	"math"
	"strings"
)

// A Type is what a column holds.
type Type uint8

// The types.
const (
	Text Type = iota
	Boolean
	Integer // of 32 bits
	Int64
	Real
)

// A Column is one of a sheet's.
type Column struct {
	Name string
	Type Type
	Gaps bool // some row has no value in it
	// Remark says why its Type is Text, if that may surprise.
	Remark string

	// How many of its cells are of each sort, and the first of some sorts.
	numbers, truths, marks int
	others, codes          example
	// The conventions under which all its numbers can be read; for each the first cell that only
	// it can read, and what the numbers are under it; and the first that they read differently.
	conventions convention
	only        [2]example
	extents     [2]extent
	doubtful    example
	plain       []byte // scratch
}

type example struct {
	count, line int
	text        string
}

func (e *example) add(text []byte, line int) {
	if e.count++; e.count == 1 {
		e.line, e.text = line, string(text[:min(len(text), 40)])
	}
}

type extent struct {
	fractions bool
	largest   uint64 // of the whole numbers, without its sign
}

func (e *extent) add(v Value) {
	e.fractions, e.largest = e.fractions || !v.Whole, max(e.largest, uint64(max(v.N, ^v.N)))
}

// IsMark reports whether a cell is one of the usual ways to say that a number is missing.
func IsMark(text string) bool {
	switch text {
	case "-", "–", "—", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan", "None", `\N`:
		return true
	}
	return false
}

func (c *Column) note(form Form, text []byte, line int) {
	switch {
	case form == Quoted && len(text) == 0:
	case form == Quoted, form == Compound:
		c.others.add(text, line)
	case form == Truth, len(text) <= len("false") && text[0]|0x20 >= 'f' && (bytes.EqualFold(text, []byte("true")) || bytes.EqualFold(text, []byte("false"))):
		c.truths++
	case len(text) <= len("#N/A") && !isDigit(text[0]) && IsMark(string(text)):
		c.marks++
	default:
		c.noteNumber(form, text, line)
	}
}

func (c *Column) noteNumber(form Form, text []byte, line int) {
	if n, ok := smallInteger(text); ok {
		c.numbers++
		c.extents[0].add(Value{Whole: true, N: n})
		c.extents[1].add(Value{Whole: true, N: n})
		return
	}
	var fits convention
	var values [2]Value
	code := false
	for i := 0; i < 2 && (text[0] <= '9' || text[0] >= 0x80) && (form != Number || i == 0); i++ {
		plain, n, ok := scanNumeral(c.plain[:0], text, 1<<i)
		if c.plain = plain; !ok {
			continue
		}
		// A short fraction's value is not needed, and takes long to work out.
		if n.whole || len(plain) > 18 || bytes.IndexByte(plain, 'e') >= 0 {
			values[i], ok = valueOf(plain, n)
		}
		fits, code = fits|1<<i, code || !ok || n.code && form != Number
		c.extents[i].add(values[i])
	}
	switch {
	case fits == 0:
		c.others.add(text, line)
		return
	case code:
		c.codes.add(text, line)
	case fits != either:
		c.only[fits>>1].add(text, line)
	case values[0].Whole != values[1].Whole:
		c.doubtful.add(text, line)
	}
	c.numbers, c.conventions = c.numbers+1, c.conventions&fits
}

// settle gives each column its convention, if that can be told, and its type.
func (s *Sheet) settle() {
	var shown convention // by the columns that allow only one
	for _, c := range s.Columns {
		if c.conventions != either && c.others.count+c.codes.count == 0 {
			shown |= c.conventions
		}
	}
	for _, c := range s.Columns {
		switch {
		case s.Decimal == '.':
			c.conventions = point
		case s.Decimal == ',':
			c.conventions = comma
		case c.conventions != either:
		case c.doubtful.count == 0:
			c.conventions = point
		case shown == point || shown == comma:
			c.conventions = shown
		case strings.Contains(c.doubtful.text, ".") && s.decimal == point:
			c.conventions = point
		}
		s.infer(c)
	}
}

func (s *Sheet) infer(c *Column) {
	e := c.extents[c.conventions>>1&1]
	switch c.Gaps = c.numbers+c.truths < s.Rows; {
	case c.others.count > 0 && c.numbers+c.truths > c.others.count:
		c.Remark = fmt.Sprintf("the column %s is text, since line %d has %q there", c.Name, c.others.line, c.others.text)
	case c.others.count+c.codes.count > 0, c.numbers > 0 == (c.truths > 0):
	case c.truths > 0:
		c.Type = Boolean
	case e.fractions && e.largest > 1<<53:
		c.Remark = fmt.Sprintf("the column %s is text, since it has both fractions and integers that no Real can hold", c.Name)
	case e.fractions:
		c.Type = Real
	case e.largest > math.MaxInt32:
		c.Type = Int64
	default:
		c.Type = Integer
	}
}

// Doubt returns an error if the column's numbers could be read in two ways, or in none.
func (c *Column) Doubt() error {
	switch c.conventions {
	case either:
		return lineError(c.doubtful.line, "in the column %s, %q may be a fraction or thousands: say whether the decimal mark is a point or a comma (--decimal)", c.Name, c.doubtful.text)
	case 0:
		first, second := c.only[0], c.only[1]
		if first.line > second.line {
			first, second = second, first
		}
		return lineError(second.line, "in the column %s, %q and %q on line %d have different decimal marks", c.Name, second.text, first.text, first.line)
	default:
		return nil
	}
}

// Number returns the value of a cell, if it is a number. The column must have no Doubt.
func (c *Column) Number(cell Cell) (Value, bool) {
	if n, ok := smallInteger(cell.Text); ok {
		return Value{Whole: true, N: n}, true
	}
	convention := c.conventions
	if cell.Form == Number {
		convention = point
	}
	plain, n, ok := scanNumeral(c.plain[:0], cell.Text, convention)
	if c.plain = plain; !ok {
		return Value{}, false
	}
	return valueOf(plain, n)
}
