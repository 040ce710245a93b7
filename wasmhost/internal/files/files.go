// Package files is the service behind the guest's streams: the console, granted
// files and scratch files, and the run's arguments, clock and seed.
package files

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/wasmhost/internal/service"
)

// ErrOutput stops a machine that has written all it may.
var ErrOutput = errors.New("output limit reached")

const maxName = 4096

// A Service is one machine's files.
type Service struct {
	host     service.Host
	settings service.Settings
	files    *service.Handles[*file]
	input    input
	open     int      // files of the operating system's
	written  int64    // bytes, against the limit
	printed  [2]int64 // positions of standard output and error
	ticks    int64    // readings of the clock
	problem  string
	buffer   []byte
}

// New makes the service.
func New(host service.Host) service.Service {
	s := &Service{host: host, settings: host.Settings(), files: service.NewHandles[*file](service.Files)}
	s.input.reader = s.settings.Stdin
	return s
}

// Wait returns when the input that the guest waits for has come, or ctx is done, or stop is closed.
func (s *Service) Wait(ctx context.Context, stop <-chan struct{}) { s.input.wait(ctx, stop) }

// Call performs one of the operations in ffi/boundary/files.go.
func (s *Service) Call(op int32, a, b, c, d, _ int64) int64 {
	result, err := s.call(op, a, b, c, d)
	if err != nil {
		s.problem = err.Error()
		return boundary.Refused
	}
	return result
}

// An operation that takes a call of the operating system costs about this much fuel.
const systemFuel = 1000

func (s *Service) call(op int32, a, b, c, d int64) (int64, error) {
	switch op {
	case boundary.OpOpen:
		return s.openNamed(s.name(a, b), checkMode(c))
	case boundary.OpScratch:
		if !s.host.Admit(fileCost) {
			return boundary.Again, nil
		}
		return s.add(&file{mode: boundary.ModeUpdate}), nil
	case boundary.OpRemove:
		return 0, s.remove(s.name(a, b))
	case boundary.OpRename:
		return 0, s.rename(s.name(a, b), s.name(c, d))
	case boundary.OpProblem:
		return s.copyOut(s.problem, a, b), nil
	case boundary.OpArgument:
		if a < 0 || a >= int64(len(s.settings.Args)) {
			return boundary.Refused, nil
		}
		return s.copyOut(s.settings.Args[a], b, c), nil
	case boundary.OpClock:
		return s.clock(), nil
	case boundary.OpSeed:
		return s.settings.Seed, nil
	case boundary.OpTerminal:
		if isTerminal(s.settings.Stdin) {
			return 1, nil
		}
		return 0, nil
	}
	if a >= boundary.Stdin && a <= boundary.Stderr {
		return s.console(op, a, b, c)
	}
	return s.onFile(op, s.files.Get(a), b, c)
}

func (s *Service) onFile(op int32, f *file, b, c int64) (int64, error) {
	switch op {
	case boundary.OpRead:
		data, err := s.read(f, max(c, 1))
		s.host.Write(b, data)
		return int64(len(data)), err
	case boundary.OpWrite:
		return 0, s.write(f, s.host.Read(b, c))
	case boundary.OpPosition:
		return f.position, nil
	}
	if !f.scratch() {
		s.host.Charge(systemFuel)
	}
	switch op {
	case boundary.OpRestart:
		return 0, s.restart(f, checkMode(b))
	case boundary.OpSeek:
		return 0, s.seek(f, b)
	case boundary.OpSize:
		return s.size(f)
	case boundary.OpClose:
		return 0, s.close(f)
	default:
		service.Faultf("no operation %d", op)
		return 0, nil
	}
}

func (s *Service) console(op int32, which, b, c int64) (int64, error) {
	isInput := which == boundary.Stdin
	switch {
	case op == boundary.OpRead && isInput:
		if !s.input.ready() {
			return boundary.Again, nil
		}
		data := give(&s.input.text, &s.input.position, max(c, 1))
		if s.host.Write(b, data); len(data) == 0 {
			return 0, s.input.err
		}
		return int64(len(data)), nil
	case op == boundary.OpWrite && !isInput:
		s.Print(which, s.host.Read(b, c))
		return 0, nil
	case op == boundary.OpPosition && isInput:
		return s.input.position, nil
	case op == boundary.OpPosition:
		return s.printed[which-boundary.Stdout], nil
	case op == boundary.OpClose, op == boundary.OpRestart && isInput == (b <= boundary.ModeText):
		return 0, nil
	case isInput:
		return 0, errors.New("standard input can only be read, in order")
	default:
		return 0, errors.New("standard output can only be written, in order")
	}
}

// Print writes to standard output or error. It stops the machine if it fails: nothing is to be gained by going on.
func (s *Service) Print(which int64, data []byte) {
	w := [...]io.Writer{s.settings.Stdout, s.settings.Stderr}[which-boundary.Stdout]
	s.printed[which-boundary.Stdout] += int64(len(data))
	if data = s.allow(data); w != nil && len(data) > 0 {
		if _, err := w.Write(data); err != nil {
			s.host.Stop(fmt.Errorf("cannot write the program's output: %w", reason(err)))
		}
	}
}

// allow returns as much of data as the limit on output leaves room for.
func (s *Service) allow(data []byte) []byte {
	if room := s.settings.MaxOutput - s.written; s.settings.MaxOutput > 0 && int64(len(data)) > room {
		data = data[:room]
		s.host.Stop(ErrOutput)
	}
	s.written += int64(len(data))
	return data
}

func (s *Service) openNamed(name string, mode int64) (int64, error) {
	if name == "" || len(name) > maxName {
		return 0, errors.New("a file's name may not be empty or very long")
	}
	f := &file{name: name}
	if err := s.restart(f, mode); err != nil {
		return 0, errors.Join(err, s.close(f))
	}
	return s.add(f), nil
}

func (s *Service) add(f *file) int64 {
	s.host.Account(f.cost())
	return s.files.Add(f)
}

func (s *Service) name(at, n int64) string {
	name := string(s.host.Read(at, min(n, maxName+1)))
	s.host.Charge(NameFuel(name))
	return name
}

// NameFuel is the cost of finding where a name leads.
func NameFuel(name string) int64 {
	return systemFuel * int64(5+strings.Count(name, "/")+strings.Count(name, `\`))
}

func checkMode(mode int64) int64 {
	if mode < 0 || mode > boundary.ModeLater {
		service.Faultf("no file mode %d", mode)
	}
	return mode
}

func (s *Service) copyOut(text string, to, room int64) int64 {
	if int64(len(text)) <= room {
		s.host.Write(to, []byte(text))
	}
	return int64(len(text))
}

// clock, unless one was granted, moves on a millisecond each time it is read.
func (s *Service) clock() int64 {
	if s.settings.Clock != nil {
		return s.settings.Clock().UnixNano()
	}
	s.ticks++
	return s.ticks * int64(time.Millisecond)
}

// Release closes a file that the guest has dropped.
func (s *Service) Release(handle uint32) {
	f := s.files.Remove(int64(handle))
	s.host.Account(-f.cost())
	_ = s.close(f) // nobody is left to tell
}

// LimitOutput allows so many more bytes to be written.
func (s *Service) LimitOutput(bytes int64) { s.settings.MaxOutput, s.written = bytes, 0 }

// Fork copies the files; the limit on output counts afresh.
func (s *Service) Fork(host service.Host) (service.Service, error) {
	c := New(host).(*Service)
	c.files = s.files.Clone(func(f *file) *file {
		copied := *f
		copied.os, copied.text = nil, slices.Clone(f.text)
		copied.content = append(make([]byte, 0, cap(f.content)), f.content...)
		return &copied
	})
	c.input = s.input
	c.input.reader, c.input.text, c.input.pending = c.settings.Stdin, slices.Clone(s.input.text), nil
	c.input.ended = false
	c.printed, c.ticks, c.problem = s.printed, s.ticks, s.problem
	return c, nil
}

// Save writes all but the grants, which a snapshot must not carry.
func (s *Service) Save(w *codec.Writer) {
	s.files.Save(w, func(f *file) { f.save(w) })
	s.input.save(w)
	w.Int(s.printed[0])
	w.Int(s.printed[1])
	w.Int(s.ticks)
	w.Text(s.problem)
}

// Load undoes Save.
func (s *Service) Load(r *codec.Reader) error {
	s.files.Load(r, func() *file {
		f := loadFile(r)
		s.host.Account(f.cost())
		return f
	})
	s.input.load(r)
	s.printed, s.ticks, s.problem = [2]int64{r.Int(), r.Int()}, r.Int(), r.Text()
	return nil
}

// Close closes every file.
func (s *Service) Close() (err error) {
	for f := range s.files.All {
		err = errors.Join(err, s.close(f))
	}
	return err
}
