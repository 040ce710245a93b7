package wasmhost

import (
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/service"
)

// Bounds on what a guest may report of a failure.
const (
	maxMessage = 64 << 10
	maxName    = 1 << 10
	maxFrames  = 1000
)

// A report is what is known of how the computation under way will end.
type report struct {
	message   string
	frames    []Frame
	arguments []string // of the first frames
	status    int
	caused    bool // by the latest error of a Go function
}

// answer is the guest's one import. Once the machine is broken every operation
// gives 0, which to OpRefuel means stop.
func (m *Machine) answer(op int32, a, b, c, d, e int64) (result int64) {
	if m.broken != nil {
		return 0
	}
	defer func() {
		if r := recover(); r != nil {
			m.broken, result = faultError(r), 0
		}
	}()
	h := (*host)(m)
	switch op {
	case boundary.OpCall:
		return m.callInPlace(a, b, c, d)
	case boundary.OpRefuel:
		return m.refuel(a, b == 1)
	case boundary.OpUsed:
		m.spend(&m.slice, a)
	case boundary.OpRoom:
		return m.room()
	case boundary.OpCancelled:
		if h.Cancelled() || m.engine.stress != 0 {
			return 1
		}
	case boundary.OpAdmit:
		if !m.admit(0) {
			return boundary.Again
		}
	case boundary.OpExhausted:
		m.broken = ErrMemory
	case boundary.OpCollected:
		m.collections, m.fullCollections, m.liveBytes = m.collections+1, m.fullCollections+(a&1), int64(uint32(b))
	case boundary.OpInUse:
		m.liveBytes = int64(uint32(a))
	case boundary.OpFrozen:
		m.liveBytes, m.frozen = int64(uint32(a)), true
	case boundary.OpUnused:
		m.instance.Discard(int64(uint32(a)))
	case boundary.OpPinned:
		return min(m.heldBefore, 1)
	case boundary.OpRelease:
		h.Service(service.Owner(uint32(a))).Release(uint32(a))
	case boundary.OpFailure, boundary.OpFrame, boundary.OpOmitted, boundary.OpArguments, boundary.OpStatus:
		m.note(op, a, b, c, d, e)
	case boundary.OpSend:
		m.sent = append(m.sent[:0], h.Read(a, b)...)
	case boundary.OpReceive:
		if result = int64(len(m.inbox)); result <= b {
			h.Write(a, m.inbox)
			m.inbox = nil
		}
	case boundary.OpSleep:
		return m.sleep(a)
	case boundary.OpSplit:
		return m.split(a, b == 1)
	case boundary.OpEndItem:
		return m.endItem(a == 1)
	case boundary.OpAnswered:
		m.gatherAnswers(m.ctx)
		return m.calls().TakeNews()
	case boundary.OpTakeAnswer:
		return m.takeAnswer(a)
	case boundary.OpStep:
		return m.step(a, b, c, d, e)
	case boundary.OpFuncs:
		m.inbox = m.funcs.Names()
	case boundary.OpHasFunc:
		if m.funcs.Named(h.Read(a, min(b, maxName))) != nil {
			return 1
		}
	default:
		return h.Service(service.ID(min(uint32(op)/100, service.IDs))).Call(op, a, b, c, d, e)
	}
	return result
}

func (m *Machine) note(op int32, a, b, c, d, e int64) {
	h, r := (*host)(m), &m.report
	switch {
	case op == boundary.OpStatus:
		r.status = int(int32(a))
	case op == boundary.OpFailure:
		r.message, r.caused = string(h.Read(a, min(b, maxMessage))), c == 1
	case op == boundary.OpFrame && len(r.frames) < maxFrames:
		r.frames = append(r.frames, Frame{
			Name: string(h.Read(a, min(b, maxName))), File: string(h.Read(c, min(d, maxMessage))),
			Line: int(int32(e >> 32)), Column: int(int32(e)),
		})
	case op == boundary.OpArguments:
		name := string(h.Read(a, min(b, maxName)))
		if i := slices.IndexFunc(r.frames[len(r.arguments):], func(f Frame) bool { return f.Name == name }); i >= 0 {
			r.arguments = append(append(r.arguments, make([]string, i)...), string(h.Read(c, min(d, maxMessage))))
		}
	case op == boundary.OpOmitted && len(r.frames) > 0:
		r.frames[len(r.frames)-1].Omitted += int(a)
	}
}
