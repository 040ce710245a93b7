package object

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A symbol is mentioned if some expansion relies on what kind of definition it has.
//
// Machines share the pages of the base image until they write to them, and a program
// mentions names from all over it. So the first static symbols have their bits here,
// by their addresses, and only the others in themselves.
var mentions [1024]uint8

// mentionShift makes an address a bit's number. A symbol is larger than 1<<mentionShift bytes.
const mentionShift = 6

// mentionBit returns the number of s's bit in mentions, or -1.
func (s *Symbol) mentionBit() int {
	if at := uint32(guest.RefOf(s)); at < heap.StaticTop() && at>>mentionShift < 8*uint32(len(mentions)) {
		return int(at >> mentionShift)
	}
	return -1
}

// Mentioned reports whether s is mentioned.
func (s *Symbol) Mentioned() bool {
	if bit := s.mentionBit(); bit >= 0 {
		return mentions[bit/8]>>uint32(bit%8)&1 != 0
	}
	return s.mentioned
}

// SetMentioned says whether s is mentioned.
func (s *Symbol) SetMentioned(mentioned bool) {
	if bit := s.mentionBit(); bit < 0 {
		s.mentioned = mentioned
	} else if mentioned != s.Mentioned() {
		mentions[bit/8] ^= 1 << uint32(bit%8)
	}
}
