package lower

import "github.com/telos/telos/lang/telos/internal/tree"

// The time to compile a function grows faster than its size, so the runs of
// statements in a very long sequence become parts. Sizes are in tree nodes.
const (
	longSequence = 5000
	longRun      = 1000
)

// split wraps those runs in blocks, which it returns.
func split(routines []*tree.Routine) map[*tree.Block]bool {
	runs := map[*tree.Block]bool{}
	// measure returns the size of what stays in the function.
	var measure func(node any) int
	measure = func(node any) int {
		block, ok := node.(*tree.Block)
		if !ok {
			size := 1
			tree.Walker{Expr: func(e *tree.Expr) { size += measure(*e) }, Stmt: func(s *tree.Stmt) { size += measure(*s) }}.Parts(node)
			return size
		}
		sizes, total := make([]int, len(block.List)), 0
		for i, s := range block.List {
			sizes[i] = measure(s)
			total += sizes[i]
		}
		if total > longSequence {
			total = gather(block, sizes, runs)
		}
		return total
	}
	for _, r := range routines {
		if r.Body != nil {
			measure(r.Body)
		}
	}
	return runs
}

// gather leaves labels, and short runs between them, where they are.
func gather(block *tree.Block, sizes []int, runs map[*tree.Block]bool) (left int) {
	var list []tree.Stmt
	start, size := 0, 0
	for i, s := range block.List {
		size += sizes[i]
		if _, labeled := s.(*tree.Labeled); labeled || size < longRun && i == len(sizes)-1 {
			list, left = append(list, block.List[start:i+1]...), left+size
		} else if size >= longRun {
			run := &tree.Block{Placed: tree.Placed{At: block.List[start].Pos()}, List: block.List[start : i+1]}
			list, left, runs[run] = append(list, run), left+1, true
		} else {
			continue
		}
		start, size = i+1, 0
	}
	block.List = list
	return left
}
