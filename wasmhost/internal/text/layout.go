package text

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/lisptext"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/service"
)

const layOutFuel = 8 // for each byte

func (s *text) layOut(printed span, width int) int64 {
	if printed.length() > boundary.MaxLaidOut {
		service.Faultf("%d bytes are too many to lay out", printed.length())
	}
	if !s.host.Admit(0) {
		return boundary.Again
	}
	lines := lisptext.Pretty(string(s.read(printed)), width)
	s.host.Charge(layOutFuel * int64(len(lines)))
	s.host.Give(wire.Append(nil, wire.OfString(lines)))
	return 0
}
