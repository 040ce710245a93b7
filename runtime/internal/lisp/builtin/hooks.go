package builtin

// What this package needs of those that import it. Package lispcore wires them.
//
//telos:hook
var (
	// IdeaValue prints a value in IDEA's notation.
	IdeaValue func(p *Printer, v Value)
)
