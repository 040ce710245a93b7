package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Objects, vectors and JSON

// JSONParse returns the value of a JSON text. An object is an OBJECT, an array a
// VECTOR, and the constants are T, `:FALSE` and `:NULL`. A number with no point or
// exponent is an exact integer. A key given twice keeps its last value. The error
// for bad JSON gives its line and column.
//
//telos:builtin JSON-PARSE
//telos:parameters text
//telos:raises NOT-STRING JSON
func JSONParse(source Value) Value {
	for !data.IsString(source) {
		source = eval.Raise("NOT-STRING", "not a string", source)
	}
	return parseJSON(data.TextOf(source))
}

func parseJSON(source string) Value {
	s := text.NewScanner(source)
	if v := ReadJSON(s); !s.Failed() {
		return v
	}
	return eval.Raise("JSON", s.Problem(), Unbound)
}

// ReadJSON reads all of a scanner's text. The value is of no use if the scanner fails.
func ReadJSON(s *text.Scanner) Value {
	v := readJSONValue(s, Nil)
	s.End()
	return v
}

// readJSONValue is given the item that came before in the same array, or else NIL.
//
//telos:inline
func readJSONValue(s *text.Scanner, previous Value) Value {
	switch kind := s.Value(); kind {
	case text.String:
		if s.Plain() {
			return guest.Box(s.Text())
		}
		return data.NewString(s.Text())
	case text.Object:
		return readJSONObject(s, previous)
	case text.Array:
		return readJSONArray(s)
	case text.True:
		return T
	case text.False:
		return jsonFalse
	case text.Null, text.Bad:
		return jsonNull
	default:
		return scannedNumber(s, kind)
	}
}

// scannedNumber returns the number that s has just read.
//
//telos:noinline
//telos:busy
func scannedNumber(s *text.Scanner, kind text.Kind) Value {
	if kind == text.Integer {
		return data.MakeInt(s.Int())
	}
	if kind == text.Real {
		return data.MakeFloat(s.Float())
	}
	const maxDigits = 315652 // all integers of so many fit in boundary.MaxIntegerBits
	digits := s.Text()
	if len(digits) > maxDigits {
		s.Refuse("the number is too large")
		return Nil
	}
	return atomFor(sexpr.Integer, digits)
}

//telos:noinline
//telos:busy
func readJSONArray(s *text.Scanner) Value {
	g, item := data.NewGrowingVector(0), Nil
	for s.NextItem() {
		guest.Poll()
		item = readJSONValue(s, item)
		g.Push(item)
	}
	return guest.Box(g)
}

// readJSONObject shares its keys with the previous item for as long as they are the
// same, as they usually are in an array. Those cannot be duplicates either.
//
//telos:noinline
//telos:busy
func readJSONObject(s *text.Scanner, previous Value) Value {
	var like *data.Object
	room := 8
	if guest.Is[*data.Object](previous) {
		like = guest.As[*data.Object](previous)
		room = like.Used / 2
	}
	o := data.NewObject(room)
	seen := uint64(0) // a bit for each key so far, which spares most searches for a duplicate
	for s.NextKey() {
		guest.Poll()
		var key string
		if like != nil && o.Used < like.Used && s.Is(like.Key(o.Used)) {
			key = like.Key(o.Used)
		} else {
			like, key = nil, s.Text()
		}
		v := readJSONValue(s, Nil)
		bit := uint64(1) << ((text.WordAt(key, 0) + uint64(len(key))) * 0x9E3779B97F4A7C15 >> 58)
		if like == nil && seen&bit != 0 {
			o.Put(key, v)
		} else {
			o.Add(key, v)
		}
		seen |= bit
	}
	return guest.Box(o)
}
