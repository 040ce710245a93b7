package mixed

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/compile"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/telos"
	"github.com/telos/telos/runtime/internal/text"
	"github.com/telos/telos/stack"
)

// Where the base image's static space and table end. The compiler reads them from
// the image, and puts the TELOS part there.
//
//telos:export
var (
	StaticBase uint32
	TableBase  uint32
)

// A routine is one of TELOS's that Lisp may call, or an external one.
type routine struct {
	name    string
	entry   *telos.Entry // nil if there is a problem
	problem string       // why Lisp cannot call it
	symbol  *object.Symbol
}

var (
	staticEnd           uint32 // of the TELOS part; 0 until it is linked
	program             uint32 // the table index of its entry
	routines, externals []*routine
)

// NoteBaseImage records the ends of the base image.
func NoteBaseImage() { StaticBase, TableBase = heap.StaticTop(), compile.TableEnd }

// Link reads ((static-end table-end program (address bytes…) routines externals) …),
// and leaves the rest of the outer list for the Lisp.
func Link(r *message.Reader) {
	if heap.StaticTop() != StaticBase {
		driver.Fail("a program in two languages must be run before anything else is asked of its machine")
	}
	r.Count()
	r.Count()
	end := uint32(r.Int())
	compile.TableEnd = uint32(r.Int())
	program = uint32(r.Int())
	// The collector walks static space, so nothing may spill until the new part is filled.
	guest.Fill(heap.Static(end-StaticBase), 0, end-StaticBase)
	for range r.Count() / 2 {
		r.Bytes(0, uint32(r.Int()))
	}
	routines = readRoutines(r)
	externals = readRoutines(r)
	staticEnd = end
}

// readRoutines reads a list of (name entry problem).
func readRoutines(r *message.Reader) []*routine {
	list := make([]*routine, r.Count())
	for i := range list {
		r.Count()
		name := r.Text()
		entry := guest.From[*telos.Entry](guest.Ref(uint32(r.Int())))
		problem := r.Text()
		symbol := object.InternSymbol(text.SwapCase(name, 'a'))
		list[i] = &routine{name: name, entry: entry, problem: problem, symbol: symbol}
	}
	return list
}

// BeginCall starts a call from Go, or fails it if the program has not run.
func BeginCall() {
	if running != nil { // the last computation ended in Halt
		telos.Abandon()
		running.leave()
	}
	if staticEnd == 0 {
		driver.Fail("a program in two languages must be run before it is called")
	}
}

// RunMain names the routines, and runs TELOS's main program. To the Lisp a routine
// is like a Go function: it has no definition, but an entry of its own.
func RunMain() {
	for i, r := range routines {
		if s := r.symbol; s.Value() != object.Nil && s.Value() != object.T && (s.Fn == nil || s.Fn.Kind != object.KindSpecial) {
			eval.Define(s, object.UndefinedFunction(s))
			s.Fn.Entry, s.Fn.Number, s.Fn.IsGo = callRoutine, int32(i), true
		}
	}
	v := new(visit)
	if !v.run(guest.IndexOf(startProgram), 0) {
		v.raise()
	}
}

// startProgram has the form of an entry's adapter.
func startProgram(guest.Ref, uint32) { guest.Func[func(bool)](program)(false) }

// IsRoutine reports whether s names a TELOS routine.
func IsRoutine(s *object.Symbol) bool {
	return s.Fn != nil && guest.IndexOf(s.Fn.Entry) == guest.IndexOf(callRoutine)
}

// IsTelosFrame reports whether f is a frame of compiled TELOS.
func IsTelosFrame(f stack.Frame) bool { return f.Site() >= StaticBase && f.Site() < staticEnd }
