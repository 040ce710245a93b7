// Package stream is the guest's buffered byte streams over the host's files.
//
// A failure never leaves by itself: it sets Failed, after which reads give End
// and writes are dropped. A language checks after each statement, and raises
// its own error with Problem. Fuel does not depend on how input arrives.
package stream

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/system"
)

// End is what Get gives when there is no more.
const End = -1

const bufferSize = 4096

// A Stream's buffer holds bytes read ahead or bytes to be written, never both.
type Stream struct {
	Failed bool
	dirty  bool // it is on the list that FlushAll writes out
	file   uint32
	at     uint32 // next byte to read
	end    uint32 // end of the bytes read ahead
	used   uint32 // bytes to be written
	room   uint32 // bufferSize while writing, else 0, so that Put has one test
	next   *Stream
	handle *heap.Handle // nil for the console
	buffer [bufferSize]byte
}

var firstDirty *Stream

func (s *Stream) address() uint32 { return guest.AddressOf(&s.buffer[0]) }

// Get takes the next byte, or gives End. It may wait for input, and so spill.
func (s *Stream) Get() int32 {
	if s.at == s.end && !s.fill() {
		return End
	}
	s.at++
	return int32(guest.Load8(s.address() + s.at - 1))
}

//telos:noinline
func (s *Stream) fill() bool {
	s.Flush()
	for !s.Failed {
		n := guest.Host(boundary.OpRead, int64(s.file), int64(s.address()), bufferSize, 0, 0)
		if n != boundary.Again {
			if !s.check(n) {
				break
			}
			s.at, s.end = 0, uint32(n)
			return n > 0
		}
		system.Wait()
	}
	return false
}

// Read copies up to n bytes into an object, from offset on, and returns how
// many there were. They must hold no pointers. It may spill.
func (s *Stream) Read(object guest.Ref, offset, n uint32) uint32 {
	done := uint32(0)
	for done < n && (s.at != s.end || s.fill()) {
		part := min(n-done, s.end-s.at)
		guest.Copy(uint32(object)+offset+done, s.address()+s.at, part)
		s.at += part
		done += part
	}
	guest.Charge(int64(done >> 4))
	return done
}

// ReadLine is Read that stops after a line end, and costs no fuel.
//
//telos:busy
func (s *Stream) ReadLine(object guest.Ref, offset, n uint32) uint32 {
	done := uint32(0)
	for ended := false; !ended && done < n && (s.at != s.end || s.fill()); {
		from, to, limit, i := s.address()+s.at, uint32(object)+offset+done, min(n-done, s.end-s.at), uint32(0)
		for ; i < limit && !ended; i++ {
			c := guest.Load8(from + i)
			guest.Store8(to+i, c)
			ended = c == '\n'
		}
		s.at, done = s.at+i, done+i
	}
	return done
}

// Put writes a byte. Like all that writes, it does not spill.
func (s *Stream) Put(b byte) {
	if s.used == s.room {
		s.drain()
	}
	guest.Store8(s.address()+s.used, b)
	s.used++
}

// Write writes the n bytes at an address.
func (s *Stream) Write(from, n uint32) {
	guest.Charge(int64(n >> 4))
	for n > 0 {
		if s.used == s.room {
			s.drain()
		}
		part := min(n, s.room-s.used)
		guest.Copy(s.address()+s.used, from, part)
		s.used += part
		from += part
		n -= part
	}
}

// WriteFrom writes n bytes of an object, from offset on. Unlike the other writes
// it has safe points, so it suits any length.
func (s *Stream) WriteFrom(object guest.Ref, offset, n uint32) {
	for ; n > bufferSize; offset, n = offset+bufferSize, n-bufferSize {
		s.Write(uint32(object)+offset, bufferSize)
		guest.Poll()
	}
	s.Write(uint32(object)+offset, n)
}

// WriteString writes text.
func (s *Stream) WriteString(text string) { s.Write(guest.Data(text), uint32(len(text))) }

// drain leaves the whole buffer free for writing.
//
//telos:noinline
func (s *Stream) drain() {
	s.Flush()
	if s.at != s.end {
		s.MoveTo(s.Position())
	}
	if s.file == boundary.Stderr && output != nil {
		output.Flush()
	}
	if !s.dirty {
		s.dirty, s.next = true, firstDirty
		firstDirty = s
	}
	s.at, s.end, s.room = 0, 0, bufferSize
}

// Flush hands the host what has been written.
func (s *Stream) Flush() {
	if s.used > 0 && !s.Failed {
		s.check(guest.Host(boundary.OpWrite, int64(s.file), int64(s.address()), int64(s.used), 0, 0))
	}
	s.used, s.room = 0, 0
}

// FlushAll flushes every stream. The driver calls it whenever the host gets control.
func FlushAll() {
	for firstDirty != nil {
		s := firstDirty
		firstDirty = s.next
		s.dirty, s.next = false, nil
		s.Flush()
	}
}

func (s *Stream) check(result int64) bool {
	if result == boundary.Refused {
		s.Failed = true
	}
	return result != boundary.Refused
}
