package files

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/telos/telos/internal/codec"
)

const chunkSize = 16 << 10

// An input is standard input, with what has been read ahead of the guest.
type input struct {
	reader   io.Reader
	decoder  decoder
	text     []byte
	position int64 // of text
	ended    bool
	err      error
	taken    int64  // raw bytes read
	sum      uint32 // their CRC
	restored bool   // the reader may start with those bytes again
	pending  chan chunk
}

type chunk struct {
	data []byte
	err  error
}

// ready reports whether the guest can be answered. If not, a read that may
// block has been started, and wait must be called.
func (in *input) ready() bool {
	for len(in.text) == 0 && !in.ended {
		switch {
		case in.pending != nil:
			return false
		case in.reader == nil:
			in.accept(chunk{err: io.EOF})
		case neverBlocks(in.reader):
			in.skipSeen()
			in.accept(readChunk(in.reader))
		default:
			in.pending = make(chan chunk, 1)
			go func(r io.Reader, to chan<- chunk) { to <- readChunk(r) }(in.reader, in.pending)
		}
	}
	return true
}

func (in *input) wait(ctx context.Context, stop <-chan struct{}) {
	if in.pending == nil {
		return
	}
	select {
	case c := <-in.pending:
		in.pending = nil
		in.accept(c)
	case <-ctx.Done():
	case <-stop:
	}
}

func readChunk(r io.Reader) chunk {
	data := make([]byte, chunkSize)
	n, err := io.ReadAtLeast(r, data, 1)
	return chunk{data[:n], err}
}

func (in *input) accept(c chunk) {
	in.taken, in.sum = in.taken+int64(len(c.data)), crc32.Update(in.sum, crc32.IEEETable, c.data)
	in.text = in.decoder.decode(in.text, c.data)
	if in.ended = c.err != nil; in.ended && !errors.Is(c.err, io.EOF) {
		in.err = fmt.Errorf("cannot read standard input: %w", reason(c.err))
	}
}

// skipSeen lets a paused run be given the same file of input again: if the new
// reader starts with exactly the bytes already taken, they are passed over.
func (in *input) skipSeen() {
	r, ok := in.reader.(io.ReadSeeker)
	if ok && in.restored {
		sum := crc32.NewIEEE()
		if n, _ := io.CopyN(sum, r, in.taken); n != in.taken || sum.Sum32() != in.sum {
			_, _ = r.Seek(-n, io.SeekCurrent) // it has just been read, so this works
		}
	}
	in.restored = false
}

func neverBlocks(r io.Reader) bool {
	switch r.(type) {
	case *bytes.Reader, *bytes.Buffer, *strings.Reader:
		return true
	default:
		info := infoOf(r)
		return info != nil && info.Mode().IsRegular()
	}
}

// isTerminal takes any device for a terminal, but the empty one.
func isTerminal(r io.Reader) bool {
	info := infoOf(r)
	if info == nil || info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// infoOf returns nil unless r is a file.
func infoOf(r io.Reader) (info fs.FileInfo) {
	if f, ok := r.(*os.File); ok {
		info, _ = f.Stat()
	}
	return info
}

// A typist is a reader that holds what a person has typed and the machine has yet to read.
// Nothing else could give that to a restored machine, so a snapshot takes it.
type typist interface {
	TypedAhead() (text []byte, ended bool)
}

func (in *input) save(w *codec.Writer) {
	if t, ok := in.reader.(typist); ok && !in.ended {
		ahead := *in
		ahead.text, ahead.decoder.held = slices.Clone(in.text), slices.Clone(in.decoder.held)
		text, ended := t.TypedAhead()
		if len(text) > 0 {
			ahead.accept(chunk{data: text})
		}
		if ended {
			ahead.accept(chunk{err: io.EOF})
		}
		in = &ahead
	}
	in.decoder.save(w)
	w.Bytes(in.text)
	w.Int(in.position)
	w.Bool(in.ended)
	w.Int(in.taken)
	w.Int(int64(in.sum))
}

func (in *input) load(r *codec.Reader) {
	in.decoder, in.text, in.position, in.ended = loadDecoder(r), slices.Clone(r.Bytes()), r.Int(), r.Bool()
	in.taken, in.sum, in.restored = r.Int(), uint32(r.Int()), true
}
