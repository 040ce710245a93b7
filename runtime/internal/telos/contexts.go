package telos

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/heap"
)

// CurrentContext returns the context in which the running code works.
func CurrentContext() int64 { return max(control.Context&math.MaxInt64, boundary.RootContext) }

// Entering checks the context of an Incontext, and returns what Context becomes.
func Entering(context int64) int64 {
	ask(boundary.OpParentContext, context, 0)
	return context | control.Context&locked
}

// RelativeType is a record of the program's relative variables, or nil.
var RelativeType *Type

// relatives holds that record for each context, at its slot.
var relatives []relativeBlock

type relativeBlock struct {
	context int64
	object  guest.Ref
}

// noSubpool keeps Dispose from a context's variables.
const noSubpool = 1 << 31

// Relatives returns the relative variables of a context.
//
//telos:inline
func Relatives(context int64) guest.Ref {
	if slot := uint32(context); slot < uint32(len(relatives)) && relatives[slot].context == context && context != 0 {
		return relatives[slot].object
	}
	return rootRelatives(context)
}

// CurrentRelatives returns those of the current context.
func CurrentRelatives() guest.Ref { return Relatives(CurrentContext()) }

//telos:noinline
func rootRelatives(context int64) guest.Ref {
	ask(boundary.OpParentContext, context, 0) // only the root, or one of Lisp's, can exist without them
	if context != boundary.RootContext {
		CheckOwnsContexts("a relative variable")
	}
	object := heap.New(RelativeType.Layout)
	guest.Store32(ownerAt(object), noSubpool)
	setRelatives(context, object)
	return object
}

func setRelatives(context int64, object guest.Ref) {
	slot := int(uint32(context))
	if slot >= len(relatives) {
		more := make([]relativeBlock, 2*slot)
		for i := range relatives {
			more[i].context, more[i].object = relatives[i].context, relatives[i].object
		}
		relatives = more
	}
	relatives[slot].context, relatives[slot].object = context, object
}

// CreateContext makes a child of a context, with a copy of its relative variables.
func CreateContext(parent int64) int64 {
	context := ask(boundary.OpCreateContext, parent, 0)
	if RelativeType != nil {
		setRelatives(context, duplicateValues(Relatives(parent)))
	}
	return context
}

// ListContexts returns a context's children or, if deep, itself and its descendants.
func ListContexts(context int64, deep int64) []byte {
	CheckOwnsContexts("Subcontexts or FindContext")
	return database.Answer(ask(boundary.OpListContexts, context, deep))
}

// ContextCount returns the length of a list of contexts.
func ContextCount(list []byte) int32 { return int32(len(list) / 8) }

func contextAt(list []byte, i int32) int64 {
	return int64(guest.Load64(database.Address(list) + 8*uint32(i)))
}

// LiveContext returns the context at i in a list, or 0 if it has been released since.
func LiveContext(list []byte, i int32) int64 {
	if ask(boundary.OpContextExists, contextAt(list, i), 0) == 0 {
		return 0
	}
	return contextAt(list, i)
}

// subtreeWithRelatives lists the contexts whose variables must go with them.
func subtreeWithRelatives(context int64) []byte {
	if RelativeType == nil {
		return nil
	}
	return ListContexts(context, 1)
}

func dropRelatives(list []byte, from int32) {
	for i := from; i < ContextCount(list); i++ {
		slot := uint32(contextAt(list, i))
		relatives[slot].context, relatives[slot].object = 0, 0
	}
}

// Release removes a context and its descendants.
func Release(context int64) {
	CheckOwnsContexts("Release")
	mayChange()
	gone := subtreeWithRelatives(context)
	ask(boundary.OpReleaseContext, context, CurrentContext())
	dropRelatives(gone, 0)
}

// Finalize makes a context the same as a descendant, and removes all its descendants.
func Finalize(context, descendant int64) {
	CheckOwnsContexts("Finalize")
	mayChange()
	gone := subtreeWithRelatives(context)
	ask(boundary.OpFinalize, context, descendant)
	if RelativeType == nil {
		return
	}
	to := Relatives(context)
	from := Relatives(descendant)
	guest.Copy(uint32(to)+dataOffset, uint32(from)+dataOffset, RelativeType.Size)
	guest.Charge(int64(RelativeType.Size >> 5))
	if RelativeType.Runs != 0 {
		heap.Copied(uint32(to)+dataOffset, RelativeType.Runs)
	}
	dropRelatives(gone, 1)
}
