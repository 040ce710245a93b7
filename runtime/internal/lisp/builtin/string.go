package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// charactersIn counts the characters of chars, which is Princ(v).
func charactersIn(v Value, chars string) int {
	switch {
	case guest.Is[*data.WideString](v):
		s := guest.As[*data.WideString](v)
		if s.Characters == 0 {
			s.Characters = text.CountCharacters(chars)
		}
		return s.Characters
	case guest.Is[string](v) || text.IsASCII(chars):
		return len(chars)
	}
	return text.CountCharacters(chars)
}

// offsetOf finds a character, counted from 0, in chars, which is Princ(v) and has so many.
func offsetOf(v Value, chars string, characters int, n int64) int {
	if characters == len(chars) {
		return int(n)
	}
	if !guest.Is[*data.WideString](v) {
		return text.SkipCharacters(chars, 0, n)
	}
	s := guest.As[*data.WideString](v)
	from, at := int64(s.Cursor), s.CursorOffset
	if n < from-n {
		from, at = 0, 0
	}
	for ; from > n; from-- {
		guest.Poll()
		at = text.PreviousCharacter(chars, at)
	}
	at = text.SkipCharacters(chars, at, n-from)
	s.Cursor, s.CursorOffset = int(n), at
	return at
}

// holdsByte reports whether v is an ASCII string, and position counts from 1 to one of its characters.
//
//telos:inline
func holdsByte(v, position Value) bool {
	return guest.Is[string](v) && position.IsInt() && uint64(position.Int()-1) < uint64(len(guest.As[string](v)))
}

// asciiAt gives the code at a position that counts from 1, if that takes no counting of characters; and otherwise -1.
//
//telos:inline
func asciiAt(v, position Value) int {
	if holdsByte(v, position) {
		return int(guest.As[string](v)[position.Int()-1])
	}
	if guest.Is[*object.Symbol](v) && position.IsInt() && uint64(position.Int()-1) < 8 {
		name, n := guest.As[*object.Symbol](v).Name, int(position.Int())
		if n <= len(name) && text.WordAt(name, 0)&text.HighBits == 0 {
			return int(name[n-1])
		}
	}
	return -1
}

// characterIndex turns a position from 1, or from -1 at the end, into one from 0.
func characterIndex(position Value, characters int) int64 {
	n := data.SmallArgument(position)
	if n < 0 {
		return n + int64(characters)
	}
	return n - 1
}

//telos:section Strings and symbols

// Stringp returns `x` if it is a string, and otherwise NIL.
//
//telos:builtin STRINGP
//telos:parameters x
func Stringp(v Value) Value { return itself(v, data.IsString(v)) }

// Mkstring returns the text that PRIN1 would print for `x`, or PRIN2 if `readably` is true.
//
//telos:builtin MKSTRING
//telos:parameters x &optional readably
func Mkstring(v, readably Value) Value {
	switch {
	case readably != Nil:
		return data.NewString(readableText(v))
	case data.IsString(v):
		return v
	}
	return data.NewString(Princ(v))
}

//telos:busy
func joinTexts(items Value) string {
	p := newPrinter()
	for n := 0; items.IsPair(); n++ {
		object.CountStep(n, items)
		switch item := items.Car(); {
		case guest.Is[*object.Symbol](item) && p.Out.WriteWord(guest.As[*object.Symbol](item).Name):
		case guest.Is[string](item) && p.Out.WriteWord(guest.As[string](item)):
		case hasParts(item):
			p.print(item)
		default:
			p.atom(item)
		}
		items = items.Cdr()
	}
	return p.Out.Text()
}

// Concat returns a string of the texts of `items`, joined.
//
//telos:builtin CONCAT
//telos:parameters &rest items
//telos:nospread
func Concat(items Value) Value { return data.NewString(joinTexts(items)) }

// Concat2 is CONCAT of two.
//
//telos:builtin CONCAT/2
//telos:busy
func Concat2(a, b Value) Value {
	if !guest.Is[string](a) || !guest.Is[string](b) || len(guest.As[string](a)) > text.MaxLength-len(guest.As[string](b)) {
		return concatOthers(a, b)
	}
	return guest.Box(guest.As[string](a) + guest.As[string](b))
}

// concatOthers spares a string that is being added to from a second copy.
//
//telos:noinline
func concatOthers(a, b Value) Value {
	if guest.Is[string](a) {
		if more := Princ(b); text.IsASCII(more) && len(guest.As[string](a)) <= text.MaxLength-len(more) {
			return guest.Box(guest.As[string](a) + more)
		}
	}
	return Concat(object.List2(a, b))
}

// Concatlist returns a string of the texts of the items of `list`, joined.
//
//telos:builtin CONCATLIST
//telos:parameters list
//telos:raises NOT-LIST
func Concatlist(items Value) Value { return Concat(listArgument(data.AsList(items))) }

// inForm returns v, or its readable text for the functions that take Interlisp's flag for that.
//
//telos:inline
func inForm(v, readably Value) Value {
	if readably != Nil {
		guest.Seldom()
		return Mkstring(v, T)
	}
	return v
}

// Nchars returns the number of characters in the text of `x`, or in what PRIN2 prints if `readably` is true.
//
//telos:builtin NCHARS
//telos:parameters x &optional readably
//telos:busy
func Nchars(v, readably Value) Value {
	v = inForm(v, readably)
	if guest.Is[string](v) {
		return guest.Int(int64(len(guest.As[string](v))))
	}
	if guest.Is[*object.Symbol](v) && text.IsASCII(guest.As[*object.Symbol](v).Name) {
		return guest.Int(int64(len(guest.As[*object.Symbol](v).Name)))
	}
	return guest.Int(int64(charactersIn(v, Princ(v))))
}

// Substring returns a string of the characters of `x` from `first` to `last`, or NIL if they are out
// of range. Positions count from 1, or from -1 at the end, and NIL is that end.
//
//telos:builtin SUBSTRING
//telos:parameters x &optional first last
//telos:raises NOT-NUMBER
//telos:busy
func Substring(v, first, last Value) Value {
	if holdsByte(v, first) && holdsByte(v, last) && first <= last {
		return guest.Box(guest.As[string](v)[first.Int()-1 : last.Int()])
	}
	return anySubstring(v, first, last)
}

//telos:noinline
func anySubstring(v, first, last Value) Value {
	chars := Princ(v)
	characters := charactersIn(v, chars)
	from, to := int64(0), int64(characters-1)
	if first != Nil {
		from = characterIndex(first, characters)
	}
	if last != Nil {
		to = characterIndex(last, characters)
	}
	if from < 0 || from > to || to >= int64(characters) {
		return Nil
	}
	guest.Charge((to - from) / 16)
	return data.NewString(chars[offsetOf(v, chars, characters, from):offsetOf(v, chars, characters, to+1)])
}

// Strpos returns the position of the first match of the text `pattern` in that of `x`, from `start` on, or NIL.
// The character `skip` in the pattern matches any. With `anchor` the match must be at `start`, with `tail` the
// position is that after the match, and with `backwards` the last match that ends by `start` is found.
//
//telos:builtin STRPOS
//telos:parameters pattern x &optional start skip anchor tail cases backwards
//telos:raises NOT-NUMBER BAD-ARGUMENT
//telos:calls
func Strpos(pattern, v, start, skip, anchor, tail, cases, backwards Value) Value {
	if skip == Nil && anchor == Nil && tail == Nil && cases == Nil && backwards == Nil {
		return Strpos3(pattern, v, start)
	}
	more := guest.Cons(skip, guest.Cons(anchor, object.List3(tail, cases, backwards)))
	return eval.CallLibrary("%STRPOS", guest.Cons(pattern, guest.Cons(v, guest.Cons(start, more))))
}

// Strpos3 is STRPOS with no options.
//
//telos:builtin STRPOS/2 STRPOS/3
//telos:busy
func Strpos3(pattern, v, start Value) Value {
	wanted, chars := Princ(pattern), Princ(v)
	characters := charactersIn(v, chars)
	n := int64(0)
	if start != Nil {
		n = min(max(characterIndex(start, characters), 0), int64(characters))
	}
	for at := offsetOf(v, chars, characters, n); at <= len(chars)-len(wanted); at = text.NextCharacter(chars, at) {
		guest.Poll()
		i := 0
		for i < len(wanted) && wanted[i] == chars[at+i] {
			i++
		}
		guest.Charge(int64(i / 4))
		if n++; i == len(wanted) {
			return guest.Int(n)
		}
	}
	return Nil
}
