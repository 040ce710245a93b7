package text

import (
	"encoding/binary"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/service"
)

const (
	sizeFuel = 4 // for each unit of a pattern's size, at each use
	// Text up to this long is searched in place, which is quickest. Longer text goes
	// through a reader, to be charged only for what the search reads.
	shortText = 256
	// A search looks whether the machine is cancelled after so many steps. If so, it starts again when resumed.
	stepsPerLook = 100_000
)

// pattern returns the compiled form of source, and charges for it.
func (s *text) pattern(source span) *pattern {
	if source.length() > maxPatternBytes {
		return &pattern{err: errTooLarge}
	}
	p := patternFor(s.read(source))
	s.fuel += sizeFuel * p.size
	return p
}

func (s *text) explain(source, room span) int64 {
	err := s.pattern(source).err
	if err == nil {
		err = errTooLarge // only the pattern for a later match was refused
	}
	problem := err.Error()
	problem = strings.ToValidUTF8(problem[:min(int64(len(problem)), room.length())], "")
	s.host.Write(room.address(), []byte(problem))
	return int64(len(problem))
}

func (s *text) groupNamed(source, name span) int64 {
	p := s.pattern(source)
	if p.err != nil || name.length() > maxPatternBytes {
		return -1
	}
	return int64(p.first.SubexpIndex(string(s.read(name))))
}

func (s *text) match(source, subject span, from int64, room span, work int64) int64 {
	if from < 0 || from > subject.length() {
		service.Faultf("a search starts at %d in %d bytes", from, subject.length())
	}
	p := s.pattern(source)
	re, err := p.first, p.err
	if err == nil && from > 0 && p.later != nil {
		re, err = p.later()
		before := min(from, utf8.UTFMax)
		_, n := utf8.DecodeLastRune(s.host.Read(subject.address()+from-before, before))
		from -= int64(n)
	}
	if err != nil {
		return boundary.Refused
	}
	bounds, unfinished := s.search(re, p.steps, subject.address()+from, subject.length()-from, work)
	if unfinished != 0 {
		return unfinished
	}
	if bounds != nil && re != p.first {
		bounds = bounds[2:]
	}
	if int64(len(bounds)) <= room.length() {
		s.writeBounds(bounds, int(from), room.address())
	}
	return int64(len(bounds) / 2)
}

// search looks in the n bytes at an address, unless that takes more steps than work or
// is cancelled: then unfinished is boundary.TooLong or boundary.Again, and otherwise 0.
func (s *text) search(re *regexp.Regexp, steps, address, n, work int64) (bounds []int, unfinished int64) {
	byteFuel := 4 + steps/2
	if n <= shortText && n*steps <= min(work, 4*stepsPerLook) {
		s.fuel += n * byteFuel
		return re.FindSubmatchIndex(s.host.Read(address, n)), 0
	}
	r := &reader{host: s.host, at: address, end: address + n, stop: address + work/steps, stride: 1 + stepsPerLook/steps}
	r.look = address + r.stride
	bounds = re.FindReaderSubmatchIndex(r)
	s.fuel += (r.at - address) * byteFuel
	return bounds, r.unfinished
}

func (s *text) writeBounds(bounds []int, offset int, to int64) {
	out := s.out[:0]
	for _, at := range bounds {
		if at >= 0 {
			at += offset
		}
		out = binary.LittleEndian.AppendUint32(out, uint32(at))
	}
	s.out = out
	s.host.Write(to, out)
}

// A reader gives the characters of the guest's text, but none past stop.
type reader struct {
	host          service.Host
	ahead         []byte // some of the text from at on
	at, end, stop int64
	look, stride  int64 // where it next looks for a cancel, and how often
	unfinished    int64
}

func (r *reader) ReadRune() (rune, int, error) {
	switch {
	case r.at >= r.end:
		return 0, 0, io.EOF
	case r.at >= r.stop:
		r.unfinished = boundary.TooLong
	case r.at >= r.look:
		if r.look = r.at + r.stride; r.host.Cancelled() {
			r.unfinished = boundary.Again
		}
	}
	if r.unfinished != 0 {
		return 0, 0, io.EOF
	}
	if len(r.ahead) < utf8.UTFMax {
		r.ahead = r.host.Read(r.at, min(r.end-r.at, shortText))
	}
	c, n := utf8.DecodeRune(r.ahead)
	r.ahead, r.at = r.ahead[n:], r.at+int64(n)
	return c, n, nil
}
