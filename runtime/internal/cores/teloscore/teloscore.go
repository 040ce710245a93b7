// Package teloscore links the core that TELOS runs on. It only wires hooks.
package teloscore

import _ "github.com/telos/telos/runtime/internal/telos" // its run time
