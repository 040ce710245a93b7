package compile

import (
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// MakeReady unpacks a function of the library, and those that it calls, in the base
// image. Machines share that until they write to it, so none of them counts their turns.
func MakeReady(f *object.Function) {
	if f.Kind == object.KindMacro {
		f = f.Expander
	}
	if f.Kind == object.KindLambda && f.Batch == nil && f.Compilations != object.MaxCompilations {
		if f.Compilations = object.MaxCompilations; f.Body == nil {
			Unpack(f)
		}
		makeCalleesReady(f.Body)
	}
}

func makeCalleesReady(n *object.Node) {
	for ; n != nil; n = n.Next {
		if n.Kind == lispcode.Known || n.Kind == lispcode.Closure {
			MakeReady(n.Function)
		}
		makeCalleesReady(n.First)
		makeCalleesReady(n.Body)
	}
}
