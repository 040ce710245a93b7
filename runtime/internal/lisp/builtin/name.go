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

// Mkatom gives the atom with the same text as v.
//
//telos:builtin MKATOM
//telos:busy
func Mkatom(v Value) Value {
	if Atom(v) {
		return v
	}
	return atomOf(Princ(v))
}

// Pack joins the texts of a list's elements into an atom.
//
//telos:builtin PACK
func Pack(items Value) Value { return atomOf(joinTexts(listArgument(data.AsList(items)))) }

// PackArguments is PACK of its arguments.
//
//telos:builtin PACK*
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

// Unpack lists the characters of v's text.
//
//telos:builtin UNPACK
func Unpack(v Value) Value { return listCharacters(v, false) }

// Chcon lists the codes of those characters.
//
//telos:builtin CHCON
func Chcon(v Value) Value { return listCharacters(v, true) }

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

// Nthchar gives a character of v's text, or NIL if there is none there.
//
//telos:builtin NTHCHAR
//telos:busy
func Nthchar(v, position Value) Value {
	if c := asciiAt(v, position); c >= 0 {
		return asciiAtoms[c]
	}
	return nthCharacter(v, position, characterAt)
}

// Nthcharcode gives that character's code.
//
//telos:builtin NTHCHARCODE
//telos:busy
func Nthcharcode(v, position Value) Value {
	if c := asciiAt(v, position); c >= 0 {
		return guest.Int(int64(c))
	}
	return nthCharacter(v, position, codeAt)
}

// Chcon1 gives the code of the first character.
//
//telos:builtin CHCON1
func Chcon1(v Value) Value { return Nthcharcode(v, guest.Int(1)) }

// Character gives the character with a Unicode code.
//
//telos:builtin CHARACTER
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

// Gensym makes a symbol that is no other, named A0001, A0002 and so on.
//
//telos:builtin GENSYM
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
