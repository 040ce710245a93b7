package flow

import "github.com/telos/telos/lang/internal/ir"

// Live returns the IDs of the variables live on entry to each block, in rising
// order. If kept is not nil, it gives more variables that an instruction reads.
// The work is in step with the lengths of the live ranges.
func Live(f *ir.Func, kept func(*ir.Instr) []*ir.Var) [][]int32 {
	type blocks struct{ reads, writes []int32 }
	vars := make([]blocks, len(f.Vars))
	touched := make([]int32, len(f.Vars)) // 1 + the last block that read or wrote it
	crosses := make([]bool, len(f.Vars))
	for _, b := range f.Blocks {
		id := int32(b.ID)
		read := func(list []*ir.Var) {
			for _, v := range list {
				if !v.Const && touched[v.ID] != id+1 {
					touched[v.ID], crosses[v.ID] = id+1, true
					vars[v.ID].reads = append(vars[v.ID].reads, id)
				}
			}
		}
		for _, in := range b.Instrs {
			read(in.Args)
			if kept != nil {
				read(kept(in))
			}
			for _, v := range in.Dst {
				touched[v.ID] = id + 1
			}
		}
	}
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			for _, v := range in.Dst {
				if crosses[v.ID] {
					vars[v.ID].writes = append(vars[v.ID].writes, int32(b.ID))
				}
			}
		}
	}
	live := make([][]int32, len(f.Blocks))
	stop := make([]int32, len(f.Blocks)) // 1 + the last variable written or found live there
	var work []int32
	for i, v := range vars {
		id := int32(i)
		for _, b := range v.writes {
			stop[b] = id + 1
		}
		for _, b := range v.reads {
			stop[b] = id + 1
			work = append(work, b)
		}
		for len(work) > 0 {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			live[b] = append(live[b], id)
			for _, p := range f.Blocks[b].Preds {
				if stop[p.ID] != id+1 {
					stop[p.ID] = id + 1
					work = append(work, int32(p.ID))
				}
			}
		}
	}
	return live
}
