package session

import (
	"io"
	"sync"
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
// reads the same, and in the same chunks. The machine reads it from a goroutine
// of its own, which gets nothing until the machine has flushed its output and waits.
type keyboard struct {
	mu      sync.Mutex
	changed sync.Cond
	echo    *transcript
	chunks  [][]byte
	ended   bool
	next    int           // the chunk to be read
	reader  *reader       // the one that may read
	starved chan struct{} // nil unless the machine waits for the reader
}

// maxChunk is less than any read that a machine makes.
const maxChunk = 4 << 10

func newKeyboard(echo *transcript) *keyboard {
	k := &keyboard{echo: echo}
	k.changed.L = &k.mu
	return k
}

func (k *keyboard) change(f func()) {
	k.mu.Lock()
	defer k.mu.Unlock()
	f()
	k.changed.Broadcast()
}

func (k *keyboard) add(text []byte) {
	k.change(func() {
		for rest := text; len(rest) > 0 && !k.ended; rest = rest[min(len(rest), maxChunk):] {
			k.chunks = append(k.chunks, rest[:min(len(rest), maxChunk)])
		}
	})
}

func (k *keyboard) end() { k.change(func() { k.ended = true }) }

// from returns a reader that starts at a chunk, and ends any other.
func (k *keyboard) from(chunk int) io.Reader {
	r := &reader{k}
	k.change(func() { k.reader, k.next = r, chunk })
	return r
}

// open lets the reader take one chunk, or else close starved.
func (k *keyboard) open(starved chan struct{}) { k.change(func() { k.starved = starved }) }

// read returns the number of chunks that have been read.
func (k *keyboard) read() (n int) {
	k.change(func() { n = k.next })
	return n
}

type reader struct{ *keyboard }

func (r *reader) Read(to []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for ; r.reader == r; r.changed.Wait() {
		switch {
		case r.starved == nil:
		case r.next < len(r.chunks):
			n := copy(to, r.chunks[r.next])
			r.next, r.starved = r.next+1, nil
			r.echo.add("in", to[:n])
			return n, nil
		case r.ended:
			r.starved = nil
			return 0, io.EOF
		default:
			close(r.starved)
			r.starved = nil
		}
	}
	return 0, io.EOF
}
