package object

import "github.com/telos/telos/runtime/internal/heap"

// A Context is one of LISPP's contexts: a version of every variable, definition,
// property list and continuation point. It is also a node of the host's context
// tree, which the database uses.
type Context struct {
	Number uint32 // in order of making; the first is 0
	Edge   uint32
	Branch *branch
	Id     int64
	Handle *heap.Handle
}

var (
	Current      *Context
	ContextsMade uint32
)

func CurrentContextID() int64 { return Current.Id }
