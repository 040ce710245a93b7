package text

import "github.com/telos/telos/internal/guest"

// MaxDepth is how deeply JSON's arrays and objects may nest.
const MaxDepth = 10000

// A Kind is a kind of JSON value.
type Kind uint8

// The kinds. An Integer fits in 64 bits, and a Real has a point or an exponent.
const (
	Bad Kind = iota // the scanner has failed
	Null
	False
	True
	Integer
	BigInteger
	Real
	String
	Array
	Object
)

// A Scanner hands out the parts of a JSON text as its user asks for them, so each
// language can build its own values with no tree in between:
//
//	switch s.Value() {
//	case Array:  for s.NextItem() { read a value }
//	case Object: for s.NextKey() { look at the key; read a value }
//	}
//
// After a fault, Value gives Bad and the loops end, so one look at Failed
// afterwards is enough. The scanner charges fuel, but its user's loops must poll.
type Scanner struct {
	source     string
	problem    string // the first fault
	failed     bool
	opened     bool // an array or object has just begun, so no comma is due
	escaped    bool // the latest string has a backslash
	wide       bool // it has a byte beyond ASCII
	at         int  // the next byte to be read
	start, end int  // of the latest number, or string without its quotes; start is also where a fault is
	depth      int
	// The latest number is digits times 10^exponent, unless that is manyDigits.
	exponent int
	digits   int64
}

// NewScanner starts at the beginning of source.
//
//telos:inline
func NewScanner(source string) *Scanner { return &Scanner{source: source} }

// Failed reports whether the text has proved not to be JSON.
func (s *Scanner) Failed() bool { return s.failed }

// fail records a fault at an offset, unless there is one already, and skips the rest of the text.
//
//telos:noinline
func (s *Scanner) fail(at int, problem string) Kind {
	if !s.failed {
		s.failed, s.problem, s.start = true, problem, at
	}
	s.at = len(s.source)
	return Bad
}

// Refuse makes the latest number or string a fault.
func (s *Scanner) Refuse(problem string) { s.fail(s.start, problem) }

// Problem describes the fault and its place. Lines and columns count from 1.
func (s *Scanner) Problem() string {
	line, lineStart := int64(1), 0
	for {
		end := indexByte(s.source, '\n', lineStart)
		if end < 0 || end >= s.start {
			break
		}
		guest.Poll()
		line, lineStart = line+1, end+1
	}
	column := int64(1 + CountCharacters(s.source[lineStart:s.start]))
	message := "bad JSON at line " + Decimal(line) + ", column " + Decimal(column) + ": " + s.problem
	if s.start == len(s.source) {
		return message + ", but the text ends"
	}
	return message
}

// peek passes over white space, and returns the next byte without reading it, or 0 at the end.
//
//telos:inline
func (s *Scanner) peek() byte {
	if c := byteAt(s.source, s.at); c > ' ' {
		return c
	}
	return s.peekPastSpace()
}

//telos:noinline
//telos:busy
func (s *Scanner) peekPastSpace() byte {
	at := s.at
	c := byteAt(s.source, at)
	for c == ' ' || c == '\n' || c == '\t' || c == '\r' {
		at++
		c = byteAt(s.source, at)
	}
	guest.Charge(int64(at-s.at) >> 2)
	s.at = at
	return c
}

// Value reads a value, or only the opening bracket of an array or object.
//
//telos:noinline
//telos:busy
func (s *Scanner) Value() Kind {
	guest.Charge(2)
	c := s.peek()
	switch {
	case c == '"':
		return s.scanString()
	case isDigit(c) || c == '-':
		return s.scanNumber()
	case c == '{':
		return s.open(Object)
	case c == '[':
		return s.open(Array)
	}
	const null, yes, no = 0x6C6C756E, 0x65757274, 0x65736C6166 // the three words, last letter first
	word := WordAt(s.source, s.at)
	switch {
	case word&0xFFFFFFFFFF == no:
		s.at += len("false")
		return False
	case uint32(word) == yes:
		s.at += len("true")
		return True
	case uint32(word) == null:
		s.at += len("null")
		return Null
	}
	return s.fail(s.at, "expected a value")
}

//telos:inline
func (s *Scanner) open(kind Kind) Kind {
	if s.depth == MaxDepth {
		return s.fail(s.at, "arrays and objects nest more than 10000 deep")
	}
	s.at++
	s.depth++
	s.opened = true
	return kind
}

// more reads a comma, if one is due, or else the closing bracket.
//
//telos:inline
func (s *Scanner) more(closing byte, problem string) bool {
	c, first := s.peek(), s.opened
	s.opened = false
	switch {
	case c == closing:
		s.at++
		s.depth--
		return false
	case first:
		return true
	case c == ',':
		s.at++
		return true
	}
	s.fail(s.at, problem)
	return false
}

// NextItem reports whether the array has another item. If not, it has read the array's end.
//
//telos:busy
func (s *Scanner) NextItem() bool { return s.more(']', "expected ',' or ']'") }

// NextKey reads the object's next key and its colon, or else the object's end.
//
//telos:noinline
//telos:busy
func (s *Scanner) NextKey() bool {
	guest.Charge(2)
	if !s.more('}', "expected ',' or '}'") {
		return false
	}
	if s.peek() != '"' {
		s.fail(s.at, "expected a key in double quotes")
		return false
	}
	s.scanString()
	if s.peek() != ':' {
		s.fail(s.at, "expected ':'")
		return false
	}
	s.at++
	return true
}

// Skip passes over the rest of a value for which Value has just given kind.
func (s *Scanner) Skip(kind Kind) {
	for kind == Array && s.NextItem() || kind == Object && s.NextKey() {
		s.Skip(s.Value())
	}
}

// End checks that only white space is left, and reports whether all the text was JSON.
func (s *Scanner) End() bool {
	s.peek()
	if s.at < len(s.source) {
		s.fail(s.at, "more text follows the value")
	}
	return !s.failed
}
