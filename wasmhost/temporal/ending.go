package temporal

import (
	"errors"

	"github.com/telos/telos/wasmhost"
)

// endingOf returns the ending of a run that fails with err.
func endingOf(err error) *ending {
	message, kind := err.Error(), WrongError
	if failure, ok := errors.AsType[*wasmhost.RunError](err); ok {
		message, kind = failure.Report(), FailedError
	} else if _, ok := errors.AsType[*wasmhost.ExitError](err); ok {
		kind = FailedError
	} else if isLimit(err) {
		kind = LimitError
	}
	return &ending{Error: shortened(message, maxError), ErrorType: kind}
}

func isLimit(err error) bool {
	return errors.Is(err, wasmhost.ErrFuel) || errors.Is(err, wasmhost.ErrMemory) || errors.Is(err, wasmhost.ErrOutput)
}

// endingIn is endingOf, but says where a machine stood when it reached a limit, if it can tell.
func endingIn(m *wasmhost.Machine, err error) *ending {
	end := endingOf(err)
	if end.ErrorType == LimitError {
		if where, unknown := m.Where(end.Error); unknown == nil {
			end.Error = shortened(where.Report(), maxError)
		}
	}
	return end
}
