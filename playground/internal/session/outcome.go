package session

import (
	"errors"
	"fmt"

	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// An outcome is why a machine is not running.
type outcome struct {
	reason, report string
	status         int
	faults         []Mark
}

// The command line's exit statuses.
const (
	statusFailed = 1 + iota
	statusWrong
	statusLimit
)

func (r *run) outcome() outcome {
	switch {
	case r.State == debugger.Ended:
		return describe(r.Err, r.limits)
	case r.State == debugger.Waiting:
		return outcome{reason: "Waiting for input"}
	case r.State == debugger.Pending:
		return outcome{reason: "Waiting for an answer"}
	case r.State == debugger.Running && r.retracing != nil:
		return outcome{reason: "Running again in steps, to go back"}
	case r.State == debugger.Running:
		return outcome{}
	case r.opened:
		return outcome{reason: "Paused, as in the snapshot"}
	}
	reasons := map[debugger.Reason]string{debugger.AtStep: "Paused", debugger.AtBreakpoint: "Paused at a breakpoint", debugger.Stopped: "Stopped"}
	return outcome{reason: reasons[r.Reason]}
}

// describe takes the error with which a run ended.
func describe(err error, l wasmhost.Limits) outcome {
	limit := func(name, amount string) outcome {
		return outcome{reason: "Stopped at the " + name + " limit", report: fmt.Sprintf("%v (%s)", err, amount), status: statusLimit}
	}
	if e, ok := errors.AsType[*wasmhost.RunError](err); ok {
		return outcome{"Failed", e.Report(), statusFailed, []Mark{{Place: Place{e.File, e.Line, e.Column}, Message: e.Message}}}
	}
	if e, ok := errors.AsType[*wasmhost.ExitError](err); ok {
		return outcome{reason: fmt.Sprintf("Finished with status %d", e.Status), status: e.Status}
	}
	switch {
	case err == nil:
		return outcome{reason: "Finished"}
	case errors.Is(err, wasmhost.ErrMemory):
		return limit("memory", fmt.Sprintf("%d MiB", l.Memory>>20))
	case errors.Is(err, wasmhost.ErrOutput):
		return limit("output", fmt.Sprintf("%d KiB", l.Output>>10))
	case errors.Is(err, wasmhost.ErrFuel):
		return limit("fuel", fmt.Sprint(l.Fuel))
	}
	return outcome{reason: "Failed", report: err.Error(), status: statusFailed}
}

// refused takes the error, if any, of a compilation.
func refused(err error) outcome {
	if err == nil {
		return outcome{}
	}
	o := outcome{reason: "Does not compile", report: err.Error(), status: statusWrong}
	faults, _ := errors.AsType[lang.Errors](err)
	for _, f := range faults {
		o.faults = append(o.faults, Mark{Place: Place{f.File, f.Line, f.Column}, Message: f.Message})
	}
	return o
}
