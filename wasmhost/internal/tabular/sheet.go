// Package tabular reads tables from files as people save them: CSV, TSV, JSON and JSON
// Lines. It reads its input once, keeps just the text of the cells, and works out what each
// column holds. Where a file can be read in two ways it does not guess, but names the line.
package tabular

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/wasmhost/internal/files"
)

// Options settle what a file leaves open. Each may be left zero.
type Options struct {
	Separator  rune
	Decimal    rune     // '.' or ','
	HeaderLine int      // from 1
	Columns    []string // their names, for a file that has no header
	// Whole reports whether a JSON object under a key is one cell. If not, each of its own keys is a column.
	Whole func(key string) bool
	// Progress is told of work done and of bytes kept. It may pause, or panic to give up.
	Progress func(work, bytes int64)
}

// A Sheet is a table that has been read.
type Sheet struct {
	Columns []*Column
	Rows    int
	Notes   []string // on what was passed over, or taken in a way that may surprise

	Options
	keys    map[string]int // the columns' numbers, from 1, by fields.Key
	chunks  []string       // of rows: a line, a count, and for each cell its column, Form, length and text
	open    []byte
	row     []byte
	cells   int
	decimal convention // that the file's kind suggests
}

// A Form says how a cell was written.
type Form uint8

// The forms. All but the first are JSON's.
const (
	Plain Form = iota
	Quoted
	Number
	Truth
	Compound // an array or an object, as its text
)

// A Cell that is empty, null or left out has no Text.
type Cell struct {
	Form Form
	Text string
}

// Bounds on a file, beside the memory that it takes.
const (
	maxColumns = 4096
	maxRow     = 64 << 20
	sampleSize = 256 << 10
)

func lineError(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// Read reads a file of any of the kinds, which it tells by their content.
func Read(file io.Reader, o Options) (*Sheet, error) {
	s := &Sheet{Options: o, keys: map[string]int{}}
	if o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',' {
		return nil, errors.New("the decimal mark is a point or a comma")
	}
	if o.Separator > unicode.MaxASCII || o.Separator < 0 || o.Separator == '"' || o.Separator == '\n' || o.Separator == '\r' {
		return nil, fmt.Errorf("%q cannot separate cells", o.Separator)
	}
	text := bufio.NewReaderSize(files.NewTextReader(file), sampleSize)
	sample, err := text.Peek(sampleSize)
	start, comments := bytes.TrimSpace(sample), commentLines.Find(sample)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case len(start) == 0 && err != nil:
		err = errors.New("it is empty")
	case bytes.HasPrefix(sample, []byte("PK\x03\x04")):
		err = errors.New("it is a zip archive or a workbook: save the sheet as CSV")
	case bytes.IndexByte(sample, 0) >= 0:
		err = errors.New("it is not text: it may be compressed, or a workbook to be saved as CSV")
	case looksLikeJSON(bytes.TrimSpace(sample[len(comments):])):
		line := 1 + bytes.Count(comments, []byte("\n"))
		_, _ = text.Discard(len(comments)) // they have been read
		err = s.readJSON(text, line)
	default:
		err = s.readDelimited(text, sample, err != nil)
	}
	if err != nil {
		return nil, err
	}
	s.chunks = append(s.chunks, string(s.open))
	s.settle()
	return s, nil
}

// Identifier makes a name for a type or a field of what a person wrote, or returns "".
func Identifier(written string) string {
	return strings.Join(strings.FieldsFunc(written, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	}), "_")
}

func (s *Sheet) addColumn(heading string, line int) error {
	name := Identifier(heading)
	if name == "" {
		name = fmt.Sprintf("column%d", len(s.Columns)+1)
	}
	switch key := fields.Key(name); {
	case s.keys[key] > 0:
		return lineError(line, "two columns have the name %s", name)
	case len(s.Columns) == maxColumns:
		return lineError(line, "there are more than %d columns", maxColumns)
	default:
		s.keys[key] = len(s.Columns) + 1
	}
	s.Columns = append(s.Columns, &Column{Name: name, conventions: either})
	s.Progress(100, 256+int64(len(name)))
	return nil
}

// addCell adds to the row being read.
func (s *Sheet) addCell(column int, form Form, text []byte, line int) {
	if len(text) == 0 && form != Quoted {
		return
	}
	s.Columns[column].note(form, text, line)
	s.row = binary.AppendUvarint(binary.AppendUvarint(s.row, uint64(column)<<3|uint64(form)), uint64(len(text)))
	s.row, s.cells = append(s.row, text...), s.cells+1
}

func (s *Sheet) endRow(line int) {
	const chunkSize = 64 << 10
	s.open = append(binary.AppendUvarint(binary.AppendUvarint(s.open, uint64(line)), uint64(s.cells)), s.row...)
	s.Progress(int64(8+8*s.cells+len(s.row)/2), int64(len(s.row)+5))
	if s.Rows, s.row, s.cells = s.Rows+1, s.row[:0], 0; len(s.open) >= chunkSize {
		s.chunks, s.open = append(s.chunks, string(s.open)), s.open[:0]
	}
}

// Drain yields each row with its line, and lets go of it. The cells are good until the next.
func (s *Sheet) Drain(yield func(line int, cells []Cell) bool) {
	cells := make([]Cell, len(s.Columns))
	for i, chunk := range s.chunks {
		s.chunks[i] = ""
		s.Progress(0, -int64(len(chunk)))
		for chunk != "" {
			line, count := readNumber(&chunk), readNumber(&chunk)
			if chunk = readCells(chunk, count, cells); !yield(line, cells) {
				return
			}
		}
	}
}

// readCells sets cells to those of a row that has so many, and returns what follows.
func readCells(text string, count int, cells []Cell) string {
	clear(cells)
	for range count {
		head, size := readNumber(&text), readNumber(&text)
		cells[head>>3], text = Cell{Form(head & 7), text[:size]}, text[size:]
	}
	return text
}

func readNumber(text *string) (n int) {
	for shift := 0; ; shift += 7 {
		b := (*text)[0]
		if n, *text = n|int(b&0x7f)<<shift, (*text)[1:]; b < 0x80 {
			return n
		}
	}
}
