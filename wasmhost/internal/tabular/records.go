package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode"
)

// A splitter divides delimited text into records. Unlike encoding/csv it can take a quote within
// a cell, as in 5" pipe, for what it is, and yet refuse a quote that is never closed.
type splitter struct {
	text      *bufio.Reader
	separator int // or noSeparator
	progress  func(work, bytes int64)

	line  int      // the last read
	start int      // the record's first
	cells [][]byte // good until the next record
	ends  []int
	data  []byte
	long  []byte
}

const noSeparator = -1

// readLine returns a line without its end.
func (p *splitter) readLine() ([]byte, error) {
	line, err := p.text.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		for p.long = p.long[:0]; errors.Is(err, bufio.ErrBufferFull) && len(p.long) < maxRow; line, err = p.text.ReadSlice('\n') {
			before := cap(p.long)
			p.long = append(p.long, line...)
			p.progress(int64(len(line)), 3*int64(cap(p.long)-before))
		}
		p.long = append(p.long, line...)
		line = p.long
	}
	p.progress(2, 0)
	if p.line++; len(line) >= maxRow {
		return nil, lineError(p.line, "it is longer than %d MiB", maxRow>>20)
	}
	if err != nil && (len(line) == 0 || !errors.Is(err, io.EOF)) {
		return nil, err
	}
	return bytes.TrimSuffix(line, []byte("\n")), nil
}

// next reads a record, or returns io.EOF. Blanks around a cell are dropped, unless they are within its quotes.
func (p *splitter) next() error {
	line, err := p.readLine()
	p.start, p.cells, p.ends, p.data = p.line, p.cells[:0], p.ends[:0], p.data[:0]
	for more := true; more && err == nil; p.ends = append(p.ends, len(p.data)) {
		if len(p.ends) > 4*maxColumns {
			return lineError(p.start, "there are more than %d columns", maxColumns)
		}
		// ="007" is how a code is kept from a spreadsheet that would make a number of it.
		if opening := bytes.TrimPrefix(p.skipBlanks(line), []byte("=")); len(opening) > 0 && opening[0] == '"' {
			line, more, err = p.quoted(opening[1:])
			continue
		}
		cell := line
		if end := bytes.IndexByte(line, byte(p.separator)); end >= 0 && p.separator != noSeparator {
			cell, line = line[:end], line[end+1:]
		} else {
			more = false
		}
		p.data = append(p.data, trimBlanks(cell)...)
	}
	start := 0
	for _, end := range p.ends {
		p.cells, start = append(p.cells, p.data[start:end]), end
	}
	return err
}

func (p *splitter) skipBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') && int(text[0]) != p.separator {
		text = text[1:]
	}
	return text
}

func trimBlanks(cell []byte) []byte {
	if n := len(cell); n == 0 || cell[0]-'!' < 0x7f-'!' && cell[n-1]-'!' < 0x7f-'!' {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// quoted takes a cell from just after its opening quote, and returns what follows its separator, if it has one.
func (p *splitter) quoted(line []byte) (rest []byte, more bool, err error) {
	for opened := p.line; ; {
		text, after, found := bytes.Cut(line, []byte(`"`))
		p.data, rest = append(p.data, text...), p.skipBlanks(after)
		switch {
		case !found:
			p.data = append(p.data, '\n')
			p.progress(int64(len(text)/4), int64(len(text)+1))
			if line, err = p.readLine(); errors.Is(err, io.EOF) || len(p.data) > maxRow {
				return nil, false, lineError(opened, "a quote opens a cell, and is never closed")
			} else if err != nil {
				return nil, false, err
			}
		case len(after) > 0 && after[0] == '"':
			p.data, line = append(p.data, '"'), after[1:]
		case len(rest) == 0:
			return nil, false, nil
		case int(rest[0]) == p.separator:
			return rest[1:], true, nil
		case opened < p.line:
			return nil, false, lineError(opened, "a quote opens a cell, and the next one, on line %d, does not end it", p.line)
		default:
			return nil, false, lineError(opened, "a quoted cell is followed by %.20q: a quote within one is written twice", rest)
		}
	}
}

// extentOf returns the number of cells up to the last that has something in it.
func extentOf(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}
