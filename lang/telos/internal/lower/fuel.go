package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Each turn of a loop, and each call of a routine that calls others, costs a unit
// of fuel and has a safe point. That pays for a stretch of code. Where more can run
// before the next, a safe point goes between two statements, so that fuel keeps in
// step with time and a cancelled run soon stops, however long a routine is.
//
// Work is measured in nodes of the tree, which take about half a nanosecond each.
const (
	stretch      = 200
	derefWork    = 4  // it may miss the processor's cache
	coreCallWork = 16 // what takes the core much longer than that, it charges itself
	slowCallWork = 80 // to convert a real, or to ask the host
	bytesPerWork = 64 // of a value that is copied or compared; so a large one is followed by a safe point
)

// An unpaid is the work that may have been done since the last safe point.
type unpaid struct {
	work int
	// Within a statement that has others as its arms or its body: the work with
	// which each of those starts, and the most with which one has ended.
	inArms      bool
	start, most int
	// coreCalls are those of the statement's own expressions so far.
	coreCalls int
}

// metered lowers a statement, after a safe point if one is due.
func (f *function) metered(s tree.Stmt, lower func()) {
	outer := f.unpaid
	if outer.inArms {
		f.unpaid.work = outer.start
	}
	own := f.ownWork(s)
	if f.unpaid.work > 0 && f.unpaid.work+own > stretch {
		f.Poll()
		f.unpaid.work = 0
	}
	f.chargeWork(own)
	work := f.unpaid.work + own%stretch
	switch s := s.(type) {
	case *tree.Block:
		f.unpaid = unpaid{work: work}
		lower()
		work = f.unpaid.work
	case *tree.While, *tree.For, *tree.Repeat:
		f.unpaid = unpaid{inArms: true}
		lower()
		if _, lastTurnIsFree := s.(*tree.Repeat); lastTurnIsFree {
			work += f.unpaid.most
		}
	case *tree.Labeled:
		lower()
		work += f.targets[s.Label].work
	default:
		f.unpaid = unpaid{work: work, inArms: true, start: work}
		lower()
		work = max(work, f.unpaid.most) + f.bulk(s)
	}
	f.unpaid = outer
	f.unpaid.work, f.unpaid.most = work, max(outer.most, work)
}

// beforeCoreCall gives a long expression its safe points, since any of its calls may pass over a long string or array.
func (f *function) beforeCoreCall() {
	if f.unpaid.coreCalls++; f.unpaid.coreCalls%(stretch/coreCallWork) == 0 {
		f.Poll()
	}
}

// chargeWork charges for as much of an expression's work as is more than a stretch.
func (f *function) chargeWork(work int) {
	if work >= stretch {
		f.Charge(ir.Long(int64(work / stretch)))
	}
}

// ownWork is that of a statement's expressions, but for a loop's condition, which is charged at each turn.
func (l *lowering) ownWork(s tree.Stmt) int {
	work := 1
	switch s := s.(type) {
	case *tree.While, *tree.Repeat:
		return work
	case *tree.Typecase:
		work += len(s.Arms)
	}
	tree.Walker{Expr: func(e *tree.Expr) { work += l.workOf(*e) }, Stmt: func(*tree.Stmt) {}}.Parts(s)
	return work
}

// bulk stands for what an assignment copies. It is charged for that as it runs.
func (l *lowering) bulk(s tree.Stmt) int {
	assign, ok := s.(*tree.Assign)
	switch {
	case !ok || isScalar(assign.Target.Type()):
		return 0
	case types.IsOpen(assign.Target.Type()):
		return stretch
	}
	return int(min(l.shape(assign.Target.Type()).size/bytesPerWork, stretch))
}

func (l *lowering) workOf(e tree.Expr) int {
	work := 1
	switch e := e.(type) {
	case *tree.Deref:
		work = derefWork
	case *tree.Runtime, *tree.New:
		work = coreCallWork
	case *tree.Binary:
		if !isScalar(e.X.Type()) || types.IsDynamic(e.X.Type()) {
			work = coreCallWork / 2
		}
	case *tree.Builtin:
		work = builtinWork(e)
	case *tree.Call:
		work += l.leafWork(l.unitOf[e.Routine])
	}
	tree.Walker{Expr: func(e *tree.Expr) { work += l.workOf(*e) }, Stmt: func(s *tree.Stmt) { work += l.longestWork(*s) }}.Parts(e)
	return work
}

func builtinWork(e *tree.Builtin) int {
	switch {
	case e.Op == tree.Write && e.Args[1].Type() == types.Real, e.Op == tree.Read && e.Type() == types.Real, e.Op == tree.Reset, e.Op == tree.Rewrite:
		return slowCallWork
	case e.Op >= tree.Sin && e.Op <= tree.Arctan && e.Op != tree.Sqrt, e.Op >= tree.Random:
		return coreCallWork
	}
	return 1
}

// leafWork is what a routine with no safe point at its entry leaves for its caller to pay.
func (l *lowering) leafWork(u *unit) int {
	if u == nil || u.nests || u.closed() || u.body == nil {
		return 0
	}
	if u.work == 0 {
		u.work = min(u.entryWork()+l.longestWork(u.body), stretch)
	}
	return u.work
}

// entryWork is that of clearing a unit's heap frame, and of copying arguments into it.
func (u *unit) entryWork() int { return int(u.frameObject.size / bytesPerWork) }

// longestWork is the most that a statement does, apart from the turns of its loops.
func (l *lowering) longestWork(s tree.Stmt) int {
	sum, most := 0, 0
	tree.Walker{Expr: func(*tree.Expr) {}, Stmt: func(part *tree.Stmt) {
		work := l.longestWork(*part)
		sum, most = sum+work, max(most, work)
	}}.Parts(s)
	switch s.(type) {
	case *tree.Block:
		most = sum
	case *tree.While, *tree.For:
		most = 0
	}
	return l.ownWork(s) + l.bulk(s) + most
}
