package object

// A Batch is functions that were compiled together, and call each other directly.
// When something that it relies on changes, its functions go back to the
// interpreter. Its frames are then promoted, and by that know to call through
// cells and to trust no cache.
type Batch struct {
	StaleAt uint32 // the address of the word that tells its code so; 0 until it is linked
	Members Value  // NIL once it is discarded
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

// Bounds on what is compiled. Sizes are in nodes.
const (
	MaxCompilations = 12   // of one function, whose code is discarded again and again
	MaxFunctionSize = 6000 // the time that an engine takes over one function grows faster than its size
	MaxBatchSize    = 8000
	MaxSpareSize    = 80 // a compiled function this small is compiled again with a new caller
)

// DependOn notes that b relies on s.
func (s *Symbol) DependOn(b *Batch, reason uint8) {
	for s.Dependents != nil && s.Dependents.Batch.Members == Nil {
		s.Dependents = s.Dependents.Next
	}
	for d := s.Dependents; d != nil && d.Batch == b; d = d.Next {
		if d.Reason == reason {
			return
		}
	}
	s.Dependents = &dependent{Batch: b, Reason: reason, Next: s.Dependents}
}
