package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Text

// Pos gives the index in `s` of the first `part`, or 0 if there is none or `part` is empty.
//
//telos:builtin Function Pos(part, s: String): Integer
//telos:borrows
func Pos(part, s string) int { return PosFrom(part, s, 1) }

// PosFrom is Pos, but looks only from the index `start` on.
//
//telos:builtin Function Pos(part, s: String; start: Integer): Integer
//telos:builtin Function PosEx(part, s: String; start: Integer): Integer
//telos:borrows
func PosFrom(part, s string, start int) int {
	if len(part) == 0 || start < 1 || start > len(s) {
		return 0
	}
	return text.Index(s, part, start-1) + 1
}

// StartsWith tells whether `s` starts with `prefix`.
//
//telos:builtin Function StartsWith(s, prefix: String): Boolean
//telos:borrows
func StartsWith(s, prefix string) bool { return text.HasPrefix(s, prefix) }

// EndsWith tells whether `s` ends with `suffix`.
//
//telos:builtin Function EndsWith(s, suffix: String): Boolean
//telos:borrows
func EndsWith(s, suffix string) bool { return text.HasSuffix(s, suffix) }

// StartsStr is StartsWith, with the arguments in Free Pascal's order.
//
//telos:builtin Function StartsStr(prefix, s: String): Boolean
//telos:borrows
func StartsStr(prefix, s string) bool { return text.HasPrefix(s, prefix) }

// EndsStr is EndsWith, with the arguments in Free Pascal's order.
//
//telos:builtin Function EndsStr(suffix, s: String): Boolean
//telos:borrows
func EndsStr(suffix, s string) bool { return text.HasSuffix(s, suffix) }

// ContainsStr tells whether Pos would find `part` in `s`.
//
//telos:builtin Function ContainsStr(s, part: String): Boolean
//telos:borrows
func ContainsStr(s, part string) bool { return Pos(part, s) > 0 }

// Trim gives `s` without the white space at its ends.
//
//telos:builtin Function Trim(s: String): String
func Trim(s string) string { return text.Trim(s) }

// TrimLeft gives `s` without the white space at its start.
//
//telos:builtin Function TrimLeft(s: String): String
func TrimLeft(s string) string {
	rest := text.Trim(s + ".")
	return rest[:len(rest)-1]
}

// TrimRight gives `s` without the white space at its end.
//
//telos:builtin Function TrimRight(s: String): String
func TrimRight(s string) string { return text.Trim("." + s)[1:] }

// UpperCase gives `s` in upper case, by Unicode's rules for single letters.
//
//telos:builtin Function UpperCase(s: String): String
//telos:builtin Function AnsiUpperCase(s: String): String
//telos:builtin Function UpCase(s: String): String
//telos:borrows
func UpperCase(s string) string { return text.Upper(s) }

// LowerCase gives `s` in lower case, by Unicode's rules for single letters.
//
//telos:builtin Function LowerCase(s: String): String
//telos:builtin Function AnsiLowerCase(s: String): String
//telos:borrows
func LowerCase(s string) string { return text.Lower(s) }

// UpCase gives the capital of one of the letters a to z, and any other character unchanged.
//
//telos:builtin Function UpCase(c: Char): Char
func UpCase(c byte) byte {
	if c >= 'a' && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

// LowerChar gives the small letter for one of A to Z, and any other character unchanged.
//
//telos:builtin Function LowerCase(c: Char): Char
func LowerChar(c byte) byte {
	if c >= 'A' && c <= 'Z' {
		return c - 'A' + 'a'
	}
	return c
}

// CompareStr gives a number below, at or above 0, as `a` is below, equal to or above `b`.
//
//telos:builtin Function CompareStr(a, b: String): Integer
//telos:borrows
func CompareStr(a, b string) int { return CompareStrings(a, b) }

// CompareText is CompareStr, with no regard to case.
//
//telos:builtin Function CompareText(a, b: String): Integer
//telos:borrows
func CompareText(a, b string) int { return CompareStrings(text.Upper(a), text.Upper(b)) }

// SameText tells whether `a` and `b` differ at most in case.
//
//telos:builtin Function SameText(a, b: String): Boolean
//telos:borrows
func SameText(a, b string) bool { return CompareText(a, b) == 0 }

// Split gives the pieces of `s` between each `separator`, or its characters if
// `separator` is empty. An empty `s` has no pieces.
//
//telos:builtin Function Split(s, separator: String): Array Of String
//telos:builtin Function SplitString(s, separator: String): Array Of String
//telos:borrows
//telos:busy
func Split(t *Type, s, separator string) guest.Ref {
	pieces := guest.Ref(0)
	for from, end := 0, 0; end < len(s); from = end + len(separator) {
		guest.Poll()
		end = text.PieceEnd(s, separator, from)
		pieces = appendString(pieces, t, s[from:end])
	}
	return pieces
}

//telos:busy
func appendString(a guest.Ref, t *Type, s string) guest.Ref {
	a = Grow(a, t)
	storeString(a, t.offsetOf(lengthOf(a)-1), s)
	return a
}

// Join gives the `pieces` one after another, with `separator` between each two.
//
//telos:builtin Function Join(pieces: Array Of String; separator: String): String
//telos:borrows
func Join(pieces guest.Ref, separator string) string {
	b := text.NewBuilder()
	for i := range lengthOf(pieces) {
		guest.Poll()
		if i > 0 {
			b.Write(separator)
		}
		b.Write(stringAt(pieces, typeOf(pieces).offsetOf(i)))
	}
	return b.Text()
}

// ReplaceStr gives `s` with `replacement` for each `old`. An empty `old` is found nowhere.
//
//telos:builtin Function StringReplace(s, old, replacement: String): String
//telos:builtin Function ReplaceStr(s, old, replacement: String): String
//telos:builtin Function AnsiReplaceStr(s, old, replacement: String): String
func ReplaceStr(s, old, replacement string) string { return text.Replace(s, old, replacement) }

// StringReplace replaces only the first `old` unless
// `flags` has rfReplaceAll. With rfIgnoreCase, the case of the letters A to Z does not matter.
//
//telos:builtin Function StringReplace(s, old, replacement: String; flags: TReplaceFlags): String
func StringReplace(s, old, replacement string, flags uint64) string {
	const all, ignoreCase = 1, 2
	searched := s
	if flags&ignoreCase != 0 {
		searched, old = text.SwapCase(s, 'a'), text.SwapCase(old, 'a')
	}
	b, from := text.NewBuilder(), 0
	for at := text.Index(searched, old, 0); at >= 0 && len(old) > 0 && (from == 0 || flags&all != 0); at = text.Index(searched, old, from) {
		guest.Poll()
		b.WritePart(s, from, at)
		b.Write(replacement)
		from = at + len(old)
	}
	b.WritePart(s, from, len(s))
	return b.Text()
}

// LeftStr gives the first `count` bytes of `s`, or all if it has fewer.
//
//telos:builtin Function LeftStr(s: String; count: Integer): String
//telos:borrows
func LeftStr(s string, count int) string { return CopyString(s, 1, count) }

// RightStr gives the last `count` bytes of `s`, or all if it has fewer.
//
//telos:builtin Function RightStr(s: String; count: Integer): String
//telos:borrows
func RightStr(s string, count int) string { return s[len(s)-min(max(count, 0), len(s)):] }

// StringOfChar gives a string of `count` times `c`.
//
//telos:builtin Function StringOfChar(c: Char; count: Integer): String
func StringOfChar(c byte, count int) string {
	checkStringLength(int64(count))
	s := guest.From[string](guest.RefOf(make([]byte, max(count, 0))))
	guest.Fill(guest.Data(s), c, uint32(len(s)))
	return s
}

// DupeString gives `s` repeated `count` times.
//
//telos:builtin Function DupeString(s: String; count: Integer): String
//telos:borrows
func DupeString(s string, count int) string {
	checkStringLength(int64(len(s)) * int64(count))
	b := text.NewBuilder()
	for range count {
		guest.Poll()
		b.Write(s)
	}
	return b.Text()
}

// ReverseString gives the bytes of `s` from last to first.
//
//telos:builtin Function ReverseString(s: String): String
//telos:borrows
func ReverseString(s string) string {
	reversed := make([]byte, len(s))
	guest.Charge(int64(len(s) >> 2))
	for i := range reversed {
		reversed[i] = s[len(s)-1-i]
	}
	return guest.From[string](guest.RefOf(reversed))
}

// PadLeft gives `s` with enough blanks before it to make `width` bytes.
//
//telos:builtin Function PadLeft(s: String; width: Integer): String
//telos:borrows
func PadLeft(s string, width int) string { return StringOfChar(' ', max(width, 0)-len(s)) + s }

// PadRight gives `s` with enough blanks after it to make `width` bytes.
//
//telos:builtin Function PadRight(s: String; width: Integer): String
//telos:borrows
func PadRight(s string, width int) string { return s + StringOfChar(' ', max(width, 0)-len(s)) }

// QuotedStr gives `s` as a program would write it, in quotes.
//
//telos:builtin Function QuotedStr(s: String): String
func QuotedStr(s string) string { return "'" + text.Replace(s, "'", "''") + "'" }

// Space gives a string of `count` blanks.
//
//telos:builtin Function Space(count: Integer): String
func Space(count int) string { return StringOfChar(' ', count) }
