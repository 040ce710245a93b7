package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Stepping is set in a program compiled for debugging, all of which is interpreted.
var Stepping bool

// stepped is the node of the latest step.
var stepped *object.Node

// beforeNode precedes the evaluation of a node. The nodes that one form expands into
// share its position, and are one step.
//
//telos:noinline
func beforeNode(n *object.Node, env *frames.Basic) {
	f := env.Scope.Function
	switch {
	case n.Kind == lispcode.Const || n.Kind == lispcode.Local || n.Kind == lispcode.Free:
	case n.Kind == lispcode.Seq || n.Kind == lispcode.Label || n.Kind == lispcode.Charge || n.Kind == lispcode.Prologue:
	case n.Position == 0 || f.Source == nil || f.Is(lispcode.Library):
	case stepped == nil || stepped == n || stepped.Position != n.Position:
		stepped = n
		stepAt(n, env)
	}
}

func stepAt(n *object.Node, env *frames.Basic) {
	guest.Mark(guest.Box(&frames.Visit{Node: n, Env: env}))
	driver.Step(env.Scope.Function.Source.Name, n.Position)
}
