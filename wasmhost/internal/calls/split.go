package calls

import (
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
)

// A Split is a use of PARALLEL, and how far it has got. It is the Message of a call that is Splitting.
type Split struct {
	Items int64
	First bool // it ends at the first value that is not nil
	// Done counts the items whose outcomes have been taken, which is in order. Values has their values, end to end.
	Done   int64
	Values []byte
	// Paused is a snapshot of the next item's fork, in a copy of a machine that paused within that item.
	Paused []byte
}

// Encode returns s as a Message.
func (s *Split) Encode() []byte {
	var w codec.Writer
	w.Int(s.Items)
	w.Bool(s.First)
	w.Int(s.Done)
	w.Bytes(s.Values)
	w.Bytes(s.Paused)
	return w.Data
}

// DecodeSplit reads what Encode wrote.
func DecodeSplit(message []byte) (*Split, error) {
	r := codec.NewReader(message)
	s := &Split{Items: r.Below(1 << 62), First: r.Bool(), Done: r.Below(1 << 62), Values: r.Bytes(), Paused: r.Bytes()}
	s.Values = s.Values[:len(s.Values):len(s.Values)] // so that adding to it leaves the message alone
	return s, r.End()
}

// Splitting returns the call that is a Split, or nil. There is at most one, since the whole machine waits for it.
func (s *Service) Splitting() *Call {
	if s.count[Splitting] > 0 {
		for _, c := range s.calls {
			if c.State == Splitting {
				return c
			}
		}
	}
	return nil
}

// Rewrite gives a call another message, which it keeps.
func (s *Service) Rewrite(c *Call, message []byte) {
	s.host.Account(int64(len(message) - len(c.Message)))
	c.Message = message
}

// An Ending says how the fork of an item stopped.
type Ending int64

// The endings. Their numbers are stored.
const (
	Gave          Ending = iota // the Message is its value
	Raised                      // the Message is a list of its error's code and text
	Paused                      // for lack of fuel or time
	NoMemory                    // it reached that limit
	TooMuchOutput               // likewise
	endings
)

// An Outcome is all that the parent learns of one item.
type Outcome struct {
	Ending         Ending
	Message        []byte
	Stdout, Stderr []byte
	Fuel           int64
}

// Size returns about how many bytes o holds.
func (o *Outcome) Size() int64 { return int64(len(o.Message) + len(o.Stdout) + len(o.Stderr) + 100) }

// Ends reports whether the items after o have no effect.
func (o *Outcome) Ends(first bool) bool {
	return o.Ending != Gave || first && len(o.Message) > 0 && o.Message[0] != boundary.TagNil
}

const outcomesVersion = 1

// EncodeOutcomes returns outcomes in the form in which they go between workers.
func EncodeOutcomes(outcomes []Outcome) []byte {
	var w codec.Writer
	w.Int(outcomesVersion)
	codec.WriteList(&w, outcomes, func(o Outcome) {
		w.Int(int64(o.Ending))
		w.Bytes(o.Message)
		w.Bytes(o.Stdout)
		w.Bytes(o.Stderr)
		w.Int(o.Fuel)
	})
	return w.Data
}

// DecodeOutcomes reads what EncodeOutcomes wrote.
func DecodeOutcomes(data []byte) ([]Outcome, error) {
	r := codec.NewReader(data)
	if r.Int() != outcomesVersion {
		return nil, errors.New("the outcomes of PARALLEL were written by a later release")
	}
	outcomes := codec.ReadList(r, func() Outcome {
		return Outcome{Ending(r.Below(int64(endings))), r.Bytes(), r.Bytes(), r.Bytes(), r.Below(1 << 62)}
	})
	return outcomes, r.End()
}
