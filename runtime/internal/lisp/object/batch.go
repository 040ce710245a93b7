package object

// A Batch is functions that were compiled together, and call each other directly.
// When something that it relies on changes, its functions go back to the
// interpreter. Its frames are then promoted, and by that know to call through
// cells and to trust no cache.
type Batch struct {
	StaleAt uint32
	Members Value
}

// A dependent is a batch that relies on a symbol.
type dependent struct {
	Batch  *Batch
	Reason uint8
	Next   *dependent
}

// What a batch relies on.
const (
	CallsDirectly = iota // the symbol's definition
	BindsLocally         // that the symbol is not special
)

// When a function is compiled, and with what. Sizes are in nodes.
const (
	CallsToCompile  = 200
	LibraryCalls    = 5000 // a macro's helpers are called often by a program that is merely long
	MaxCompilations = 12   // the calls needed double with each
	MaxFunctionSize = 6000 // the time that an engine takes over one function grows faster than its size
	MaxBatchSize    = 8000
	MaxSpareSize    = 80 // a compiled function this small is compiled again with a new caller
)

func (s *Symbol) DependOn(b *Batch, reason uint8) {
	for d := s.Dependents; d != nil && d.Batch == b; d = d.Next {
		if d.Reason == reason {
			return
		}
	}
	s.Dependents = &dependent{Batch: b, Reason: reason, Next: s.Dependents}
}
