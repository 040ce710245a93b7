package temporal

import "unicode/utf8"

// lastBytes returns at most the last n bytes of a text, from the start of a character.
func lastBytes(text string, n int) string {
	if len(text) <= n {
		return text
	}
	text = text[len(text)-n:]
	for i := 1; i < utf8.UTFMax && text != "" && !utf8.RuneStart(text[0]); i++ {
		text = text[1:]
	}
	return text
}

// shortened cuts a message down to about n bytes.
func shortened(message string, n int) string {
	if len(message) <= n {
		return message
	}
	return message[:n] + "..."
}

// A tail is a writer that counts what it is given, and keeps only the end.
type tail struct {
	kept  []byte
	count int64
}

func (t *tail) Write(p []byte) (int, error) {
	t.count += int64(len(p))
	if t.kept = append(t.kept, p...); len(t.kept) > 4*maxOutput {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-2*maxOutput:]...)
	}
	return len(p), nil
}

func (t *tail) String() string { return lastBytes(string(t.kept), maxOutput) }
