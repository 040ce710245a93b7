package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// The atom of each ASCII character: a number for a digit, and otherwise a symbol.
var asciiAtoms [128]Value

func BootCharacters() {
	for c := range len(asciiAtoms) {
		asciiAtoms[c] = atomOf(string([]byte{byte(c)}))
	}
}

// atomOf gives the number that text spells, or else the symbol.
//
//telos:busy
func atomOf(chars string) Value {
	guest.Charge(int64(len(chars) / 4))
	return atomFor(sexpr.Classify(chars), chars)
}

// characterAt gives the character at an offset as an atom.
func characterAt(chars string, at int) Value {
	if c := chars[at]; c < 0x80 {
		return asciiAtoms[c]
	}
	return object.Intern(chars[at:text.NextCharacter(chars, at)])
}

//telos:section Strings and symbols

// Mkatom returns the atom with the text of `x`, which is a number if it spells one.
//
//telos:builtin MKATOM
//telos:parameters x
//telos:busy
func Mkatom(v Value) Value {
	if Atom(v) {
		return v
	}
	return atomOf(Princ(v))
}

// Pack returns the atom whose text is that of the items of `list`, joined.
//
//telos:builtin PACK
//telos:parameters list
//telos:raises NOT-LIST
func Pack(items Value) Value { return atomOf(joinTexts(listArgument(data.AsList(items)))) }

// PackArguments returns the atom whose text is that of `items`, joined.
//
//telos:builtin PACK*
//telos:parameters &rest items
//telos:nospread
func PackArguments(items Value) Value { return Pack(items) }

//telos:busy
func listCharacters(v Value, codes bool) Value {
	chars, l := Princ(v), Nil
	if !text.IsASCII(chars) {
		return listWideCharacters(chars, codes)
	}
	for at := len(chars) - 1; at >= 0; at-- {
		guest.Poll()
		if codes {
			l = guest.Cons(guest.Int(int64(chars[at])), l)
		} else {
			l = guest.Cons(asciiAtoms[chars[at]&0x7F], l)
		}
	}
	return l
}

//telos:noinline
func listWideCharacters(chars string, codes bool) Value {
	each, first := characterAt, object.List1(Nil)
	if codes {
		each = codeAt
	}
	for at, last := 0, first; at < len(chars); at = text.NextCharacter(chars, at) {
		guest.Poll()
		last = object.Extend(last, each(chars, at))
	}
	return first.Cdr()
}

func codeAt(chars string, at int) Value { return guest.Int(int64(text.CharacterCode(chars, at))) }

// Unpack lists the characters of the text of `x`, each as an atom. Here and below, `readably` is as for NCHARS.
//
//telos:builtin UNPACK
//telos:parameters x &optional readably
func Unpack(v, readably Value) Value { return listCharacters(inForm(v, readably), false) }

// Chcon lists the Unicode codes of the characters of `x`.
//
//telos:builtin CHCON
//telos:parameters x &optional readably
func Chcon(v, readably Value) Value { return listCharacters(inForm(v, readably), true) }

func nthCharacter(v, position Value, result func(chars string, at int) Value) Value {
	chars := Princ(v)
	if position == guest.Int(1) && len(chars) > 0 {
		return result(chars, 0)
	}
	characters := charactersIn(v, chars)
	n := characterIndex(position, characters)
	if n < 0 || n >= int64(characters) {
		return Nil
	}
	return result(chars, offsetOf(v, chars, characters, n))
}

// Nthchar returns a character of the text of `x` as an atom, or NIL if there is none there. Positions
// count from 1, or from -1 at the end.
//
//telos:builtin NTHCHAR
//telos:parameters x position &optional readably
//telos:raises NOT-NUMBER
//telos:busy
func Nthchar(v, position, readably Value) Value {
	v = inForm(v, readably)
	if c := asciiAt(v, position); c >= 0 {
		return asciiAtoms[c]
	}
	return nthCharacter(v, position, characterAt)
}

// Nthcharcode returns the Unicode code of a character of `x`, or NIL if there is none there.
//
//telos:builtin NTHCHARCODE
//telos:parameters x position &optional readably
//telos:raises NOT-NUMBER
//telos:busy
func Nthcharcode(v, position, readably Value) Value {
	v = inForm(v, readably)
	if c := asciiAt(v, position); c >= 0 {
		return guest.Int(int64(c))
	}
	return nthCharacter(v, position, codeAt)
}

// Chcon1 returns the Unicode code of the first character of `x`.
//
//telos:builtin CHCON1
//telos:parameters x
func Chcon1(v Value) Value { return Nthcharcode(v, guest.Int(1), Nil) }

// Character returns the character with a Unicode `code`, as an atom.
//
//telos:builtin CHARACTER
//telos:parameters code
//telos:raises NOT-NUMBER BAD-ARGUMENT
func Character(code Value) Value {
	n := data.SmallArgument(code)
	if uint64(n) < 0x80 {
		return asciiAtoms[n]
	}
	for n < 0 || n > 0x10FFFF || n&^0x7FF == 0xD800 {
		n = data.SmallArgument(eval.Raise("BAD-ARGUMENT", "no character has this code", guest.Int(n)))
	}
	b := text.NewBuilder()
	b.WriteCharacter(int32(n))
	return characterAt(b.Text(), 0)
}

// Uninterned is GENSYM for the library, whose macros must not move its counter.
//
//telos:builtin %NEW-SYMBOL
func Uninterned(name Value) Value { return object.NewSymbol(Princ(name)) }

// Gensym makes a symbol that is no other, named A0001, A0002 and so on, or with `prefix` for the A.
//
//telos:builtin GENSYM
//telos:parameters &optional prefix
func Gensym(prefix Value) Value {
	b := text.NewBuilder()
	if prefix == Nil {
		b.Put('A')
	} else {
		b.Write(Princ(prefix))
	}
	eval.Gensyms++
	b.WriteInteger(eval.Gensyms, 4)
	return object.NewSymbol(b.Text())
}
