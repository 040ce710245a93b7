// Package teloscore links the core that TELOS runs on. It only wires hooks.
package teloscore

import (
	"github.com/telos/telos/runtime/internal/telos"
	"github.com/telos/telos/runtime/internal/text"
)

func init() { text.TooLong = telos.Raise }
