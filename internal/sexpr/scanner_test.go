package sexpr

import (
	"fmt"
	"strings"
	"testing"
)

// tokens spells out a text's tokens. With a step, it is fed that many bytes at a time.
func tokens(text string, table Table, step int) string {
	s := New(text, table)
	s.Program = true
	if step > 0 {
		s.Text, s.Final = "", false
	}
	var out []string
	for {
		switch token := s.Next(); token {
		case End:
			return strings.Join(out, " ")
		case More:
			n := min(step, len(text))
			s.Feed(text[:n])
			text, s.Final = text[n:], n == 0
		case Fault:
			out = append(out, fmt.Sprintf("!%d:%d", s.Line, s.Column))
		case Open:
			out = append(out, "("+s.Word)
		case Close:
			out = append(out, map[bool]string{false: ")", true: ".)"}[s.Closed.Dotted])
		default:
			out = append(out, map[Token]string{String: "s:", Integer: "i:", Octal: "o:", Float: "f:"}[token]+s.Word)
		}
	}
}

var cases = []struct {
	table      Table
	text, want string
}{
	{Typed, "(de f (x) ; note\n 'x)", "( DE F ( X ) (QUOTE X ) )"},
	{Typed, "(a [b (c (d] e (f] g", "( A ( B ( C ( D ) ) ) E ( F ) ) G"},
	{Typed, "(a '(b] ''c", "( A (QUOTE ( B ) ) ) (QUOTE (QUOTE C ) )"},
	{Typed, "`(a ,b ,@c . ,d)", "(BQUOTE ( A (UNQUOTE B ) (UNQUOTE-SPLICING C ) . (UNQUOTE D ) .) )"},
	{Typed, `|a b|c |1| "x\"\ty" mask.1's`, "a bC 1 s:x\"\ty MASK.1'S"},
	{Typed, "-1 +2 17Q 18Q .5 1e3 1. 18L 567890EF - . 1E", "i:-1 i:+2 o:17Q 18Q f:.5 f:1E3 f:1. 18L 567890EF - . 1E"},
	{Typed, "(a\n (é \"b)", "( A ( é !2:5"},
	{Typed, "a) (b ') (c, d) (e . f g) “x”\n(h (i)", "A !1:2 ( B (QUOTE !1:8 ) ( C !1:12 D ) ( E . F G !1:25 !1:27 ( H ( I ) !2:1"},
	{Interlisp, "(\x06\x01n\x06\x0a N%( ;a |b U*(F) ' , ,E \"%\"\\\"))", "( n N( ;a |b U* ( F ) ' , ,E s:\"\\ )"},
	{Interlisp, "(a . b c) (. a) (a . b . c)", "( a . b c ) ( . a ) ( a . b . c .)"},
	{XCL, `(il:foo cl::bar :key \a |b| #'f [x] declare\:)`, "( FOO BAR :KEY a b (CL:FUNCTION F ) [X] DECLARE: )"},
}

func TestTokens(t *testing.T) {
	for _, c := range cases {
		for step := range 4 {
			if got := tokens(c.text, c.table, step); got != c.want {
				t.Errorf("%q by %d:\n got %s\nwant %s", c.text, step, got, c.want)
			}
		}
	}
}

func TestTableOf(t *testing.T) {
	for text, want := range map[string]Table{
		"(print 1)":                Typed,
		"\x06\x01(FILECREATED \"x": Interlisp,
		"(DEFINE-FILE-INFO \x1ePACKAGE \"IL\" \x1eREADTABLE \"XCL\")": XCL,
		"(DEFINE-FILE-INFO READTABLE \"INTERLISP\" PACKAGE \"XCL\")":  Medley,
		"(DEFINE-FILE-INFO READTABLE \"OLD-INTERLISP-FILE\" BASE 10)": Interlisp,
	} {
		if got := TableOf(text, false); got != want {
			t.Errorf("%q: table %d, want %d", text, got, want)
		}
	}
}

// However a text is cut into pieces, it has the same tokens.
func FuzzScanner(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text, uint8(c.table))
	}
	f.Fuzz(func(t *testing.T, text string, n uint8) {
		table := Table(n % 4)
		if whole, pieces := tokens(text, table, 0), tokens(text, table, 1+int(n/4)); whole != pieces {
			t.Errorf("whole: %q\nin pieces: %q", whole, pieces)
		}
	})
}
