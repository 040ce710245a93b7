package lower

import (
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// The time to compile a function grows faster than its size, and its code grows as
// its calls times the values that wait across each. So pieces of a very long or
// deeply nested routine become parts, each a function of its own. Sizes are in tree nodes.
const (
	longSequence = 5000 // a longer statement is divided
	longRun      = 1000 // into runs of about this size; and so is a longer expression
	longCase     = 4 * longSequence

	deepNest  = 48 // values that wait while the innermost piece runs
	loopWaits = 4  // as many are counted for each loop
	withWaits = 2
)

// An extent is the size and the nesting of what stays in a function.
type extent struct{ size, nest int }

// partCall is the extent that a part leaves behind.
var partCall = extent{size: 1}

// A splitter divides one routine.
type splitter struct {
	routine *tree.Routine
	runs    map[*tree.Block]bool
}

// outlineRun makes a part of a run. Expressions may be shared, so it may have one already.
func (s *scan) outlineRun(run *tree.Block) {
	if part := s.unitOf[run]; part != nil {
		s.call(part)
		s.anything()
	} else {
		s.outline(run, run, nil)
	}
}

// split wraps each of those pieces in a block, and returns the blocks.
func split(routines []*tree.Routine) map[*tree.Block]bool {
	runs := map[*tree.Block]bool{}
	for _, r := range routines {
		if r.Body != nil {
			splitter{r, runs}.measure(r.Body)
		}
	}
	return runs
}

// measure splits what is within node, from the inside out.
func (s splitter) measure(node any) extent {
	switch n := node.(type) {
	case *tree.Const, *tree.Use:
		return extent{size: 1}
	case *tree.Block:
		return s.sequence(n)
	case *tree.Case:
		return s.selection(n)
	}
	whole, waiting := extent{size: 1}, 0
	add := func(part extent) {
		whole = extent{whole.size + part.size, max(whole.nest, waiting+part.nest)}
	}
	tree.Walker{
		Expr: func(e *tree.Expr) {
			add(s.operand(node, e))
			if _, stored := node.(*tree.ArrayOf); !stored || waiting == 0 {
				waiting++
			}
		},
		Stmt: func(inner *tree.Stmt) {
			waiting = waitsIn(node)
			add(s.statement(inner))
		},
	}.Parts(node)
	return whole
}

// waitsIn counts the values that a statement keeps while those within it run.
func waitsIn(node any) int {
	switch node.(type) {
	case *tree.For, *tree.While, *tree.Repeat:
		return loopWaits
	case *tree.With, *tree.Incontext:
		return withWaits
	}
	return 0
}

func (s splitter) statement(stmt *tree.Stmt) extent {
	e := s.measure(*stmt)
	if e.size <= longSequence && e.nest <= deepNest {
		return e
	}
	*stmt = s.run(*stmt)
	return partCall
}

func (s splitter) run(list ...tree.Stmt) *tree.Block {
	run := &tree.Block{Placed: tree.Placed{At: list[0].Pos()}, List: list}
	s.runs[run] = true
	return run
}

// operand may have a part work out a value, and leave it in a temporary.
func (s splitter) operand(parent any, x *tree.Expr) extent {
	if table, ok := (*x).(*tree.ArrayOf); ok && isLongTable(table) {
		*x = s.fillSingly(table)
	}
	e := s.measure(*x)
	if e.size <= longRun && e.nest <= deepNest || !onlyValue(parent, *x) {
		return e
	}
	value, assign := s.temporary(*x)
	*x = &tree.After{Typed: value.Typed, Do: s.run(assign), Value: value}
	return partCall
}

// isLongTable reports whether a constructor of fixed size has many elements that take code to work out.
func isLongTable(table *tree.ArrayOf) bool {
	worked := 0
	for _, e := range table.Elems {
		if _, constant := e.(*tree.Const); !constant {
			worked++
		}
	}
	return worked > longRun && !types.IsOpen(table.Type())
}

// fillSingly rewrites a long constructor as a sequence, which can be divided.
func (s splitter) fillSingly(table *tree.ArrayOf) tree.Expr {
	t, at := table.Type().(*types.Array), tree.Placed{At: table.Pos()}
	array, _ := s.temporary(table)
	fill := &tree.Block{Placed: at}
	for i, value := range table.Elems {
		index := &tree.Const{Typed: tree.Typed{At: at.At, T: t.Index.Host}, Value: t.Index.Low + int64(i)}
		element := &tree.Index{Typed: tree.Typed{At: at.At, T: t.Elem}, Array: array, Index: index}
		fill.List = append(fill.List, &tree.Assign{Placed: at, Target: element, Value: value})
	}
	return &tree.After{Typed: table.Typed, Do: fill, Value: array}
}

// onlyValue reports whether a temporary can stand for x within parent.
func onlyValue(parent any, x tree.Expr) bool {
	switch x.Type().(type) {
	case *types.Ordinal, *types.Pointer:
	case *types.Set:
		_, operation := x.(*tree.Binary)
		return operation
	default:
		return x.Type() == types.Real && !tree.IsPlace(x)
	}
	switch x.(type) {
	case *tree.Bound, *tree.Whole: // one may lie outside its type, and the other is passed as several words
		return false
	}
	switch parent.(type) {
	case *tree.Deref, *tree.Index, *tree.Binary:
		return tree.InDatabase(x) == nil // a path there carries its context from one pointer to the next
	case *tree.Call, *tree.Builtin, *tree.Convert, *tree.ArrayOf, *tree.RecordOf, *tree.SetOf, *tree.New:
		return !tree.IsPlace(x)
	}
	return false
}

// temporary returns a new variable of the routine, and the statement that gives it x.
func (s splitter) temporary(x tree.Expr) (*tree.Use, tree.Stmt) {
	v := &tree.Var{Pos: x.Pos(), Type: x.Type(), Owner: s.routine}
	s.routine.Locals = append(s.routine.Locals, v)
	use := &tree.Use{Typed: tree.Typed{At: v.Pos, T: v.Type}, Var: v}
	return use, &tree.Assign{Placed: tree.Placed{At: v.Pos}, Target: use, Value: x}
}

// sequence gathers the statements of a long block into runs. Labels, and short runs between them, stay.
func (s splitter) sequence(block *tree.Block) (whole extent) {
	if s.runs[block] {
		return partCall // it lies in an expression that is shared
	}
	sizes := make([]int, len(block.List))
	for i := range block.List {
		e := s.statement(&block.List[i])
		sizes[i], whole = e.size, extent{whole.size + e.size, max(whole.nest, e.nest)}
	}
	if whole.size <= longSequence {
		return whole
	}
	var list []tree.Stmt
	start, size := 0, 0
	whole.size = 0
	for i, stmt := range block.List {
		size += sizes[i]
		if _, labeled := stmt.(*tree.Labeled); labeled || size < longRun && i == len(sizes)-1 {
			list, whole.size = append(list, block.List[start:i+1]...), whole.size+size
		} else if size >= longRun {
			list, whole.size = append(list, s.run(block.List[start:i+1]...)), whole.size+1
		} else {
			continue
		}
		start, size = i+1, 0
	}
	block.List = list
	return whole
}

// selection gathers the arms of a long case statement into runs, each of which selects again.
func (s splitter) selection(c *tree.Case) extent {
	whole, sizes := s.operand(c, &c.X), make([]int, len(c.Arms))
	add := func(stmt *tree.Stmt) int {
		e := s.statement(stmt)
		whole = extent{whole.size + e.size + 1, max(whole.nest, e.nest)}
		return e.size + 1
	}
	for i := range c.Arms {
		sizes[i] = add(&c.Arms[i].Body)
	}
	if whole.size > longCase {
		selector, assign := s.temporary(c.X)
		var groups []tree.Arm
		var labels []int64
		start, size := 0, 0
		for i, arm := range c.Arms {
			labels, size = append(labels, arm.Labels...), size+sizes[i]
			if size >= longRun || i == len(c.Arms)-1 {
				inner := &tree.Case{Placed: c.Placed, X: selector, Arms: c.Arms[start : i+1]}
				groups = append(groups, tree.Arm{Labels: labels, Body: s.run(inner)})
				labels, start, size = nil, i+1, 0
			}
		}
		c.X, c.Arms = &tree.After{Typed: selector.Typed, Do: assign, Value: selector}, groups
		whole = extent{size: 2 * len(groups)}
	}
	if c.Otherwise != nil {
		add(&c.Otherwise)
	}
	return whole
}
