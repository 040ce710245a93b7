package files

import (
	"slices"
	"testing"
	"unicode/utf8"
)

func decodeInPieces(raw string, size int) string {
	var d decoder
	var text []byte
	for piece := range slices.Chunk([]byte(raw), size) {
		text = d.decode(text, piece)
	}
	return string(d.decode(text, nil))
}

var saved = map[string]string{
	"":                                  "",
	"a\r\nb\rc\n\r\n\rd":                "a\nb\nc\n\n\nd",
	"\xef\xbb\xbfé€\n":                  "é€\n",
	"caf\xe9 \x80\n\xef":                "café €\nï",
	"a\x1ab\r\n\x1a":                    "a\x1ab\n",
	"\xff\xfea\x00\r\x00\n\x00\xe9\x00": "a\né",
	"\xfe\xff\xd8\x3d\xde\x00\x00\x1a":  "😀",
	"\xff\xfe\x3d\xd8a\x00\x3d\xd8":     "\ufffda\ufffd",
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	for raw, want := range saved {
		for size := 1; size <= len(raw)+1; size++ {
			if got := decodeInPieces(raw, size); got != want {
				t.Errorf("%q in pieces of %d gives %q, want %q", raw, size, got, want)
			}
		}
	}
}

func TestALineIsNotHeldBack(t *testing.T) {
	for _, line := range []string{"\n", "a\r", "\xe9\n"} {
		if text := new(decoder).decode(nil, []byte(line)); len(text) == 0 || text[len(text)-1] != '\n' {
			t.Errorf("%q gives only %q", line, text)
		}
	}
}

func FuzzText(f *testing.F) {
	for raw := range saved {
		f.Add(raw, uint8(1))
	}
	f.Fuzz(func(t *testing.T, raw string, size uint8) {
		whole := decodeInPieces(raw, len(raw)+1)
		if pieces := decodeInPieces(raw, int(size)+1); pieces != whole || !utf8.ValidString(whole) {
			t.Fatalf("whole %q, in pieces %q", whole, pieces)
		}
	})
}
