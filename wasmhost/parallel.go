package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/calls"
	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/service"
)

// This is the parent's side of PARALLEL. The guest makes a call that the whole machine waits
// for. The host forks it for each item, and answers the call in each fork with that item's
// index. The parent takes the outcomes in order, with their output and fuel, so a program
// cannot tell how many cores there were.

// maxSplitDepth bounds PARALLEL within PARALLEL, since each level holds a fork.
const maxSplitDepth = 8

var (
	errSplitsTooDeep = fmt.Errorf("it is nested %d deep", maxSplitDepth)
	errSplitBroken   = errors.New("it was interrupted")
)

// split answers boundary.OpSplit.
func (m *Machine) split(items int64, first bool) int64 {
	if m.nesting > 0 || m.calls().Splitting() != nil {
		return boundary.Refused
	}
	s := calls.Split{Items: min(max(items, 0), math.MaxInt32), First: first}
	c := m.calls().Add(calls.Splitting, s.Encode(), 0)
	if m.item.depth == maxSplitDepth {
		m.answerError(c, "PARALLEL", errSplitsTooDeep)
	}
	return c.ID
}

// splitting reports whether the guest waits for PARALLEL.
func (m *Machine) splitting() bool {
	return m.services[service.Calls] != nil && m.calls().Count(calls.Splitting) > 0 && !m.exempt
}

// workOnSplit goes on with PARALLEL, and reports whether the guest may be entered again.
// If not, the machine is broken or m.pause says why it pauses.
func (m *Machine) workOnSplit(ctx context.Context) bool {
	c := m.calls().Splitting()
	s, err := calls.DecodeSplit(c.Message)
	if err != nil {
		m.broken = errMalformed
		return false
	}
	m.calls().Rewrite(c, nil)
	d := calls.DelegationOf(ctx)
	switch {
	case d == nil:
		m.runItems(ctx, s, s.Items, func(o calls.Outcome) bool { return m.takeOutcome(c, s, o) })
	case d.From != d.To:
		m.runItemsFor(ctx, d, *s)
	default:
		for len(d.Outcomes) > 0 && s.Done < s.Items && m.takeOutcome(c, s, d.Outcomes[0]) {
			d.Outcomes = d.Outcomes[1:]
		}
		d.Outcomes = nil
	}
	switch {
	case m.broken != nil:
		return false
	case c.State == calls.Answered:
	case m.stop != nil || m.requests.has(wantAbort|wantClose|wantBreak):
		m.answerError(c, "PARALLEL", errSplitBroken) // the guest learns the reason when it asks for fuel
	case s.Done == s.Items && s.First:
		m.answerSplit(c, wire.Head{}.Append(nil))
	case s.Done == s.Items:
		m.answerSplit(c, append(wire.AppendList(nil, int(s.Items)), s.Values...))
	default:
		m.calls().Rewrite(c, s.Encode())
		return m.pauseSplit(ctx, d, s)
	}
	m.dropPausedItem()
	return true
}

// pauseSplit is workOnSplit for one that is unfinished.
func (m *Machine) pauseSplit(ctx context.Context, d *calls.Delegation, s *calls.Split) bool {
	m.takeFuel()
	switch {
	case m.fuelLeft() == 0:
		m.pause = ErrFuel
	case d != nil:
		m.pause, d.Wanted = ErrPending, s
	case ctx.Err() != nil:
		m.pause = ctx.Err()
	default:
		return m.workOnSplit(ctx) // fuel has been added
	}
	return false
}

// takeOutcome takes that of the next item, and reports whether to go on to the one after.
func (m *Machine) takeOutcome(c *calls.Call, s *calls.Split, o calls.Outcome) bool {
	m.spend(&m.slice, o.Fuel)
	m.slice = 0
	m.publishStats()
	console := (*host)(m).Service(service.Files).(*files.Service)
	console.Print(boundary.Stdout, o.Stdout)
	console.Print(boundary.Stderr, o.Stderr)
	switch {
	case o.Ending == calls.Paused: // runItems has kept its fork
	case o.Ending == calls.TooMuchOutput:
		(*host)(m).Stop(ErrOutput)
	case o.Ending == calls.NoMemory || !m.fits(int64(len(s.Values)+len(o.Message))):
		(*host)(m).Stop(ErrMemory)
	case o.Ending == calls.Raised:
		m.calls().Answer(c, o.Message, nil)
	case o.Ends(s.First):
		m.answerSplit(c, o.Message)
	default:
		if s.Done++; !s.First {
			s.Values = append(s.Values, o.Message...)
		}
		return m.stop == nil && m.fuelLeft() > 0
	}
	return false
}

func (m *Machine) answerSplit(c *calls.Call, result []byte) {
	m.calls().Answer(c, append(wire.AppendList(nil, 1), result...), nil)
}

// runItemsFor works out the items that a delegation asks for. It takes only their fuel, so that they share the limit.
func (m *Machine) runItemsFor(ctx context.Context, d *calls.Delegation, s calls.Split) {
	s.Done = d.From
	held := int64(0)
	m.runItems(ctx, &s, min(d.To, s.Items), func(o calls.Outcome) bool {
		if held += o.Size(); !m.fits(held) {
			o = calls.Outcome{Ending: calls.NoMemory, Fuel: o.Fuel}
		}
		m.spend(&m.slice, o.Fuel)
		d.Outcomes = append(d.Outcomes, o)
		return !o.Ends(s.First) && m.fuelLeft() > 0
	})
}
