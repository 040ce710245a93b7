// Package sexpr scans Lisp text. It is written in the core's subset of Go and
// also runs natively, so one scanner serves READ and the loader in the guest,
// and checks source and finds the end of a typed form in the host.
//
// The scanner resolves all bracketing: each Open has its Close, whatever closed
// it, and 'X comes as Open, X, Close.
package sexpr

import "github.com/telos/telos/internal/guest"

// MaxNesting is how deep the lists of a program may be. Data has no limit.
const MaxNesting = 10_000

// A Token is what Next found.
type Token int

// The tokens.
const (
	End    Token = iota // of the text, outside any list
	More                // the text so far does not decide the token: call Feed
	Fault               // Message says what is wrong at Start
	Open                // Word is the list's first symbol if a prefix opened it, else ""
	Close               // Closed is the list
	Label               // #n#, in data: Word is n
	Sharp               // in a Medley file, a character or a number such as #\a or #x1F: Word is what follows the #
	Symbol              // from here on, Word is the text with its escapes undone
	String
	Integer // digits, with any sign
	Octal   // the same, and a Q
	Float
)

// A List is one that is being scanned.
type List struct {
	Outer                *List
	Items                guest.Value // the reader's own
	Offset, Line, Column int
	Dotted               bool   // its last item but one is the dot of a pair
	Label                string // n, if it began with #n=(
	Sharp                byte   // in a Medley file, the character after the # that opened it, as in #( or #+

	opener     byte // a bracket or a prefix
	count      int
	dot        int // the number of items before the latest dot, or 0
	depth      int
	backquotes int // those around it, less the commas
}

// A Scanner divides text into tokens.
type Scanner struct {
	Text    string
	At      int  // the first byte not yet scanned
	Final   bool // no more text will come
	Table   Table
	Program bool // the text is source, so it is held to stricter rules

	Inner   *List // the innermost open list
	Closed  *List
	Word    string
	Package string // the prefix that Word had in a Medley file, or ""
	Message string
	// Where the token or the fault starts.
	Start, Line, Column int

	closing               bool // a ] is at work
	counted, line, column int  // Text[counted] is at line and column
	buffer                []byte
	length                int
}

// New returns a scanner for a whole text.
func New(text string, table Table) *Scanner {
	return &Scanner{Text: text, Final: true, Table: table, line: 1, column: 1}
}

// Feed adds text, and forgets what has been scanned.
//
//telos:busy
func (s *Scanner) Feed(text string) {
	s.locate(s.At)
	s.Text = s.Text[s.At:] + text
	s.At, s.counted = 0, 0
}

// Abandon forgets the lists that are open.
func (s *Scanner) Abandon() { s.Inner, s.closing = nil, false }

// Depth returns how many lists are open.
func (s *Scanner) Depth() int {
	if s.Inner == nil {
		return 0
	}
	return s.Inner.depth + 1
}

// locate makes offset, which never goes back, the start of the token.
func (s *Scanner) locate(offset int) {
	for ; s.counted < offset; s.counted++ {
		switch c := s.Text[s.counted]; {
		case c == '\n':
			s.line, s.column = s.line+1, 1
		case c&0xC0 != 0x80:
			s.column++
		}
	}
	s.Start, s.Line, s.Column = offset, s.line, s.column
}

// peek returns a byte of the text, or a blank beyond its end.
func (s *Scanner) peek(offset int) byte {
	if offset < len(s.Text) {
		return s.Text[offset]
	}
	return ' '
}

func (s *Scanner) fault(message string) Token {
	s.Message = message
	return Fault
}

// Next scans a token. After a Fault it can go on.
//
//telos:busy
func (s *Scanner) Next() Token {
	guest.Poll()
	if l := s.Inner; l != nil && (s.closing || l.isPrefix() && l.count >= l.operands()) {
		return s.close()
	}
	if !s.skipBlanks() {
		return More
	}
	s.locate(s.At)
	if s.At == len(s.Text) {
		return s.end()
	}
	switch c := s.Text[s.At]; {
	case c == '(' || c == '[' && s.Table != XCL:
		return s.open(c, 1, "")
	case c == ')' || c == ']' && s.Table != XCL:
		return s.closeBracket(c)
	case c == '"':
		return s.item(s.quoted())
	case c == '\'' || c == '`' || c == ',' || c == '#':
		return s.prefix(c)
	}
	return s.item(s.atom())
}

// skipBlanks reports whether it could tell where blanks and comments end.
func (s *Scanner) skipBlanks() bool {
	for s.At < len(s.Text) {
		next := s.At + 1
		switch c := s.Text[s.At]; {
		case c == fontChange && s.Table != Typed:
			next++
		case c == ';' && s.Table.folds():
			for next < len(s.Text) && s.Text[next] != '\n' && s.Text[next] != '\r' {
				next++
			}
			next++
		case c == '#' && s.Table >= Medley && s.peek(next) == '|':
			next = s.blockCommentEnd()
		case !isBlank(c):
			return true
		}
		if next > len(s.Text) && !s.Final {
			return false
		}
		guest.Charge(int64(1 + (next-s.At)/8))
		s.At = min(next, len(s.Text))
	}
	return s.Final
}

func (s *Scanner) end() Token {
	l := s.Inner
	if l == nil {
		return End
	}
	for outer := l; outer != nil; outer = outer.Outer {
		if !outer.isPrefix() {
			l = outer
		}
	}
	s.Abandon()
	s.Start, s.Line, s.Column = l.Offset, l.Line, l.Column
	if l.isPrefix() {
		return s.fault(nothingQuoted)
	}
	return s.fault(Unclosed)
}

// Unclosed is the Message for a list that the end of the text cuts short.
const Unclosed = "this bracket is never closed"

const nothingQuoted = "a form must follow a quote, backquote or comma"

func (l *List) isPrefix() bool { return l.opener != '(' && l.opener != '[' }

func (s *Scanner) open(opener byte, width int, head string) Token {
	s.At += width
	l := &List{Outer: s.Inner, Offset: s.Start, Line: s.Line, Column: s.Column, opener: opener}
	if l.Outer != nil {
		l.depth, l.backquotes = l.Outer.depth+1, l.Outer.backquotes
	}
	switch opener {
	case '`':
		l.backquotes++
	case ',':
		l.backquotes--
	}
	s.Inner, s.Word = l, head
	if s.Program && l.depth == MaxNesting {
		return s.fault(TooDeep)
	}
	return Open
}

// TooDeep is the Message for a list beyond MaxNesting.
const TooDeep = "lists are nested more than 10000 deep here, which is the limit for a program"

func (s *Scanner) closeBracket(bracket byte) Token {
	l := s.Inner
	if l != nil && l.isPrefix() {
		s.Inner = l.Outer
		return s.fault(nothingQuoted)
	}
	s.At++
	if l == nil && s.Table == Typed {
		return s.fault("this bracket closes nothing")
	}
	if l == nil { // Interlisp ignores it
		return s.Next()
	}
	s.closing = bracket == ']'
	return s.close()
}

func (s *Scanner) close() Token {
	l := s.Inner
	s.Inner, s.Closed = l.Outer, l
	s.closing = s.closing && l.opener != '[' && l.Outer != nil
	l.Dotted = l.dot > 0 && l.count == l.dot+2
	s.item(Close)
	if s.Program && s.Table == Typed && l.dot > 0 && !l.Dotted {
		return s.fault("exactly one form must stand between a dot and this bracket")
	}
	return Close
}

// item counts a complete item of the innermost list.
func (s *Scanner) item(token Token) Token {
	if s.Inner != nil && token != More {
		s.Inner.count++
	}
	return token
}

// prefix scans a character that, at the start of a token, may quote a form.
func (s *Scanner) prefix(c byte) Token {
	if s.At+1 == len(s.Text) && !s.Final {
		return More
	}
	next := s.peek(s.At + 1)
	alone := !s.Table.folds() && (isBlank(next) || next == ')' || next == ']')
	inBackquote := s.Inner != nil && s.Inner.backquotes > 0
	switch {
	case c == '\'' && !alone:
		return s.open(c, 1, "QUOTE")
	case c == '`' && !alone:
		return s.open(c, 1, "BQUOTE")
	case c == ',' && inBackquote && (next == '@' || next == '.' && s.Table != Typed):
		return s.open(c, 2, "UNQUOTE-SPLICING")
	case c == ',' && inBackquote && !alone:
		return s.open(c, 1, "UNQUOTE")
	case c == ',' && s.Table == Typed && s.Program:
		s.At++
		return s.fault("a comma belongs inside a backquote; blanks separate the items of a list")
	case c == '#' && s.Table == Interlisp && s.marksDialect(next):
		return s.openSharp(next, 2)
	case c == '#' && s.Table >= Medley:
		return s.sharp(next)
	case c == '#':
		return s.label()
	}
	return s.item(s.atom())
}
