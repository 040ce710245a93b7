package flow

import "github.com/telos/telos/lang/internal/ir"

// Live returns the IDs of the variables live on entry to each block, in rising
// order. If reads is not nil, it says what an instruction reads, in place of its
// arguments. The work is in step with the lengths of the live ranges.
func Live(f *ir.Func, reads func(*ir.Instr) []*ir.Var) [][]int32 {
	// Each variable has a list of the blocks that read it before they write it, or else write it.
	type mention struct {
		block, next int32
		read        bool
	}
	mentions := ir.Make[mention](f, 1+2*len(f.Vars))[:1]
	latest := ir.Make[int32](f, len(f.Vars))
	crosses := ir.Make[bool](f, len(f.Vars))
	note := func(vars []*ir.Var, b *ir.Block, read bool) {
		for _, v := range vars {
			if !v.Const && (latest[v.ID] == 0 || mentions[latest[v.ID]].block != int32(b.ID)) {
				mentions = append(mentions, mention{int32(b.ID), latest[v.ID], read})
				latest[v.ID], crosses[v.ID] = int32(len(mentions)-1), crosses[v.ID] || read
			}
		}
	}
	for _, b := range f.Blocks {
		note(b.Params, b, false)
		for _, in := range b.Instrs {
			if reads == nil {
				note(in.Args, b, true)
			} else {
				note(reads(in), b, true)
			}
			note(in.Dst, b, false)
		}
	}
	found := ir.Make[int32](f, 8*len(f.Blocks))[:0] // blocks, with ^variable before each variable's
	var work []int32
	counts := ir.Make[int32](f, len(f.Blocks))
	stop := ir.Make[int32](f, len(f.Blocks)) // ^ the last variable written or found live there
	for id := range int32(len(f.Vars)) {
		if !crosses[id] {
			continue
		}
		before := len(found)
		found = append(found, ^id)
		for i := latest[id]; i != 0; i = mentions[i].next {
			if stop[mentions[i].block] = ^id; mentions[i].read {
				work = append(work, mentions[i].block)
			}
		}
		for len(work) > 0 {
			b := work[len(work)-1]
			work, found = work[:len(work)-1], append(found, b)
			counts[b]++
			for _, p := range f.Blocks[b].Preds {
				if stop[p.ID] != ^id {
					stop[p.ID] = ^id
					work = append(work, int32(p.ID))
				}
			}
		}
		f.Spend((len(found) - before) / 4)
	}
	live, room := ir.Make[[]int32](f, len(f.Blocks)), ir.Make[int32](f, len(found))
	for b, n := range counts {
		live[b], room = room[:0:n], room[n:]
	}
	var id int32
	for _, b := range found {
		if b < 0 {
			id = ^b
		} else {
			live[b] = append(live[b], id)
		}
	}
	return live
}
