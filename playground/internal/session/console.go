package session

import (
	"io"
	"slices"
)

// A transcript is all that a run has written, and the input that it has taken.
type transcript struct {
	sent   int // pieces that the page has
	unsent []Piece
	sealed bool // the last piece is not to grow
}

func (t *transcript) add(stream string, data []byte) {
	if n := len(t.unsent); n == 0 || t.sealed || t.unsent[n-1].Stream != stream {
		t.unsent, t.sealed = append(t.unsent, Piece{Stream: stream}), false
	}
	last := &t.unsent[len(t.unsent)-1]
	last.Bytes = append(last.Bytes, data...)
}

// mark returns a place to which rewind can come back.
func (t *transcript) mark() int {
	t.sealed = true
	return t.sent + len(t.unsent)
}

func (t *transcript) rewind(mark int) {
	t.sent, t.sealed = min(t.sent, mark), true
	t.unsent = t.unsent[:mark-t.sent]
}

func (t *transcript) take() (keep int, pieces []Piece) {
	keep, pieces = t.sent, t.unsent
	t.sent, t.unsent = keep+len(pieces), nil
	return keep, pieces
}

type streamWriter struct {
	to     *transcript
	stream string
}

func (w streamWriter) Write(data []byte) (int, error) {
	w.to.add(w.stream, data)
	return len(data), nil
}

// A keyboard is standard input. It remembers what was typed, so that a replay
// reads the same, and in the same chunks.
type keyboard struct {
	chunks [][]byte
	ended  bool
	next   int // the chunk to be read
	*reader
}

// maxChunk is less than any read that a machine makes.
const maxChunk = 8 << 10

func (k *keyboard) add(text []byte) {
	if !k.ended {
		k.chunks = slices.AppendSeq(k.chunks, slices.Chunk(text, maxChunk))
	}
}

// from returns a reader that starts at a chunk, and ends any other.
func (k *keyboard) from(chunk int) io.Reader {
	if k.reader != nil {
		close(k.answers)
	}
	k.next, k.reader = chunk, &reader{make(chan struct{}), make(chan []byte, 1)}
	return k.reader
}

// answer gives a reader that has asked what comes next, if that has been typed.
func (k *keyboard) answer(echo *transcript) bool {
	var chunk []byte
	if k.next < len(k.chunks) {
		chunk = k.chunks[k.next]
		k.next++
		echo.add("in", chunk)
	} else if !k.ended {
		return false
	}
	k.asked = make(chan struct{})
	k.answers <- chunk
	return true
}

// A reader is read by a goroutine of the machine's. Each read pauses the machine,
// so that its output comes before the echo, and waits for the session to answer.
type reader struct {
	asked   chan struct{} // closed by a read
	answers chan []byte   // nil for the end of the file
}

func (r *reader) Read(to []byte) (int, error) {
	close(r.asked)
	if chunk := <-r.answers; chunk != nil {
		return copy(to, chunk), nil
	}
	return 0, io.EOF
}

func (r *reader) hasAsked() bool {
	select {
	case <-r.asked:
		return true
	default:
		return false
	}
}
