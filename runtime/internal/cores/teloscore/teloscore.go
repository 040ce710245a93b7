// Package teloscore links the core that TELOS runs on. It only wires hooks.
package teloscore

import (
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/stream"
	"github.com/telos/telos/runtime/internal/telos"
	"github.com/telos/telos/runtime/internal/text"
	"github.com/telos/telos/runtime/internal/view"
)

func init() {
	driver.Main = telos.Compute
	driver.Flush = stream.FlushAll
	driver.Abandon = telos.Abandon
	driver.SetAside = control.SetAside
	driver.Restore = control.Restore
	view.Caller = telos.ShownCaller
	text.TooLong = telos.Raise
}
