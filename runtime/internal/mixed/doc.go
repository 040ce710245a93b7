// Package mixed joins the Lisp and TELOS in one machine.
//
// Lisp is in charge. A call of a TELOS routine is a visit, whose frames lie on the
// caller's. When TELOS calls Lisp, the visit's frames are put aside, and the Lisp
// function's lie directly on the frame that began the visit:
//
//	Lisp caller ◀── visit ◀── callBack ◀── Lisp function
//	                  ▲           │ waiting
//	                  └── TELOS ◀─┘
//
// So running Lisp sees only its own frames and guards, and may jump, yield and
// switch processes as it likes. TELOS frames cannot be entered twice, and the
// only way back to them is through the callBack, which allows that once.
//
//telos:private
package mixed

import "github.com/telos/telos/internal/guest"

// A Value is one of the Lisp's.
type Value = guest.Value
