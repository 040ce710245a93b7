package files

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/telos/telos/internal/codec"
)

type encoding uint8

const (
	undecided encoding = iota
	utf8OrWindows
	utf16Little
	utf16Big
	encodings
)

var marks = [encodings]string{utf8OrWindows: "\xef\xbb\xbf", utf16Little: "\xff\xfe", utf16Big: "\xfe\xff"}

const controlZ = 0x1a

// A decoder turns text as people save it into UTF-8 with LF line ends. What it
// gives does not depend on how the input is cut up, and it never holds back a
// whole line, which a person may be waiting to have answered.
type decoder struct {
	encoding encoding
	held     []byte // raw bytes whose meaning depends on the next
	afterCR  bool
}

// decode appends the text of raw to text. At the end, raw is empty.
func (d *decoder) decode(text, raw []byte) []byte {
	end := len(raw) == 0
	if len(d.held) > 0 {
		raw = slices.Concat(d.held, raw)
	}
	if d.encoding == undecided {
		raw = d.decide(raw, end)
	}
	for d.encoding != undecided && len(raw) > 0 {
		if n := d.plain(raw); n > 0 {
			text, raw = append(text, raw[:n]...), raw[n:]
			continue
		}
		r, n := d.next(raw, end)
		if n == 0 || r == controlZ && n == len(raw) {
			break
		}
		switch {
		case r == '\r':
			text = append(text, '\n')
		case r != '\n' || !d.afterCR:
			text = utf8.AppendRune(text, r)
		}
		raw, d.afterCR = raw[n:], r == '\r'
	}
	if d.held = slices.Clone(raw); end {
		d.held = nil
	}
	return text
}

func (d *decoder) decide(raw []byte, end bool) []byte {
	for e := utf8OrWindows; e < encodings; e++ {
		if rest, ok := bytes.CutPrefix(raw, []byte(marks[e])); ok {
			d.encoding = e
			return rest
		}
		if !end && bytes.HasPrefix([]byte(marks[e]), raw) {
			return raw
		}
	}
	d.encoding = utf8OrWindows
	return raw
}

// plain returns how many bytes at the start of raw stand for themselves.
func (d *decoder) plain(raw []byte) int {
	if d.encoding != utf8OrWindows || d.afterCR {
		return 0
	}
	for i, b := range raw {
		if b == '\r' || b == controlZ || b >= utf8.RuneSelf {
			return i
		}
	}
	return len(raw)
}

// next returns the first character and its size, which is 0 if more must be seen.
func (d *decoder) next(raw []byte, end bool) (rune, int) {
	if d.encoding == utf8OrWindows {
		r, n := utf8.DecodeRune(raw)
		switch {
		case !end && !utf8.FullRune(raw):
			return 0, 0
		case r == utf8.RuneError && n == 1:
			return charmap.Windows1252.DecodeByte(raw[0]), 1
		default:
			return r, n
		}
	}
	var order binary.ByteOrder = binary.LittleEndian
	if d.encoding == utf16Big {
		order = binary.BigEndian
	}
	if len(raw) < 2 {
		return 0, 0
	}
	r := rune(order.Uint16(raw))
	if !utf16.IsSurrogate(r) || end && len(raw) < 4 {
		return r, 2
	}
	if len(raw) < 4 {
		return 0, 0
	}
	if pair := utf16.DecodeRune(r, rune(order.Uint16(raw[2:]))); pair != utf8.RuneError {
		return pair, 4
	}
	return utf8.RuneError, 2
}

func (d *decoder) save(w *codec.Writer) {
	w.Int(int64(d.encoding))
	w.Bytes(d.held)
	w.Bool(d.afterCR)
}

func loadDecoder(r *codec.Reader) decoder {
	return decoder{encoding(r.Below(int64(encodings))), slices.Clone(r.Bytes()), r.Bool()}
}
