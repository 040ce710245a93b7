package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
)

// The atom of each ASCII character that has been asked for.
var characterAtoms [128]Value

var gensyms int64

// atomOf gives the number that text spells, or else the symbol.
func atomOf(text string) Value {
	guest.Charge(int64(len(text) / 4))
	return atomFor(sexpr.Classify(text), text)
}

// characterAt gives the character at an offset as an atom.
func characterAt(text string, at int) Value {
	c := text[at]
	switch {
	case c >= '0' && c <= '9':
		return guest.Int(int64(c - '0'))
	case c >= 0x80:
		return Intern(text[at:nextCharacter(text, at)])
	case characterAtoms[c] == 0:
		atom := Intern(text[at : at+1])
		characterAtoms[c] = atom
	}
	return characterAtoms[c]
}

// Mkatom gives the atom with the same text as v.
//
//telos:builtin MKATOM
func Mkatom(v Value) Value {
	if Atom(v) {
		return v
	}
	return atomOf(Princ(v))
}

// Pack joins the texts of a list's elements into an atom.
//
//telos:builtin PACK
func Pack(items Value) Value { return atomOf(joinTexts(listArgument(items))) }

// PackArguments is PACK of its arguments.
//
//telos:builtin PACK*
//telos:nospread
func PackArguments(items Value) Value { return Pack(items) }

func listCharacters(v Value, each func(text string, at int) Value) Value {
	text, first := Princ(v), list1(Nil)
	for at, last := 0, first; at < len(text); at = nextCharacter(text, at) {
		guest.Poll()
		last = extend(last, each(text, at))
	}
	return first.Cdr()
}

func codeAt(text string, at int) Value { return guest.Int(characterCode(text, at)) }

// Unpack lists the characters of v's text.
//
//telos:builtin UNPACK
func Unpack(v Value) Value { return listCharacters(v, characterAt) }

// Chcon lists the codes of those characters.
//
//telos:builtin CHCON
func Chcon(v Value) Value { return listCharacters(v, codeAt) }

func nthCharacter(v, position Value, result func(text string, at int) Value) Value {
	text := Princ(v)
	if position == guest.Int(1) && len(text) > 0 {
		return result(text, 0)
	}
	characters := charactersIn(v, text)
	n := characterIndex(position, characters)
	if n < 0 || n >= int64(characters) {
		return Nil
	}
	return result(text, offsetOf(v, text, characters, n))
}

// Nthchar gives a character of v's text, or NIL if there is none there.
//
//telos:builtin NTHCHAR
func Nthchar(v, position Value) Value { return nthCharacter(v, position, characterAt) }

// Nthcharcode gives that character's code.
//
//telos:builtin NTHCHARCODE
func Nthcharcode(v, position Value) Value { return nthCharacter(v, position, codeAt) }

// Chcon1 gives the code of the first character.
//
//telos:builtin CHCON1
func Chcon1(v Value) Value { return Nthcharcode(v, guest.Int(1)) }

// Character gives the character with a Unicode code.
//
//telos:builtin CHARACTER
func Character(code Value) Value {
	n := smallArgument(code)
	for n < 0 || n > 0x10FFFF || n&^0x7FF == 0xD800 {
		n = smallArgument(Raise("BAD-ARGUMENT", "no character has this code", guest.Int(n)))
	}
	b := newBuilder()
	b.writeCharacter(int32(n))
	return characterAt(b.text(), 0)
}

// Uninterned is GENSYM for the library, whose macros must not move its counter.
//
//telos:builtin %NEW-SYMBOL
func Uninterned(name Value) Value { return NewSymbol(Princ(name)) }

// Gensym makes a symbol that is no other, named A0001, A0002 and so on.
//
//telos:builtin GENSYM
func Gensym(prefix Value) Value {
	b := newBuilder()
	if prefix == Nil {
		b.put('A')
	} else {
		b.write(Princ(prefix))
	}
	gensyms++
	b.writeInteger(gensyms, 4)
	return NewSymbol(b.text())
}
