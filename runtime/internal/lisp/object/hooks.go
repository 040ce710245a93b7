package object

// What this package needs of those that import it. Package lispcore wires them.
//
//telos:hook
var (
	// Raise reports an error, and returns only if a handler does.
	Raise func(code, message string, culprit Value) Value
	// CallUndefined is the entry of a function that has no definition.
	CallUndefined Entry
	// Redefined discards the code that relied on a symbol's old definition.
	Redefined func(s *Symbol, old *Function)
)
