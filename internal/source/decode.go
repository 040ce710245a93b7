package source

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// fontChange is Interlisp's escape. The byte after it is a font's number, not text.
const fontChange = 0x06

// Decode turns the bytes of a saved file into the text that NewFile takes.
// It reads UTF-8, UTF-16 of either order, and otherwise Windows-1252; ends
// lines with LF; drops a byte-order mark and trailing Ctrl-Zs; and empties a
// first line that starts with #!. Lines keep their numbers.
func Decode(raw string) string {
	if order, ok := utf16Order(raw); ok {
		// The decoder replaces what is malformed, so it cannot fail.
		raw, _ = unicode.UTF16(order, unicode.UseBOM).NewDecoder().String(raw)
	}
	raw = strings.TrimPrefix(raw, "\ufeff")
	legacy := !isUTF8(raw)
	var text strings.Builder
	text.Grow(len(raw))
	for i := 0; i < len(raw); i++ {
		switch b := raw[i]; {
		case b == fontChange && i+1 < len(raw):
			text.WriteString(raw[i : i+2])
			i++
		case b == '\r':
			text.WriteByte('\n')
			if strings.HasPrefix(raw[i+1:], "\n") {
				i++
			}
		case b >= utf8.RuneSelf && legacy:
			text.WriteRune(charmap.Windows1252.DecodeByte(b))
		default:
			text.WriteByte(b)
		}
	}
	return dropInterpreterLine(dropEndMark(text.String()))
}

// utf16Order knows UTF-16 by its mark, or by a start of two ASCII characters.
func utf16Order(raw string) (unicode.Endianness, bool) {
	zeros := func(first int) bool {
		return len(raw) >= 4 && raw[first] == 0 && raw[first+2] == 0 && raw[1-first] != 0 && raw[3-first] != 0
	}
	if strings.HasPrefix(raw, "\xff\xfe") || zeros(1) {
		return unicode.LittleEndian, true
	}
	return unicode.BigEndian, strings.HasPrefix(raw, "\xfe\xff") || zeros(0)
}

func isUTF8(raw string) bool {
	for {
		text, rest, _ := strings.Cut(raw, string(rune(fontChange)))
		if valid := utf8.ValidString(text); !valid || rest == "" {
			return valid
		}
		raw = rest[1:]
	}
}

func dropEndMark(text string) string {
	body := strings.TrimRight(text, "\x1a\n")
	if strings.HasSuffix(body, string(rune(fontChange))) {
		return text
	}
	return body + strings.ReplaceAll(text[len(body):], "\x1a", "")
}

func dropInterpreterLine(text string) string {
	if !strings.HasPrefix(text, "#!") {
		return text
	}
	if end := strings.IndexByte(text, '\n'); end >= 0 {
		return text[end:]
	}
	return ""
}
