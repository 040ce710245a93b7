package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
)

// readDelimited reads CSV or TSV, whose start is sample; or all of it, if whole is set.
func (s *Sheet) readDelimited(text *bufio.Reader, sample []byte, whole bool) error {
	l, err := s.chooseLayout(sample, whole)
	if err != nil {
		return err
	}
	if l.separator != ';' && l.separator != noSeparator {
		s.decimal = point
	}
	p := splitter{text: text, separator: l.separator, progress: s.Progress}
	header, err := s.readHeader(&p, &l)
	if err != nil {
		return err
	}
	// A column with no name is left out, and must have nothing in it; but the first may number the rows.
	columns, width := make([]int, len(header)), extentOf(header)
	for i, name := range header {
		if columns[i] = len(s.Columns); len(name) == 0 && (i > 0 || !l.fills(0)) {
			columns[i] = -1
		} else if err := s.addColumn(string(name), p.start); err != nil {
			return err
		}
	}
	var first, last edge
	for headerLine := p.start; ; {
		if err := p.next(); errors.Is(err, io.EOF) {
			return s.checkEdges(first, last)
		} else if err != nil {
			return err
		}
		extent := extentOf(p.cells)
		switch {
		case extent == 0, extent == width && width > 1 && slices.EqualFunc(p.cells[:width], header[:width], bytes.Equal):
			s.Progress(int64(len(p.cells)+len(p.data)/4), 0) // files that have been joined repeat their header
			continue
		case len(p.cells) < width, extent > len(header):
			return s.misfit(&p, width, headerLine)
		}
		for i, cell := range p.cells[:extent] {
			if columns[i] >= 0 {
				s.addCell(columns[i], Plain, cell, p.start)
			} else if len(cell) > 0 {
				return lineError(p.start, "column %d has %.40q, but no name in the header on line %d", i+1, cell, headerLine)
			}
		}
		s.Progress(int64(len(p.cells)-extent), 0)
		if last = (edge{p.start, append(last.cells[:0], s.row...), s.cells}); s.Rows == 0 {
			first = edge{p.start, bytes.Clone(s.row), s.cells}
		}
		s.endRow(p.start)
	}
}

// An edge is the first or the last row, as the sheet keeps it.
type edge struct {
	line  int
	cells []byte
	count int
}

var totalLabel = regexp.MustCompile(`(?i)^((grand|sub) ?)?(totals?|totalt|totaal|totale|sum|summa|summe|gesamt)[:.]?$`)

// checkEdges refuses a row of units below the header, or of totals at the foot. Either would pass for data, and spoil the types.
func (s *Sheet) checkEdges(first, last edge) error {
	if s.Rows < 3 {
		return nil
	}
	cells, units, numbers := make([]Cell, len(s.Columns)), 0, 0
	readCells(string(first.cells), first.count, cells)
	for i, c := range s.Columns {
		if isNumeral([]byte(cells[i].Text)) {
			numbers++
		} else if c.numbers > 1 && c.others.count == 1 && c.others.line == first.line {
			units++
		}
	}
	if units > 0 && numbers == 0 {
		return lineError(first.line, "this row has text where all the others have numbers: if it gives units or names, take it out, or name the columns (--columns) and make it the header (--header)")
	}
	readCells(string(last.cells), last.count, cells)
	label := slices.IndexFunc(cells, func(c Cell) bool { return c.Text != "" })
	if c := s.Columns[label]; totalLabel.MatchString(cells[label].Text) && (last.count < len(cells) || c.numbers > 1 && c.others.count == 1) {
		return lineError(last.line, "this seems a row of totals, which is no record: take it out")
	}
	return nil
}

// fills reports whether some row has something in a column.
func (l *layout) fills(column int) bool {
	return slices.ContainsFunc(l.records[min(l.header+1, len(l.records)):], func(r record) bool { return len(r.cells[column]) > 0 })
}

// readHeader reads up to the first row, and returns the names of the columns.
func (s *Sheet) readHeader(p *splitter, l *layout) (names [][]byte, err error) {
	if s.Options.Columns != nil {
		for _, name := range s.Options.Columns {
			names = append(names, []byte(name))
		}
		for err == nil && p.line < s.HeaderLine {
			_, err = p.readLine()
		}
		if p.start = p.line; errors.Is(err, io.EOF) {
			err = nil
		}
		return names, err
	}
	line := max(s.HeaderLine, 1)
	if l.header >= 0 && s.HeaderLine == 0 {
		if line = l.records[l.header].line; l.seemsData() {
			return nil, lineError(line, "this seems a row, and not a header: name the columns (--columns), or say which line does (--header)")
		}
		if l.header > 0 {
			s.Notes = append(s.Notes, fmt.Sprintf("line %d is the header, and what is above it is passed over", line))
		}
	}
	for err == nil && p.line+1 < line {
		_, err = p.readLine()
	}
	if err == nil {
		err = p.next()
	}
	if errors.Is(err, io.EOF) || err == nil && extentOf(p.cells) == 0 {
		return nil, lineError(line, "there is no header here")
	}
	for _, cell := range p.cells {
		names = append(names, bytes.Clone(cell))
	}
	return names, err
}

func (s *Sheet) misfit(p *splitter, width, headerLine int) error {
	cells := fmt.Sprintf("%d cells", len(p.cells))
	if len(p.cells) == 1 {
		cells = fmt.Sprintf("just one cell, %.40q", p.cells[0])
	}
	hint := ""
	switch {
	case s.Options.Columns != nil:
		return lineError(p.start, "the row has %s, but %d columns are named", cells, width)
	case s.Rows == 0:
		hint = "; if that is not the header, say which line is (--header)"
	case len(p.cells) > width:
		hint = fmt.Sprintf("; a cell that holds %q needs quotes", rune(p.separator))
	}
	return lineError(p.start, "the row has %s, but the header on line %d has %d%s", cells, headerLine, width, hint)
}
