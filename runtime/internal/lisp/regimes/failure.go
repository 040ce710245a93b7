package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/eval"
)

// An error that nothing in a process catches ends that process, and is raised again
// in whoever joins it. If nobody does, it fails the computation when that would
// otherwise end, or be in deadlock.

// An ended is the result of a process that has failed.
type ended struct {
	failure *eval.Failure
	joined  bool
	earlier *ended
}

var (
	latestEnded *ended // the list of those since there were last none to report
	unjoined    int
)

// FailProcess ends the running process with a Failure, or the computation if it began in that process.
func FailProcess(failure, _ Value) Value {
	f := guest.As[*eval.Failure](failure)
	if control.InStarter() || eval.Uninterruptible {
		f.Report()
	}
	latestEnded = &ended{failure: f, earlier: latestEnded}
	unjoined++
	return Halt(Nil, guest.Box(latestEnded))
}

// FailureOf returns the message of the error that ended a process, or "".
func FailureOf(t *control.Task) string {
	if guest.Is[*ended](t.Result) {
		return guest.As[*ended](t.Result).failure.Message
	}
	return ""
}

// resultOf returns the value of a process that is done, or raises its error.
func resultOf(t *control.Task) Value {
	if !guest.Is[*ended](t.Result) {
		return t.Result
	}
	e := guest.As[*ended](t.Result)
	if !e.joined {
		e.joined = true
		unjoined--
	}
	if unjoined == 0 {
		forgetEnded()
	}
	for {
		if v := eval.RaiseAgain(e.failure); v != Unbound {
			return v
		}
	}
}

// ReportUnjoined fails the computation with the earliest error that no JOIN has raised, if there is one.
func ReportUnjoined() {
	if unjoined > 0 {
		earliestUnjoined().Report()
	}
}

func earliestUnjoined() *eval.Failure {
	var f *eval.Failure
	for e := latestEnded; e != nil; e = e.earlier {
		if !e.joined {
			f = e.failure
		}
	}
	return f
}

func forgetEnded() {
	for latestEnded != nil {
		e := latestEnded
		latestEnded, e.earlier, e.joined = e.earlier, nil, true
	}
	unjoined = 0
}
