package syntax

import "strings"

// A Token is a kind of symbol.
type Token int

// The tokens. Only Pascal's reserved words are among them: the words that
// TELOS adds are identifiers, which the parser knows by their neighbours.
const (
	endOfFile Token = iota
	illegal
	identifier
	intNumber
	realNumber
	quoted

	Plus
	Minus
	Star
	Slash
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	Becomes
	leftParen
	rightParen
	leftBracket
	rightBracket
	leftObject
	rightObject
	leftPattern
	rightPattern
	leftHandlers
	rightHandlers
	dot
	dotDot
	comma
	semicolon
	colon
	arrow
	dollar

	And
	Div
	In
	Mod
	Not
	Or
	kwArray
	kwBegin
	kwCase
	kwConst
	kwDo
	kwDownto
	kwElse
	kwEnd
	kwFile
	kwFor
	kwFunction
	kwGoto
	kwIf
	kwLabel
	kwNil
	kwOf
	kwPacked
	kwProcedure
	kwProgram
	kwRecord
	kwRepeat
	kwSet
	kwThen
	kwTo
	kwType
	kwUntil
	kwVar
	kwWhile
	kwWith

	// These are names to the scanner, and operators only after an operand.
	Shl
	Shr
	Xor

	// These are two symbols to the scanner.
	Power
	SymmetricDifference
)

var wordOperators = map[string]Token{"shl": Shl, "shr": Shr, "xor": Xor}

var spellings = append([]string{"the end of the file", "a stray character", "a name", "a number", "a number", "a string"},
	strings.Fields(`+ - * / = <> < <= > >= := ( ) [ ] [! !] [? ?] [* *] . .. , ; : -> $
		and div in mod not or array begin case const do downto else end file for function goto if label nil of
		packed procedure program record repeat set then to type until var while with shl shr xor ** ><`)...)

func (t Token) String() string { return spellings[t] }

// describe names a token in a message.
func (t Token) describe() string {
	if t < Plus {
		return t.String()
	}
	return `"` + t.String() + `"`
}

// symbols gives the token of each special symbol and reserved word.
var symbols = func() map[string]Token {
	m := map[string]Token{"(.": leftBracket, ".)": rightBracket, "^": arrow, "@": arrow, "↑": arrow}
	for t := Plus; t <= kwWith; t++ {
		m[t.String()] = t
	}
	return m
}()

// addedWords are the words that the thesis reserves beyond Pascal's.
var addedWords = strings.Fields(`any beginx capsule clone contextref continue coroutine db dbc declarations
	environment escape event except exports extend form forstep header incontext index indexing matching
	matchroutine newprocess otherwise overseer parameters pattern processref readonly relative routineref
	routines sequencer signal suspend team typecase unstored`)
