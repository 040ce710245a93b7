package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
)

// A layout is a reading of the start of a delimited file: its separator, and where its header is.
type layout struct {
	separator int
	records   []record // those that are not empty
	header    int      // among them, or -1
	fitting   int      // records that are as wide as the header, with itself
}

type record struct {
	line       int
	cells      [][]byte
	filled     int
	afterBlank bool
}

const (
	sampleRecords = 200
	maxTitles     = 30 // records above a header
)

// sampleLayout reads a sample, which is the whole file if whole is set.
func (s *Sheet) sampleLayout(sample []byte, whole bool, separator int) layout {
	l := layout{separator: separator, header: -1}
	p := splitter{text: bufio.NewReader(bytes.NewReader(sample)), separator: separator, progress: func(work, _ int64) { s.Progress(16*work, 0) }}
	for blank := false; len(l.records) < sampleRecords; {
		err := p.next()
		if errors.Is(err, io.EOF) {
			if !whole && len(l.records) > 1 {
				l.records = l.records[:len(l.records)-1] // it may be cut short
			}
			break
		}
		r := record{line: p.start, afterBlank: blank}
		for _, cell := range p.cells {
			r.cells, r.filled = append(r.cells, bytes.Clone(cell)), r.filled+min(len(cell), 1)
		}
		if blank = r.filled == 0; err == nil && !blank && p.start >= s.HeaderLine && !isSeparatorLine(p.cells[0], p.start) {
			l.records = append(l.records, r)
		}
	}
	if l.header = l.findHeader(); (s.HeaderLine > 0 || s.Options.Columns != nil) && len(l.records) > 0 {
		l.header = 0
	}
	for i := l.header; i >= 0 && i < len(l.records); i++ {
		if l.records[i].fits(&l.records[l.header]) {
			l.fitting++
		}
	}
	return l
}

// fits allows a row more cells than the header, or fewer, if those are empty.
func (r *record) fits(header *record) bool {
	return len(r.cells) >= extentOf(header.cells) && extentOf(r.cells) <= len(header.cells)
}

func isSeparatorLine(first []byte, line int) bool {
	return line == 1 && len(first) <= len("sep=;") && bytes.HasPrefix(bytes.ToLower(first), []byte("sep="))
}

// used reports which columns have something in them, in the records that are as wide as most.
func (l *layout) used() (used []bool, count int) {
	widths, usual := map[int]int{}, 0
	for _, r := range l.records {
		if widths[len(r.cells)]++; widths[len(r.cells)] >= widths[usual] && (len(r.cells) > 1 || usual <= 1 || widths[1] > maxTitles) {
			usual = len(r.cells)
		} else if usual == 1 && len(r.cells) > 1 {
			usual = len(r.cells)
		}
	}
	used = make([]bool, usual)
	for _, r := range l.records {
		for i := 0; i < usual && len(r.cells) == usual; i++ {
			if len(r.cells[i]) > 0 && !used[i] {
				used[i], count = true, count+1
			}
		}
	}
	return used, count
}

// findHeader takes the first record that fills most columns, unless that seems a title and a later one a header.
func (l *layout) findHeader() int {
	used, count := l.used()
	plausible := func(r record) bool { return 2*r.filled > count && r.filled >= min(count, 2) }
	named := func(r record) bool {
		for i := range used {
			if used[i] && i > 0 && (i >= len(r.cells) || len(r.cells[i]) == 0) || i < len(r.cells) && isNumeral(r.cells[i]) {
				return false
			}
		}
		return true
	}
	top := l.records[:min(len(l.records), maxTitles)]
	first := slices.IndexFunc(top, func(r record) bool {
		return plausible(r) && !bytes.HasPrefix(r.cells[0], []byte("# "))
	})
	if first < 0 {
		return slices.IndexFunc(top, plausible)
	}
	for i := first + 1; i < len(top); i++ {
		if !plausible(top[i]) || !named(top[i]) {
			continue
		}
		doubted, apart := !named(top[first]), top[i].afterBlank
		if (doubted || apart) && l.headsNumbers(i) && !l.headsNumbers(first) || apart && len(top[first].cells) != len(used) && i+1 < len(top) {
			return i
		}
	}
	return first
}

// headsNumbers reports whether a record has a name above a column of numbers.
func (l *layout) headsNumbers(i int) bool {
	for column, name := range l.records[i].cells {
		if len(name) > 0 && !isNumeral(name) && !IsMark(string(name)) && l.numbersBelow(i, column) {
			return true
		}
	}
	return false
}

func (l *layout) numbersBelow(i, column int) bool {
	numbers := 0
	for _, r := range l.records[i+1:] {
		switch {
		case column >= len(r.cells) || len(r.cells[column]) == 0 || IsMark(string(r.cells[column])):
		case !isNumeral(r.cells[column]):
			return false
		default:
			numbers++
		}
	}
	return numbers > 0
}

// seemsData reports whether the header is more likely a first row. Years make good names.
func (l *layout) seemsData() bool {
	for _, cell := range l.records[l.header].cells {
		if year, _ := smallInteger(cell); isNumeral(cell) && (year < 1900 || year > 2100) {
			return !l.headsNumbers(l.header)
		}
	}
	return false
}

// chooseLayout takes the separator under which most records are as wide as the header.
func (s *Sheet) chooseLayout(sample []byte, whole bool) (layout, error) {
	if first, _, _ := bytes.Cut(sample, []byte("\n")); s.Separator == 0 && len(first) > len("sep=") {
		if first = bytes.Trim(first, `"`); len(first) == len("sep=;") && isSeparatorLine(first, 1) {
			s.Separator = rune(first[len("sep=")])
		}
	}
	if s.Separator != 0 {
		return s.sampleLayout(sample, whole, int(s.Separator)), nil
	}
	var best, rival layout
	for _, separator := range []byte("\t;,|") {
		if bytes.IndexByte(sample, separator) < 0 {
			continue
		}
		l := s.sampleLayout(sample, whole, int(separator))
		// In a single column of names, some may have a comma. The first then passes for a header below a title.
		if l.header < 0 || len(l.records[l.header].cells) < 2 || l.header > 0 && (l.fitting < 2 || 2*l.fitting <= len(l.records)-l.header) {
			continue
		}
		if l.header > 0 && separator == ',' && l.seemsData() && len(l.records[l.header].cells) == 2 && len(l.records[0].cells) == 1 {
			continue // one column, with decimal commas
		}
		if l.fitting > best.fitting {
			best, rival = l, layout{}
		} else if l.fitting == best.fitting && best.separator != '\t' && l.records[l.header].filled >= best.records[best.header].filled {
			rival = l
		}
	}
	if best.fitting == 0 {
		return s.sampleLayout(sample, whole, noSeparator), nil
	}
	if rival.fitting > 0 {
		if r := rival.records[rival.header]; r.filled > best.records[best.header].filled+1 {
			return rival, nil
		}
		return best, lineError(best.records[best.header].line, "the cells may be separated by %q or by %q: say which (--separator)", rune(best.separator), rune(rival.separator))
	}
	return best, nil
}
