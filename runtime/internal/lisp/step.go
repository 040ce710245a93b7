package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
)

// stepping is set in a program compiled for debugging, all of which is interpreted.
var stepping bool

// stepped is the node of the latest step.
var stepped *Node

// beforeNode precedes the evaluation of a node. The nodes that one form expands into
// share its position, and are one step.
//
//telos:noinline
func beforeNode(n *Node, env *Basic) {
	f := env.scope.function
	switch {
	case n.kind == lispcode.Const || n.kind == lispcode.Local || n.kind == lispcode.Free:
	case n.kind == lispcode.Seq || n.kind == lispcode.Label:
	case n.position == 0 || f.source == nil || f.is(lispcode.Library):
	case stepped == nil || stepped == n || stepped.position != n.position:
		stepped = n
		stepAt(n, env)
	}
}

func stepAt(n *Node, env *Basic) {
	guest.Mark(guest.Box(&Visit{node: n, env: env}))
	driver.Step(env.scope.function.source.Name, n.position)
}
