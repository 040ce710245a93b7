package tabular

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/wire"
)

var jsonStart = regexp.MustCompile(`^(\{\s*("|\}|'|$|\w+\s*:)|\[\s*([\[\]{"]|$|[\d-]+\s*[,\]]))`)

var commentLines = regexp.MustCompile("^(\\s*(#|//|```).*\\n)*")

// looksLikeJSON tells JSON from a header such as [id],[name].
func looksLikeJSON(start []byte) bool { return jsonStart.Match(start[:min(len(start), 4096)]) }

// A lineCounter knows the line of each offset that has been read through it, so long as those asked for rise.
type lineCounter struct {
	io.Reader
	progress func(work, bytes int64)
	text     []byte // from offset on
	offset   int64
	line     int
	held     int
}

func (c *lineCounter) Read(data []byte) (int, error) {
	n, err := c.Reader.Read(data[:min(len(data), 32<<10)])
	if c.text = append(c.text, data[:n]...); len(c.text) > c.held {
		c.progress(0, 4*int64(len(c.text)-c.held)) // the decoder has it too
		c.held = len(c.text)
	}
	c.progress(int64(n), 0)
	return n, err
}

func (c *lineCounter) lineAt(offset int64) int {
	n := min(max(offset-c.offset, 0), int64(len(c.text)))
	c.line, c.offset, c.text = c.line+bytes.Count(c.text[:n], []byte("\n")), c.offset+n, c.text[n:]
	return c.line
}

type jsonReader struct {
	*Sheet
	lines   *lineCounter
	decoder *json.Decoder
	places  map[string]int // of the columns, by their keys as written
	rowOf   []int          // the last in which each has had a value, from 1
	path    []byte
}

// readJSON takes objects one after another, or in an array, or in the only array of objects within one object.
func (s *Sheet) readJSON(text io.Reader, firstLine int) error {
	lines := &lineCounter{Reader: text, progress: s.Progress, line: firstLine}
	r := jsonReader{Sheet: s, lines: lines, decoder: json.NewDecoder(lines), places: map[string]int{}}
	s.decimal = point
	var raw json.RawMessage
	for r.decoder.More() {
		if r.peek() == '[' {
			if err := r.array(&raw); err != nil {
				return err
			}
			continue
		}
		line, err := r.next(&raw)
		if err == nil && s.Rows == 0 && !r.decoder.More() {
			err = r.alone(raw, line)
		} else if err == nil {
			err = r.row(raw, line)
		}
		if err != nil {
			return err
		}
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return r.fault(err)
	}
	return nil
}

// peek returns the first byte of the next value, once More has found one.
func (r *jsonReader) peek() byte {
	r.lines.lineAt(r.decoder.InputOffset())
	if rest := bytes.TrimLeft(r.lines.text, " \t\n"); len(rest) > 0 {
		return rest[0]
	}
	return 0
}

func (r *jsonReader) array(raw *json.RawMessage) error {
	_, err := r.decoder.Token()
	for err == nil && r.decoder.More() {
		line, err := r.next(raw)
		if err == nil {
			err = r.row(*raw, line)
		}
		if err != nil {
			return err
		}
	}
	if err == nil {
		_, err = r.decoder.Token()
	}
	return r.fault(err)
}

// next reads a value, and returns the line on which it starts.
func (r *jsonReader) next(raw *json.RawMessage) (int, error) {
	if err := r.decoder.Decode(raw); err != nil {
		return 0, r.fault(err)
	}
	return r.lines.lineAt(r.decoder.InputOffset() - int64(len(*raw))), nil
}

// fault places an error of the decoder's, which gives no offset that is of use in a stream.
func (r *jsonReader) fault(err error) error {
	_, malformed := errors.AsType[*json.SyntaxError](err)
	short := errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
	if !malformed && !short {
		return err
	}
	r.lines.lineAt(r.decoder.InputOffset())
	rest := bytes.TrimLeft(r.lines.text, ", \t\n")
	at := r.lines.offset + int64(len(r.lines.text)-len(rest))
	if short {
		return lineError(r.lines.lineAt(at), "the JSON that starts here is cut short")
	}
	if e, ok := errors.AsType[*json.SyntaxError](json.NewDecoder(bytes.NewReader(rest)).Decode(new(json.RawMessage))); ok {
		at += e.Offset - 1
	}
	return lineError(r.lines.lineAt(at), "this is not JSON: %w", err)
}

// alone takes the only object in a file, which may just wrap the rows.
func (r *jsonReader) alone(object []byte, line int) error {
	var keys []string
	var rows []byte
	for key, value := range members(object) {
		if value[0] == '[' && bytes.TrimLeft(value[1:], " \t\n")[0] == '{' && !r.Whole(Identifier(unquote(key))) {
			keys, rows = append(keys, unquote(key)), value
		}
	}
	switch {
	case len(keys) == 0:
		return r.row(object, line)
	case len(keys) > 1:
		return lineError(line, "the rows may be those of %s: import one array at a time", strings.Join(keys, " or of "))
	}
	r.Notes = append(r.Notes, fmt.Sprintf("the rows are those of %q, and the other keys are passed over", keys[0]))
	counted := object
	for _, value := range members(rows) {
		passed := cap(counted) - cap(value)
		line, counted = line+bytes.Count(counted[:passed], []byte("\n")), counted[passed:]
		if err := r.row(value, line); err != nil {
			return err
		}
	}
	return nil
}

func (r *jsonReader) row(object []byte, line int) error {
	if object[0] != '{' {
		return lineError(line, "a row should be an object, and this is %.40s", object)
	}
	r.path = r.path[:0]
	err := r.addCells(object, line, 0)
	r.endRow(line)
	return err
}

func (r *jsonReader) addCells(object []byte, line, depth int) error {
	const deepest = 16
	outer := len(r.path)
	for key, value := range members(object) {
		if r.Progress(8+int64(len(value)/4), 0); bytes.IndexByte(key, '\\') >= 0 {
			r.path = append(r.path[:outer], unquote(key)...)
		} else {
			r.path = append(r.path[:outer], key[1:len(key)-1]...)
		}
		var err error
		if value[0] == '{' && depth < deepest && !r.Whole(Identifier(string(r.path))) {
			r.path = append(r.path, '.')
			err = r.addCells(value, line, depth+1)
		} else {
			err = r.addValue(value, line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addValue adds the cell whose key is r.path.
func (r *jsonReader) addValue(value []byte, line int) error {
	column, known := r.places[string(r.path)]
	if !known {
		// Rows may spell one key in different letter cases.
		if column = r.keys[fields.Key(Identifier(string(r.path)))] - 1; column < 0 {
			column, r.rowOf = len(r.Columns), append(r.rowOf, 0)
			if err := r.addColumn(string(r.path), line); err != nil {
				return err
			}
		}
		r.places[string(r.path)] = column
		r.Progress(100, 64+int64(len(r.path)))
	}
	if r.rowOf[column] == r.Rows+1 {
		return lineError(line, "the object has two values for %s", r.Columns[column].Name)
	}
	switch r.rowOf[column] = r.Rows + 1; value[0] {
	case 'n':
	case '"':
		if bytes.IndexByte(value, '\\') < 0 {
			r.addCell(column, Quoted, value[1:len(value)-1], line)
		} else {
			r.addCell(column, Quoted, []byte(unquote(value)), line)
		}
	case 't', 'f':
		r.addCell(column, Truth, value, line)
	case '[', '{':
		var compact bytes.Buffer
		_ = json.Compact(&compact, value) // it is known to be sound
		r.addCell(column, Compound, compact.Bytes(), line)
	default:
		r.addCell(column, Number, value, line)
	}
	return nil
}

func unquote(quoted []byte) (text string) {
	_ = json.Unmarshal(quoted, &text) // it is known to be sound
	return text
}

// members yields the keys, with their quotes, and the values of a sound object; or an array's values.
func members(text []byte) func(yield func(key, value []byte) bool) {
	return func(yield func(key, value []byte) bool) {
		isObject, rest := text[0] == '{', text[1:]
		if !isObject && text[0] != '[' {
			return
		}
		for {
			var key, value []byte
			if isObject {
				if key, rest = firstValue(rest); key == nil {
					return
				}
			}
			if value, rest = firstValue(rest); value == nil || !yield(key, value) {
				return
			}
		}
	}
}

// firstValue splits sound JSON after its next value, or returns nil at a closing bracket.
func firstValue(text []byte) (value, rest []byte) {
	for text[0] <= ' ' || text[0] == ',' || text[0] == ':' {
		text = text[1:]
	}
	depth := 0
	for at := 0; ; at++ {
		switch text[at] {
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth < 0 {
				return nil, text
			}
		default:
			for depth == 0 && text[at+1] > ' ' && text[at+1] != ',' && text[at+1] != '}' && text[at+1] != ']' {
				at++
			}
		}
		if depth == 0 {
			return text[:at+1], text[at+1:]
		}
	}
}

// Tree returns the value of a cell that is JSON, such as an array for a field that is one.
func (c Cell) Tree() (wire.Value, bool) {
	text := []byte(c.Text + " ")
	if !json.Valid(text) {
		return wire.Value{}, false
	}
	value, _ := firstValue(text)
	return treeOf(value, 0), true
}

// treeOf gives up on what lies deeper than any type does.
func treeOf(text []byte, depth int) (v wire.Value) {
	if depth > 200 {
		return wire.OfSymbol("…")
	}
	switch text[0] {
	case '{', '[':
		if v.Kind = wire.List; text[0] == '{' {
			v.Kind = wire.Map
		}
		for key, value := range members(text) {
			if key != nil {
				v.Items = append(v.Items, wire.OfString(unquote(key)))
			}
			v.Items = append(v.Items, treeOf(value, depth+1))
		}
	case '"':
		v = wire.OfString(unquote(text))
	case 't', 'f':
		v = wire.OfBool(text[0] == 't')
	case 'n':
	default:
		plain, n, _ := scanNumeral(nil, text, point)
		switch number, ok := valueOf(plain, n); {
		case !ok:
			v = wire.OfSymbol(string(text)) // which no field of numbers can hold
		case number.Whole:
			v = wire.OfInt(number.N)
		default:
			v = wire.OfFloat(number.X)
		}
	}
	return v
}
