package boundary

// RootContext names the context in which a run begins. A context's name is
// positive and is never used again. Its low 32 bits are its slot, a small
// number that no other existing context has.
const RootContext = 1

// The operations of the context tree. Like those of the database, each returns
// Refused if it is misused, as by naming a released context.
const (
	// OpCreateContext(parent) returns a new last child.
	OpCreateContext = iota + 600
	// OpReleaseContext(context, current) removes a context and its descendants,
	// among which the current one may not be.
	OpReleaseContext
	// OpHoldContext(context) returns a handle. Once that is released, the context
	// is removed as soon as it has fewer than two children; a child keeps its values.
	OpHoldContext
	// OpIsAncestor(a, b) returns 1 if a is b or an ancestor of it, else 0.
	OpIsAncestor
	// OpParentContext(context) returns its parent, or 0.
	OpParentContext
	// OpListContexts(context, deep) answers with the names of its children or,
	// if deep, of itself and its descendants, parents first.
	OpListContexts
	// OpFinalize(ancestor, descendant) gives the first the values of the second,
	// and removes all its descendants.
	OpFinalize
	// OpContextExists(context) returns 0 or 1.
	OpContextExists
)
