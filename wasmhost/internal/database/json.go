package database

import (
	"bufio"
	"cmp"
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
)

// WriteJSON writes the types and then the objects, oldest first, one to a line.
func (db *DB) WriteJSON(w *bufio.Writer) error {
	_, _ = fmt.Fprintf(w, `{"format": %d, "types": [`, jsonFormat) // w keeps its first error
	separator, e := "\n", &exporter{db: db}
	line := func(fact bool) {
		_, _ = w.WriteString(separator)
		writeJSON(w, e.out, fact)
		separator, e.out = ",\n", e.out[:0]
	}
	for _, t := range db.shown() {
		e.describeType(t)
		line(false)
	}
	_, err := w.WriteString("\n], \"objects\": [")
	separator = "\n"
	for slot := uint32(1); slot < db.objects.Len() && err == nil; slot++ {
		if o := db.objects.At(slot); o.root != 0 {
			if err = e.describeObject(o); err == nil {
				line(o.typ == boundary.FactType)
				_, err = w.Write(nil)
			}
		}
	}
	if err == nil {
		_, err = w.WriteString("\n]}\n")
	}
	return err
}

// jsonFormat is the version of what WriteJSON writes.
const jsonFormat = 1

// pair writes an entry of a map.
func (e *exporter) pair(key string, value wire.Value) {
	e.name(key)
	e.out = wire.Append(e.out, value)
}

func (e *exporter) describeType(t *schema.Type) {
	start := e.begin(boundary.TagMap)
	e.pair("name", wire.OfSymbol(t.Name))
	e.pair("count", wire.OfInt(int64(e.db.tables[t.ID].versions)))
	e.name("fields")
	list := e.begin(boundary.TagList)
	for _, f := range t.Fields {
		field := e.begin(boundary.TagMap)
		e.pair("name", wire.OfSymbol(f.Name))
		e.pair("type", wire.OfSymbol(f.Type.String()))
		e.pair("index", wire.OfBool(f.Index))
		e.pair("sequencer", wire.OfBool(f.Sequencer))
		e.end(field, 8)
	}
	e.end(list, len(t.Fields))
	e.end(start, 6)
}

// describeObject puts each part where its pointer is. One with several pointers,
// or at the end of a long chain, is listed apart instead; the top object is 0.
func (e *exporter) describeObject(o *object) error {
	const maxChain = 50
	db, value := e.db, e.db.versions.At(o.root).value
	uses, numbers := map[uint32]int{top: 1}, map[uint32]int64{top: 0}
	db.parts(value, func(part component) {
		db.links(part, func(link component) {
			uses[link.word()] += int(truth(link.inside() && (link.typ.Kind == schema.Pointer || len(db.boundPath(link)) == 0)))
		})
	})
	queue, depth := []component{db.topOf(value)}, 0
	e.link = func(pointer component) error {
		part := db.part(value, pointer.word())
		if uses[part.at] == 1 && depth < maxChain {
			depth++
			defer func() { depth-- }()
			return e.target(pointer.typ, part)
		}
		if _, ok := numbers[part.at]; !ok {
			numbers[part.at], queue = int64(len(queue)), append(queue, part)
		}
		start := e.begin(boundary.TagMap)
		e.pair("$part", wire.OfInt(numbers[part.at]))
		e.end(start, 2)
		return nil
	}
	describe := func(part component) error {
		e.pair("type", wire.OfSymbol(cmp.Or(part.typ.Name, "array")))
		e.name("value")
		return e.value(part)
	}
	start := e.begin(boundary.TagMap)
	e.pair("id", wire.OfInt(int64(o.id.Serial())))
	err := describe(queue[0])
	if e.end(start, 6); len(queue) == 1 {
		return err
	}
	e.name("parts")
	list := e.begin(boundary.TagList)
	for i := 1; i < len(queue) && err == nil; i++ {
		part := e.begin(boundary.TagMap)
		err = describe(queue[i])
		e.end(part, 4)
	}
	e.end(list, len(queue)-1)
	e.end(start, 8)
	return err
}

// writeJSON writes a sound message. It uses no recursion, since a fact may be nested
// to any depth. In a fact a symbol is a JSON string, so a Lisp string is marked.
func writeJSON(w *bufio.Writer, message []byte, fact bool) {
	type open struct {
		closing     string
		next, count uint32
	}
	var stack []open
	for {
		var v wire.Value
		var count uint32
		out := w.AvailableBuffer()
		switch v, count, message = nextItem(message); {
		case v.Kind == wire.List, v.Kind == wire.Dotted, v.Kind == wire.Array, v.Kind == wire.Map:
			opening, closing := brackets(&v)
			out, stack = append(out, opening...), append(stack, open{closing, 0, count})
		case v.Kind == wire.String && fact:
			out = append(appendQuoted(append(out, `{"$string": `...), v.Text), '}')
		default:
			out = appendScalar(out, &v)
		}
		for len(stack) > 0 && stack[len(stack)-1].next == stack[len(stack)-1].count {
			out, stack = append(out, stack[len(stack)-1].closing...), stack[:len(stack)-1]
		}
		if len(stack) > 0 {
			last := &stack[len(stack)-1]
			if last.closing == "}" && last.next%2 == 1 {
				out = append(out, ": "...)
			} else if last.next > 0 {
				out = append(out, ", "...)
			}
			last.next++
		}
		if _, _ = w.Write(out); len(stack) == 0 {
			return
		}
	}
}

// nextItem splits a sound message after its first atom, or after the start of something that has count items.
func nextItem(message []byte) (v wire.Value, count uint32, rest []byte) {
	if message[0] == boundary.TagNote {
		v.Note, message = int64(le.Uint64(message[1:])), message[9:]
	}
	switch v.Kind, rest = wire.Kind(message[0]), message[1:]; v.Kind {
	case wire.Int:
		v.Int, rest = int64(le.Uint64(rest)), rest[8:]
	case wire.Float:
		v.Float, rest = math.Float64frombits(le.Uint64(rest)), rest[8:]
	case wire.String, wire.Symbol, wire.Big:
		v.Text, rest = string(rest[4:][:le.Uint32(rest)]), rest[4:][le.Uint32(rest):]
	case wire.List, wire.Dotted, wire.Array:
		count, rest = le.Uint32(rest), rest[4:]
	case wire.Map:
		count, rest = 2*le.Uint32(rest), rest[4:]
	default:
	}
	return v, count, rest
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
		return appendQuoted(out, v.Text)
	default:
		return append(out, "null"...)
	}
}

func appendQuoted(out []byte, text string) []byte {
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
