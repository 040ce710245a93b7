package sexpr

// A Table is a read table: the rules for case, escapes and comments.
type Table int

// The read tables. All but the first are for files that Interlisp saved.
const (
	Typed     Table = iota // case folds; |…| in symbols, \ in strings; ; comments
	Interlisp              // case is kept; % escapes
	Medley                 // the same, with |…| and package prefixes
	XCL                    // case folds; \ and |…|; ; comments; package prefixes; no super-brackets
)

// fontChange and the byte after it are no part of the text of a saved file.
const fontChange = 0x06

// packageMark is another way to write the colon of a keyword or a package prefix, in Medley's files.
const packageMark = 0x1E

func (t Table) folds() bool { return t == Typed || t == XCL }

// Escape returns the character that makes the next one in a string ordinary.
func (t Table) Escape() byte {
	if t.folds() {
		return '\\'
	}
	return '%'
}

func isBlank(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' }

// ends reports whether c ends a symbol or a number.
func (t Table) ends(c byte) bool {
	switch c {
	case '(', ')', '"':
		return true
	case '[', ']':
		return t != XCL
	case ';', ',':
		return t.folds()
	}
	return isBlank(c)
}

// Special reports whether c needs an escape to stand for itself in a symbol.
func (t Table) Special(c byte, first bool) bool {
	switch {
	case c == '\'' || c == '`':
		return first
	case t == Typed:
		return t.ends(c) || c == '|' || c < ' ' || c >= 'a' && c <= 'z'
	}
	return t.ends(c) || c == '%' || c < ' '
}
