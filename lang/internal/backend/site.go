package backend

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A site is an instruction at which a function can spill.
type site struct {
	instr   *ir.Instr
	slots   []*ir.Var
	needed  []bool // by slot: whether the code after the site reads it
	address uint32
}

func spills(in *ir.Instr) bool {
	switch in.Op {
	case ir.Call:
		return in.Callee.Class == abi.Spilling
	case ir.CallIndirect, ir.Prologue, ir.Guard, ir.Poll, ir.Spill:
		return true
	}
	return false
}

func (s *site) resumable() bool { return s.instr.Op != ir.Call || !s.instr.Callee.NoReturn }

// isThen reports whether s is one that is expected to spill.
func (s *site) isThen() bool { return s.instr.Op == ir.Spill && len(s.instr.Dst) > 0 }

// kept returns the variables that a frame holds at in, live or not, in slot order.
func kept(f *ir.Func, in *ir.Instr) []*ir.Var {
	if !spills(in) {
		return nil
	}
	var vars []*ir.Var
	for s := in.Scope; s != nil; s = s.Parent {
		if len(s.Vars) > 0 {
			vars = slices.Concat(s.Vars, vars)
		}
	}
	if f.Mark != nil {
		vars = slices.Insert(vars, 0, f.Mark)
	}
	return vars
}

// findSites returns f's sites, those that can be resumed first.
func findSites(f *ir.Func) []*site {
	liveIn := flow.Live(f, func(in *ir.Instr) []*ir.Var { return append(kept(f, in), in.Args...) })
	var sites []*site
	live := map[*ir.Var]bool{}
	for _, b := range f.Blocks {
		if !slices.ContainsFunc(b.Instrs, spills) {
			continue
		}
		clear(live)
		for _, s := range b.Succs {
			for _, id := range liveIn[s.ID] {
				live[f.Vars[id]] = true
			}
		}
		for _, in := range slices.Backward(b.Instrs) {
			for _, v := range in.Dst {
				delete(live, v)
			}
			named := kept(f, in)
			if spills(in) {
				f.Spend(len(named) + len(live))
				sites = append(sites, newSite(f, in, named, live))
			}
			for _, list := range [][]*ir.Var{in.Args, named} {
				for _, v := range list {
					if !v.Const {
						live[v] = true
					}
				}
			}
		}
	}
	var resumable, final []*site
	for _, s := range sites {
		if s.resumable() {
			resumable = append(resumable, s)
		} else {
			final = append(final, s)
		}
	}
	return append(resumable, final...)
}

func newSite(f *ir.Func, in *ir.Instr, named []*ir.Var, live map[*ir.Var]bool) *site {
	if len(in.Dst) > 1 {
		panic(fmt.Sprintf("%s calls a function that can spill and has several results", f.Name))
	}
	var others []*ir.Var
	for v := range live {
		if v.Type == ir.Address {
			panic(fmt.Sprintf("%s holds an address into the heap where it can spill, at line %d", f.Name, in.Pos.Line))
		}
		if !slices.Contains(named, v) {
			others = append(others, v)
		}
	}
	rank := func(v *ir.Var) int { return slices.Index([]ir.Type{ir.Ref, ir.Value}, v.Type) }
	slices.SortFunc(others, func(a, b *ir.Var) int { return cmp.Or(rank(b)-rank(a), a.ID-b.ID) })
	s := &site{instr: in, slots: append(named, others...)}
	if len(s.slots) > math.MaxUint16 {
		panic(fmt.Sprintf("%s has more than %d variables in use at once", f.Name, math.MaxUint16))
	}
	for _, v := range s.slots {
		s.needed = append(s.needed, live[v])
	}
	return s
}

// describeSites adds the sites to static data, one after another.
func (c *compiler) describeSites(f *ir.Func, sites []*site, resume uint32) {
	var data []byte
	for _, s := range sites {
		in := s.instr
		var values, refs, awaits, flags uint32
		for _, v := range s.slots {
			switch v.Type {
			case ir.Value:
				values++
			case ir.Ref:
				refs++
			}
		}
		if len(in.Dst) == 1 {
			awaits = ir.KindOf(in.Dst[0].Type).Holds()
		}
		if in.Op == ir.Prologue || in.Op == ir.Poll {
			flags |= abi.SiteSafePoint
		}
		if f.Mark != nil {
			flags |= abi.SiteMarked
		}
		if c.m.Core != nil {
			flags |= abi.SiteProgram
		}
		if f.Shared {
			flags |= abi.SiteShared
		}
		data = append(data, ir.Words(
			abi.HeaderSize+abi.SlotSize*uint32(len(s.slots)),
			abi.ClassFrame|awaits<<8|flags<<16,
			values|refs<<16,
			c.describeScope(f, in.Scope),
			packPosition(in.Pos),
			resume,
		)...)
	}
	first := c.m.Raw(data)
	for i, s := range sites {
		s.address = first + uint32(i)*abi.SiteSize
		if s.instr.Site != nil {
			*s.instr.Site = ir.Site{Address: s.address, Slots: s.slots}
		}
	}
}

func (c *compiler) describeScope(f *ir.Func, s *ir.Scope) uint32 {
	if s == nil {
		return 0
	}
	if at, ok := c.scopes[s]; ok {
		return at
	}
	var first, name uint32
	if f.Mark != nil {
		first = 1
	}
	file := s.File
	for outer := s.Parent; outer != nil; outer = outer.Parent {
		first += uint32(len(outer.Vars))
		file = cmp.Or(file, outer.File)
	}
	if s.Name != "" {
		name = c.m.String(s.Name)
	}
	at := c.m.Raw(ir.Words(c.describeScope(f, s.Parent), name, c.m.String(file), s.Info,
		first|uint32(len(s.Vars))<<16, packPosition(s.Call)))
	c.scopes[s] = at
	return at
}

func packPosition(p ir.Position) uint32 {
	return uint32(min(p.Line, 1<<(32-abi.ColumnBits)-1)<<abi.ColumnBits | min(p.Column, 1<<abi.ColumnBits-1))
}
