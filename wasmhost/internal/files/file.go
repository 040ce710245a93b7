package files

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
)

const (
	maxOpen  = 256 // files of the operating system's that one machine may hold
	fileCost = 256 // bytes accounted for each file
)

// A file is a granted file, or with no name a scratch file. A fork or a snapshot
// keeps only a granted file's name and offset, and it is opened again when used.
type file struct {
	name     string
	mode     int64 // ModeLater while closed
	written  bool  // the program wrote it, so it is read back as it is
	offset   int64 // in the file's own bytes
	position int64 // in what the guest is given
	decoder  decoder
	text     []byte // decoded, and not yet given
	content  []byte // of a scratch file
	os       opened // or nil
}

var openFlags = [boundary.ModeLater]int{
	boundary.ModeRead:   os.O_RDONLY,
	boundary.ModeText:   os.O_RDONLY,
	boundary.ModeWrite:  os.O_WRONLY | os.O_CREATE | os.O_TRUNC,
	boundary.ModeAppend: os.O_WRONLY | os.O_CREATE,
	boundary.ModeUpdate: os.O_RDWR | os.O_CREATE,
}

func (f *file) scratch() bool { return f.name == "" }
func (f *file) decodes() bool { return f.mode == boundary.ModeText && !f.written && !f.scratch() }
func (f *file) cost() int64   { return fileCost + int64(len(f.name)+cap(f.content)) }

func (f *file) failure(verb string, err error) error {
	if f.scratch() {
		return failure(verb, "a scratch file", err)
	}
	return failure(verb, f.name, err)
}

func (s *Service) restart(f *file, mode int64) error {
	if err := s.close(f); err != nil || mode == boundary.ModeLater {
		return err
	}
	if !f.scratch() {
		if err := s.attach(f, openFlags[mode]); err != nil {
			return err
		}
	}
	f.mode = mode
	switch mode {
	case boundary.ModeWrite:
		f.written, f.content = true, f.content[:0]
		if cap(f.content) > chunkSize { // room that no longer holds anything must not count
			s.host.Account(-int64(cap(f.content)))
			f.content = nil
		}
	case boundary.ModeAppend:
		size, err := s.size(f)
		if err != nil || size == 0 {
			return err
		}
		return s.seek(f, size)
	}
	return nil
}

func (s *Service) attach(f *file, flags int) (err error) {
	if s.open == maxOpen {
		return f.failure("open", fmt.Errorf("%d files are open already", maxOpen))
	}
	if f.os, err = s.openAny(f.name, flags); err != nil {
		return f.failure("open", err)
	}
	s.open++
	if f.offset > 0 {
		_, err = f.os.Seek(f.offset, io.SeekStart)
	}
	return f.failure("go on with", err)
}

// use makes sure that f is open, even in a fork or after a snapshot.
func (s *Service) use(f *file, verb string) error {
	switch {
	case f.mode == boundary.ModeLater:
		return f.failure(verb, errors.New("it is not open"))
	case f.os == nil && !f.scratch():
		return s.attach(f, openFlags[f.mode]&^(os.O_CREATE|os.O_TRUNC))
	default:
		return nil
	}
}

func (s *Service) close(f *file) (err error) {
	if f.os != nil {
		s.open--
		err = f.os.Close()
	}
	*f = file{name: f.name, mode: boundary.ModeLater, written: f.written, content: f.content}
	return f.failure("close", err)
}

// read returns up to n bytes, good until the next operation.
func (s *Service) read(f *file, n int64) ([]byte, error) {
	if err := s.use(f, "read"); err != nil {
		return nil, err
	}
	if f.mode == boundary.ModeWrite || f.mode == boundary.ModeAppend {
		return nil, f.failure("read", errors.New("it is open for writing"))
	}
	for len(f.text) == 0 {
		raw, err := s.readRaw(f, min(n, chunkSize))
		if err != nil || !f.decodes() {
			f.position = f.offset
			return raw, err
		}
		if f.text = f.decoder.decode(nil, raw); len(raw) == 0 {
			break
		}
	}
	return give(&f.text, &f.position, n), nil
}

// give takes up to n bytes from the front of text.
func give(text *[]byte, position *int64, n int64) []byte {
	part := (*text)[:min(n, int64(len(*text)))]
	*text, *position = (*text)[len(part):], *position+int64(len(part))
	return part
}

func (s *Service) readRaw(f *file, n int64) ([]byte, error) {
	if f.scratch() {
		rest := f.content[f.offset:]
		return give(&rest, &f.offset, n), nil
	}
	s.buffer = slices.Grow(s.buffer[:0], int(n))
	got, err := f.os.Read(s.buffer[:n])
	f.offset += int64(got)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return s.buffer[:got], f.failure("read", err)
}

func (s *Service) write(f *file, data []byte) (err error) {
	if err := s.use(f, "write"); err != nil {
		return err
	}
	n := len(data)
	switch {
	case openFlags[f.mode] == os.O_RDONLY:
		return f.failure("write", errors.New("it is open for reading"))
	case f.scratch():
		before := f.cost()
		f.content = append(f.content, data[copy(f.content[f.offset:], data):]...)
		s.host.Account(f.cost() - before)
	default:
		n, err = f.os.Write(s.allow(data))
	}
	f.offset += int64(n)
	f.position = f.offset
	return f.failure("write", err)
}

func (s *Service) size(f *file) (int64, error) {
	if err := s.use(f, "measure"); err != nil || f.scratch() {
		return int64(len(f.content)), err
	}
	size, err := sizeOf(f.os)
	return size, f.failure("measure", err)
}

var errPosition = errors.New("the position is outside it")

// seek stays inside the file, so that the limit on output bounds a file's size.
func (s *Service) seek(f *file, position int64) error {
	size, err := s.size(f)
	switch {
	case err != nil:
		return err
	case position < 0 || position > size && !f.decodes():
		return f.failure("move in", errPosition)
	case f.decodes():
		return s.seekText(f, position)
	}
	if !f.scratch() {
		if _, err := f.os.Seek(position, io.SeekStart); err != nil {
			return f.failure("move in", err)
		}
	}
	f.offset, f.position = position, position
	return nil
}

// seekText decodes its way to a position, since those of text are not the file's.
func (s *Service) seekText(f *file, position int64) error {
	if position < f.position {
		if err := s.restart(f, f.mode); err != nil {
			return err
		}
	}
	for f.position < position {
		part, err := s.read(f, position-f.position)
		if err != nil {
			return err
		}
		if len(part) == 0 {
			return f.failure("move in", errPosition)
		}
		s.host.Charge(int64(len(part)) >> 2)
	}
	return nil
}

func (f *file) save(w *codec.Writer) {
	w.Text(f.name)
	w.Int(f.mode)
	w.Bool(f.written)
	w.Int(f.offset)
	w.Int(f.position)
	f.decoder.save(w)
	w.Bytes(f.text)
	w.Bytes(f.content)
}

func loadFile(r *codec.Reader) *file {
	f := &file{
		name: r.Text(), mode: r.Below(boundary.ModeLater + 1), written: r.Bool(),
		offset: r.Below(math.MaxInt64), position: r.Int(), decoder: loadDecoder(r),
		text: slices.Clone(r.Bytes()), content: slices.Clone(r.Bytes()),
	}
	r.Check(!f.scratch() || f.offset <= int64(len(f.content)))
	return f
}
