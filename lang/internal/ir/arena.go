package ir

import (
	"reflect"
	"unsafe"
)

// An Arena is memory for one function at a time, and for what the passes need to work
// on it. Using it again for the next saves about a third of the time that compiling takes.
type Arena struct {
	instrs   slab[Instr]
	vars     slab[Var]
	blocks   slab[Block]
	operands slab[*Var]
	lists    slab[*Instr]
	edges    slab[*Block]
	others   map[reflect.Type]interface{ reset() }
}

// A slab gives out pieces of one array. When that is full it starts a larger one, up to maxSlab bytes.
// Past that it leaves the work to Go, whose collector can free what a large function has finished with.
type slab[T any] struct{ given []T }

const maxSlab = 512 << 10

func (s *slab[T]) take(n int) []T {
	used := len(s.given)
	if used+n > cap(s.given) {
		larger := max(2*cap(s.given), 2*n, 32)
		if larger*int(unsafe.Sizeof(s.given[0])) > maxSlab {
			return make([]T, n)
		}
		s.given, used = make([]T, 0, larger), 0
	}
	s.given = s.given[:used+n]
	return s.given[used : used+n : used+n]
}

func (s *slab[T]) reset() {
	clear(s.given)
	s.given = s.given[:0]
}

// NewFunc returns a function that belongs to no module, and lasts until Reset.
func (a *Arena) NewFunc(name string) *Func { return &Func{Name: name, arena: a} }

// Reset takes back all that the arena has given.
func (a *Arena) Reset() {
	a.instrs.reset()
	a.vars.reset()
	a.blocks.reset()
	a.operands.reset()
	a.lists.reset()
	a.edges.reset()
	for _, s := range a.others {
		s.reset()
	}
}

// Make is make([]T, n), for a slice that need last no longer than f.
func Make[T any](f *Func, n int) []T {
	a := f.arena
	if a == nil {
		return make([]T, n)
	}
	s, ok := a.others[reflect.TypeFor[T]()].(*slab[T])
	if !ok {
		if a.others == nil {
			a.others = map[reflect.Type]interface{ reset() }{}
		}
		s = &slab[T]{}
		a.others[reflect.TypeFor[T]()] = s
	}
	return s.take(n)
}

// NewVar adds a variable.
func (f *Func) NewVar(t Type) *Var {
	v := f.newVar()
	v.Type, v.ID = t, len(f.Vars)
	f.Vars = append(f.Vars, v)
	return v
}

func (f *Func) newVar() *Var {
	if f.arena != nil {
		return &f.arena.vars.take(1)[0]
	}
	if len(f.spare) == 0 {
		f.spare = make([]Var, min(4+len(f.Vars)/4, 256))
	}
	v := &f.spare[0]
	f.spare = f.spare[1:]
	return v
}

// NewBlock adds an empty block.
func (f *Func) NewBlock() *Block {
	var b *Block
	if f.arena == nil {
		b = new(Block)
	} else {
		b = &f.arena.blocks.take(1)[0]
		edges := f.arena.edges.take(4)
		b.Instrs, b.Succs, b.Preds = f.InstrList(4), edges[:0:2], edges[2:2]
	}
	b.ID = len(f.Blocks)
	f.Blocks = append(f.Blocks, b)
	return b
}

// InstrList returns an empty list with room for n instructions.
func (f *Func) InstrList(n int) []*Instr {
	if f.arena == nil {
		return make([]*Instr, 0, n)
	}
	return f.arena.lists.take(n)[:0]
}

// NewInstr returns an instruction for f, which is in no block yet. If it has no result, dst is nil.
func (f *Func) NewInstr(op Op, dst *Var, args ...*Var) *Instr {
	var in *Instr
	if dst == nil {
		in = f.newInstr(nil, args)
	} else {
		in = f.newInstr([]*Var{dst}, args)
	}
	in.Op = op
	return in
}

// CloneInstr returns a copy of in for f, which shares its variables.
func (f *Func) CloneInstr(in *Instr) *Instr {
	c := f.newInstr(in.Dst, in.Args)
	dst, args := c.Dst, c.Args
	*c = *in
	c.Dst, c.Args = dst, args
	return c
}

func (f *Func) newInstr(dst, args []*Var) (in *Instr) {
	var vars []*Var
	if f.arena == nil {
		in, vars = new(Instr), make([]*Var, len(dst)+len(args))
	} else {
		in, vars = &f.arena.instrs.take(1)[0], f.arena.operands.take(len(dst)+len(args))
	}
	n := copy(vars, dst)
	copy(vars[n:], args)
	in.Dst, in.Args = vars[:n:n], vars[n:]
	return in
}
