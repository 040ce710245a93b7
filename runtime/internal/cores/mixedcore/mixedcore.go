// Package mixedcore links the core that a program in both Lisp and TELOS runs on:
// the Lisp's, with TELOS's run time added. It only wires hooks.
package mixedcore

import (
	_ "github.com/telos/telos/runtime/internal/cores/lispcore" // for its wiring
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/mixed"
	"github.com/telos/telos/runtime/internal/telos"
)

func init() {
	object.NoteBaseImage = mixed.NoteBaseImage
	object.LinkTelos = mixed.Link
	object.BeginTelosCall = mixed.BeginCall
	object.RunTelos = mixed.RunMain
	object.AbandonTelos = mixed.Abandon
	object.IsTelosRoutine = mixed.IsRoutine
	object.IsTelosFrame = mixed.IsTelosFrame
	object.DescribeTelosFrames = mixed.DescribeWaiting
	object.TelosOrigin = mixed.Origin
	object.RaiseInTelos = mixed.RaiseIfRunning

	telos.Unhandled = mixed.Unhandled
	telos.CheckOwnsContexts = mixed.CheckOwnsContexts
}
