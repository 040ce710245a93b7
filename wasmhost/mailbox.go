package wasmhost

import (
	"encoding/binary"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
)

// A buffer for messages is used again unless it has grown past this.
const keptBuffer = 4 << 10

// lengthSize is the room that an outgoing message leaves before itself, for boundary.MailLength.
const lengthSize = boundary.MailBody - boundary.MailLength

// A mailbox is the host's side of the messages of calls, both ways. A core too old
// to have boundary's mailbox gets the same messages through its import.
type mailbox struct {
	edition  uint32 // of the core, once it has been entered or sent a message; see boundary.Edition
	opened   bool
	entered  bool
	sent     []byte // a copy of what the guest last gave to OpSend
	received []byte // the message with which the last entry ended; it may be a view of the guest's memory
	declined []byte // the call that boundary.OpCall did not make, until the guest has spilled
	outgoing []byte // room for the host's next
	grant    [boundary.MailLength - boundary.MailRoom]byte
	small    [64]byte // outgoing, at first
}

// hasMailbox reports whether the core has boundary's mailbox.
func (m *Machine) hasMailbox() bool {
	if !m.opened {
		m.openMailbox()
	}
	return m.edition >= boundary.EditionMailbox
}

func (m *Machine) openMailbox() {
	m.opened, m.outgoing = true, m.small[:]
	if m.instance.Size() >= boundary.MailEnd {
		m.edition = binary.LittleEndian.Uint32(m.instance.Read(boundary.EditionAt, 4))
	}
}

// compose starts a message in e, for post.
func (m *Machine) compose(e *marshal.Encoder) {
	e.JSON = m.hasMailbox()
	e.Data, e.Types, e.Room = m.outgoing[:lengthSize], m.image.Types, m.messageRoom()
}

// post gives the guest a call, or the reply to its own.
func (m *Machine) post(composed []byte) {
	if cap(composed) != cap(m.outgoing) && cap(composed) <= keptBuffer {
		m.outgoing = composed
	}
	message := composed[lengthSize:]
	if m.edition < boundary.EditionMailbox {
		m.inbox = message
		return
	}
	if len(message) > boundary.MailEnd-boundary.MailBody {
		m.inbox, composed = message, composed[:lengthSize]
	}
	binary.LittleEndian.PutUint64(composed, uint64(len(composed)-lengthSize))
	m.instance.Write(boundary.MailLength, composed)
}

// fillMailbox precedes an entry.
func (m *Machine) fillMailbox(entry int32) {
	slice := int64(0)
	if entry != boundary.EnterAbort && entry != boundary.EnterTrace && entry != boundary.EnterFreeze && entry != boundary.EnterCollect {
		slice = m.refuel(0, false)
	}
	binary.LittleEndian.PutUint64(m.grant[:], uint64(m.room()))
	binary.LittleEndian.PutUint64(m.grant[boundary.MailSlice-boundary.MailRoom:], uint64(slice))
	m.instance.Write(boundary.MailRoom, m.grant[:])
}

// emptyMailbox follows an entry.
func (m *Machine) emptyMailbox(status int32) {
	words := m.instance.Read(boundary.MailUsed, boundary.MailRoom-boundary.MailUsed)
	m.spend(&m.slice, int64(binary.LittleEndian.Uint64(words)))
	span := binary.LittleEndian.Uint64(words[boundary.MailSent-boundary.MailUsed:])
	if at, n := uint32(span>>32), uint32(span); int64(at)+int64(n) > m.instance.Size() {
		m.broken = errMalformed
	} else if n > 0 || status == boundary.Calling {
		m.received = m.instance.Read(at, n)
	}
}

// messageRoom bounds a message, and its form in Go. With the machine's own memory, the
// process then stays within what docs/sandbox.md promises.
func (m *Machine) messageRoom() int64 {
	return min(m.config.Limits.Memory, image.MaxMemory-32<<20) + 32<<20
}

// open starts d on the message with which the last entry ended.
func (m *Machine) open(d *marshal.Decoder) {
	d.Reader, d.Types, d.Room = wire.NewReader(m.received), m.image.Types, m.messageRoom()
	if cap(m.sent) > keptBuffer {
		m.sent = nil
	}
}
