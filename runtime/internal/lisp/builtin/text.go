package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// The STRING- functions. Unlike Interlisp's, they refuse NIL, which is what REF gives
// for a missing field, rather than work on the text "NIL".

// textArgument takes a string, a number, or any symbol but those that stand for nothing.
//
//telos:inline
func textArgument(v Value) string {
	if guest.Is[string](v) {
		return guest.As[string](v)
	}
	return otherText(v)
}

//telos:noinline
func otherText(v Value) string {
	for !data.IsString(v) && (!Atom(v) || asTest(v) == Nil) {
		v = eval.Raise("NOT-STRING", "not a string", v)
	}
	return Princ(v)
}

//telos:section Text

// StringSplit lists the pieces of `string` between each `separator`, empty ones too.
// An empty separator gives the characters, and none at all gives the words between white space.
//
//telos:builtin STRING-SPLIT
//telos:parameters string &optional separator
//telos:raises NOT-STRING
//telos:busy
func StringSplit(v, separator Value) Value {
	s := textArgument(v)
	if separator == Nil {
		return words(s)
	}
	between, first := textArgument(separator), object.List1(Nil)
	if len(s)+len(between) == 0 {
		return Nil
	}
	for from, last := 0, first; ; {
		guest.Poll()
		end := text.PieceEnd(s, between, from)
		last = object.Extend(last, data.NewString(s[from:end]))
		if end == len(s) {
			return first.Cdr()
		}
		from = end + len(between)
	}
}

func words(s string) Value {
	first := object.List1(Nil)
	last, start := first, 0
	for at := 0; at <= len(s); {
		guest.Poll()
		next := text.NextCharacter(s, at)
		if at == len(s) || text.IsSpace(text.CharacterCode(s, at)) {
			if at > start {
				last = object.Extend(last, data.NewString(s[start:at]))
			}
			start = next
		}
		at = next
	}
	return first.Cdr()
}

// StringJoin joins the texts of the items of `list`, with any `separator` between them.
//
//telos:builtin STRING-JOIN
//telos:parameters list &optional separator
//telos:raises NOT-LIST NOT-STRING
func StringJoin(items, separator Value) Value {
	items = listArgument(data.AsList(items))
	b, between := text.NewBuilder(), ""
	if separator != Nil {
		between = textArgument(separator)
	}
	for n := 0; items.IsPair(); n++ {
		object.CountStep(n, items)
		if n > 0 {
			b.Write(between)
		}
		b.Write(Princ(items.Car()))
		guest.Poll()
		items = items.Cdr()
	}
	return data.NewString(b.Text())
}

// StringTrim returns `string` without the white space at its ends.
//
//telos:builtin STRING-TRIM
//telos:parameters string
//telos:raises NOT-STRING
func StringTrim(v Value) Value { return data.NewString(text.Trim(textArgument(v))) }

// StringReplace returns `string` with `new` in place of each `old`. An empty `old` changes nothing.
//
//telos:builtin STRING-REPLACE
//telos:parameters string old new
//telos:raises NOT-STRING
func StringReplace(v, old, replacement Value) Value {
	return data.NewString(text.Replace(textArgument(v), textArgument(old), textArgument(replacement)))
}

// StringUpcase returns `string` in upper case, by Unicode's mapping of one character to one.
//
//telos:builtin STRING-UPCASE
//telos:parameters string
//telos:raises NOT-STRING
func StringUpcase(v Value) Value { return data.NewString(text.Upper(textArgument(v))) }

// StringDowncase returns `string` in lower case, by Unicode's mapping of one character to one.
//
//telos:builtin STRING-DOWNCASE
//telos:parameters string
//telos:raises NOT-STRING
func StringDowncase(v Value) Value { return data.NewString(text.Lower(textArgument(v))) }

// StringStarts is true if `string` starts with `prefix`.
//
//telos:builtin STRING-STARTS
//telos:parameters string prefix
//telos:raises NOT-STRING
func StringStarts(v, prefix Value) bool { return text.HasPrefix(textArgument(v), textArgument(prefix)) }

// StringEnds is true if `string` ends with `suffix`.
//
//telos:builtin STRING-ENDS
//telos:parameters string suffix
//telos:raises NOT-STRING
func StringEnds(v, suffix Value) bool { return text.HasSuffix(textArgument(v), textArgument(suffix)) }

// ParseNumber returns the decimal number that `string` spells, with any blanks around
// it, or else NIL. A number is returned as it is.
//
//telos:builtin PARSE-NUMBER
//telos:parameters string
func ParseNumber(v Value) Value {
	if !data.IsString(v) {
		return Numberp(v)
	}
	s := text.NewScanner(data.TextOf(v))
	kind := s.Numeral()
	if kind == text.Bad {
		return Nil
	}
	n := scannedNumber(s, kind)
	return itself(n, !s.Failed())
}
