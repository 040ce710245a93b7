package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/system"
)

// usualWidth is that of laid-out text, unless LINELENGTH has been set.
const usualWidth = 80

// LaidOut returns what PRIN2 has written, in lines as telos fmt lays source out. A very long text stays one line.
//
//telos:builtin %LAID-OUT
func LaidOut(printed Value) Value {
	text, width := Princ(printed), int64(usualWidth)
	if len(text) > boundary.MaxLaidOut {
		return data.NewString(text + "\n")
	}
	if lineLength > 0 {
		width = int64(lineLength)
	}
	for guest.Host(boundary.OpLayOut, int64(guest.Data(text))<<32|int64(len(text)), width, 0, 0, 0) == boundary.Again {
		system.Wait()
	}
	return data.NewString(message.Receive().Text())
}

// FuelUsed returns the fuel that the guest has used since the machine started.
//
//telos:builtin %FUEL-USED
func FuelUsed() Value { return guest.Int(driver.FuelUsed()) }
