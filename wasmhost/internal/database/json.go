package database

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

func record(keysAndValues ...any) wire.Value {
	v := wire.Value{Kind: wire.Map}
	for _, item := range keysAndValues {
		switch item := item.(type) {
		case string:
			v.Items = append(v.Items, wire.OfString(item))
		case wire.Value:
			v.Items = append(v.Items, item)
		}
	}
	return v
}

// WriteJSON writes the types and then the objects, oldest first, one to a line.
func (db *DB) WriteJSON(w *bufio.Writer) error {
	line := fmt.Appendf(nil, `{"format": %d, "types": [`, dbfile.Version)
	separator := "\n"
	for _, t := range db.shown() {
		fields := wire.OfList()
		for _, f := range t.Fields {
			fields.Items = append(fields.Items, record("name", f.Name, "type", f.Type.String(), "index", wire.OfBool(f.Index), "sequencer", wire.OfBool(f.Sequencer)))
		}
		described := record("name", t.Name, "count", wire.OfInt(int64(db.tables[t.ID].versions)), "fields", fields)
		line, separator = appendJSON(append(line, separator...), &described, false), ",\n"
	}
	line, separator = append(line, "\n], \"objects\": ["...), "\n"
	for slot := range db.objects.Len() {
		if o := db.objects.At(slot); o.root != 0 {
			described, err := db.describeObject(o)
			if err != nil {
				return err
			}
			line, separator = appendJSON(append(line, separator...), &described, o.typ == 0), ",\n"
			if _, err := w.Write(line); err != nil {
				return err
			}
			line = line[:0]
		}
	}
	_, err := w.Write(append(line, "\n]}\n"...))
	return err
}

// describeObject puts each part where its pointer is. One with several pointers,
// or at the end of a long chain, is listed apart instead; the top object is 0.
func (db *DB) describeObject(o *object) (wire.Value, error) {
	const maxChain = 50
	value, uses, numbers := db.versions.At(o.root).value, map[uint32]int{top: 1}, map[uint32]int64{top: 0}
	db.parts(value, func(part component) {
		db.links(part, func(link component) {
			uses[link.word()] += int(truth(link.inside() && (link.typ.Kind == schema.Pointer || len(db.boundPath(link)) == 0)))
		})
	})
	queue, depth := []component{db.topOf(value)}, 0
	e := exporter{db: db, plain: true}
	e.link = func(pointer component) (wire.Value, error) {
		part := db.part(value, pointer.word())
		if uses[part.at] == 1 && depth < maxChain {
			depth++
			v, err := e.value(part)
			depth--
			return typed(v, pointer.typ, part.typ), err
		}
		if _, ok := numbers[part.at]; !ok {
			numbers[part.at], queue = int64(len(queue)), append(queue, part)
		}
		return record("$part", wire.OfInt(numbers[part.at])), nil
	}
	var parts []wire.Value
	for i := 0; i < len(queue); i++ { //nolint:intrange // it grows meanwhile
		v, err := e.value(queue[i])
		if err != nil {
			return v, err
		}
		parts = append(parts, record("type", queue[i].typ.Name, "value", v))
	}
	described := record("id", wire.OfInt(int64(o.id.Serial())))
	if described.Items = append(described.Items, parts[0].Items...); len(parts) > 1 {
		described.Items = append(described.Items, wire.OfString("parts"), wire.OfList(parts[1:]...))
	}
	return described, nil
}

// appendJSON uses no recursion, since a fact may be nested to any depth. In a
// fact a symbol is a JSON string, so a Lisp string is marked.
func appendJSON(out []byte, root *wire.Value, fact bool) []byte {
	type open struct {
		v    *wire.Value
		next int
	}
	var stack []open
	for v := root; ; {
		switch v.Kind {
		case wire.List, wire.Array, wire.Map, wire.Dotted:
			opening, _ := brackets(v)
			out, stack = append(out, opening...), append(stack, open{v: v})
		case wire.String:
			if fact && len(stack) > 1 {
				out = append(appendText(append(out, `{"$string": `...), v.Text), '}')
				break
			}
			fallthrough
		default:
			out = appendScalar(out, v)
		}
		for len(stack) > 0 && stack[len(stack)-1].next == len(stack[len(stack)-1].v.Items) {
			_, closing := brackets(stack[len(stack)-1].v)
			out, stack = append(out, closing...), stack[:len(stack)-1]
		}
		if len(stack) == 0 {
			return out
		}
		last := &stack[len(stack)-1]
		if last.v.Kind == wire.Map && last.next%2 == 1 {
			out = append(out, ": "...)
		} else if last.next > 0 {
			out = append(out, ", "...)
		}
		v = &last.v.Items[last.next]
		last.next++
	}
}

func brackets(v *wire.Value) (opening, closing string) {
	switch {
	case v.Kind == wire.Map:
		return "{", "}"
	case v.Note != 0:
		return fmt.Sprintf(`{"$low": %d, "$items": [`, v.Note), "]}"
	case v.Kind == wire.Dotted:
		return `{"$dotted": [`, "]}"
	default:
		return "[", "]"
	}
}

func appendScalar(out []byte, v *wire.Value) []byte {
	switch v.Kind {
	case wire.False, wire.True:
		return strconv.AppendBool(out, v.Kind == wire.True)
	case wire.Int:
		return strconv.AppendInt(out, v.Int, 10)
	case wire.Big:
		return v.Big().Append(out, 10)
	case wire.Float:
		text := strconv.FormatFloat(v.Float, 'g', -1, 64)
		if math.IsInf(v.Float, 0) || math.IsNaN(v.Float) {
			return append(out, `{"$float": "`+text+`"}`...)
		}
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return append(out, text...)
	case wire.String, wire.Symbol:
		return appendText(out, v.Text)
	default:
		return append(out, "null"...)
	}
}

func appendText(out []byte, text string) []byte {
	if !utf8.ValidString(text) {
		return append(base64.StdEncoding.AppendEncode(append(out, `{"$base64": "`...), []byte(text)), `"}`...)
	}
	out = append(out, '"')
	for _, b := range []byte(text) {
		switch {
		case b == '"' || b == '\\':
			out = append(out, '\\', b)
		case b < ' ':
			out = fmt.Appendf(out, `\u%04x`, b)
		default:
			out = append(out, b)
		}
	}
	return append(out, '"')
}
