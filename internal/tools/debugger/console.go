package debugger

import (
	"io"
	"slices"
)

// A Piece is a stretch of one of the console's streams: out, err or in.
type Piece struct {
	Stream string `json:"stream"`
	Bytes  []byte `json:"bytes"`
}

// A transcript is all that a run has written, and the input that it has taken.
type transcript struct {
	sent   int // pieces that have been taken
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
	k.next, k.reader = chunk, &reader{k, make(chan struct{}), make(chan []byte, 1)}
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
// so that its output comes before the echo, and waits for the run to answer.
type reader struct {
	of      *keyboard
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

// TypedAhead gives a snapshot the input that has not been read.
func (r *reader) TypedAhead() (text []byte, ended bool) {
	return slices.Concat(r.of.chunks[r.of.next:]...), r.of.ended
}

func (r *reader) hasAsked() bool {
	select {
	case <-r.asked:
		return true
	default:
		return false
	}
}

// A Console is for a screen that cannot take output back: what a replay writes again is not shown again.
type Console struct {
	ends  []int // for each piece that stands, the bytes written up to its end
	shown int
}

// News returns what a run has written that has not been shown.
func (c *Console) News(r *Run) (news []Piece) {
	keep, pieces := r.Output()
	c.ends = c.ends[:keep]
	for _, p := range pieces {
		end := 0
		if len(c.ends) > 0 {
			end = c.ends[len(c.ends)-1]
		}
		if p.Stream != "in" {
			end += len(p.Bytes)
		}
		if c.ends = append(c.ends, end); end > c.shown {
			news, c.shown = append(news, Piece{p.Stream, p.Bytes[max(len(p.Bytes)-(end-c.shown), 0):]}), end
		}
	}
	return news
}
