package temporal

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/telos/telos/wasmhost"
)

// This is a stretch's side of pending calls: it gives the machine the workflow's answers, and reports the calls that remain.

// give answers a call. A person can be asked to answer again, but an activity
// cannot, so a result that the machine refuses becomes the call's error.
func (s *stretch) give(a answer) {
	var failure error
	if a.Error != "" {
		failure = errors.New(a.Error)
	}
	err := s.machine.Answer(a.ID, goValue(a.Value), failure)
	if err != nil && a.Final {
		err = s.machine.Answer(a.ID, nil, err)
	}
	if err != nil {
		s.out.Refused = addRefusals(s.out.Refused, err.Error())
	}
}

// goValue gives a bare false or null as Go's, which Lisp gets as NIL and so can test.
func goValue(text json.RawMessage) any {
	switch string(text) {
	case "false":
		return false
	case "null", "":
		return nil
	default:
		return text
	}
}

func addRefusals(list []string, reasons ...string) []string {
	for _, reason := range reasons {
		list = append(list, shortened(reason, maxRefusal))
	}
	return list[max(len(list)-maxRefusals, 0):]
}

// reportCalls notes in the output which calls have been made and which have ended. A new call that
// cannot go in a history is given an error instead, and the result then says that the program can go on.
func (s *stretch) reportCalls() (failedSome bool) {
	known := map[int64]bool{}
	for _, id := range s.in.Known {
		known[id] = true
	}
	var fresh []wasmhost.PendingCall
	count, size := 0, 0
	for _, p := range s.machine.Pending() {
		if !known[p.ID] {
			fresh = append(fresh, p)
			continue
		}
		delete(known, p.ID)
		_, n, _ := s.describe(p)
		count, size = count+1, size+n
	}
	s.out.Ended = slices.DeleteFunc(slices.Clone(s.in.Known), func(id int64) bool { return !known[id] })
	s.out.Made = nil
	for _, p := range fresh {
		call, n, err := s.describe(p)
		switch {
		case err != nil:
		case count == maxCalls:
			err = fmt.Errorf("a workflow may wait for at most %d calls at once", maxCalls)
		case size+n > maxArguments:
			err = fmt.Errorf("the calls that a workflow waits for may have at most %d KiB of arguments in all", maxArguments>>10)
		default:
			count, size = count+1, size+n
			s.out.Made = append(s.out.Made, call)
			continue
		}
		failedSome = s.machine.Answer(p.ID, nil, err) == nil || failedSome
	}
	return failedSome
}

// describe returns a call in the workflow's terms, and the size of its arguments.
func (s *stretch) describe(p wasmhost.PendingCall) (call newCall, size int, err error) {
	call.Call = Call{ID: p.ID, Name: p.Name, Args: make([]json.RawMessage, len(p.Args)), Awaits: awaitsSignal}
	if _, ok := s.Activities[p.Name]; !p.Due.IsZero() {
		call.Awaits, call.Sleep = awaitsTimer, time.Until(p.Due)
	} else if ok {
		call.Awaits = awaitsActivity
	}
	for i, arg := range p.Args {
		if call.Args[i], err = json.Marshal(arg); err != nil {
			return call, 0, fmt.Errorf("argument %d: %w", i+1, err)
		}
		size += len(call.Args[i]) + 1
	}
	return call, size, nil
}
