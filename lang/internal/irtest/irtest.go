// Package irtest reads IR as ir.Func.String writes it, so that tests can give it as text.
package irtest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/telos/telos/lang/internal/ir"
)

// Parse returns a module of the functions in text, and panics at a mistake. A function
// with no blocks is an import. One with blocks may be inlined, and comes before its callers.
func Parse(text string) *ir.Module {
	p := &parser{m: ir.NewModule(nil, 0, 1)}
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		switch {
		case len(words) == 0 || words[0] == "#":
		case words[0] == "func":
			p.function(words[1], words[2:])
		case strings.HasSuffix(words[0], ":"):
			p.label(words[0][:len(words[0])-1], words[1:])
		default:
			p.instr(words)
		}
	}
	return p.m
}

type parser struct {
	m     *ir.Module
	f     *ir.Func
	block *ir.Block
}

// cut splits words at a separator. Without one, they all come before it.
func cut(words []string, separator string) (before, after []string) {
	if i := slices.Index(words, separator); i >= 0 {
		return words[:i], words[i+1:]
	}
	return words, nil
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// named returns the value, from 0 to last, that has a name.
func named[T ~uint8](name string, last T, nameOf func(T) string) T {
	for v := range last + 1 {
		if nameOf(v) == name {
			return v
		}
	}
	panic("irtest: nothing is called " + name)
}

func typeNamed(name string) ir.Type { return named(name, ir.Address, ir.TypeName) }

func (p *parser) function(name string, words []string) {
	params, results := cut(words, "->")
	p.f = p.m.NewFunc(name, ir.Void)
	p.f.Params = p.operands(params)
	for _, t := range results {
		p.f.Results = append(p.f.Results, typeNamed(t))
	}
}

func (p *parser) label(name string, words []string) {
	params, _ := cut(words, "cold")
	p.block, p.f.Inline = p.blockNamed(name), ir.InlineSmall
	p.block.Params, p.block.Cold = p.operands(params), len(params) < len(words)
}

func (p *parser) blockNamed(name string) *ir.Block {
	id := must(strconv.Atoi(name[1:]))
	for len(p.f.Blocks) <= id {
		p.f.NewBlock()
	}
	return p.f.Blocks[id]
}

func (p *parser) instr(words []string) {
	in := &ir.Instr{}
	if results, rest := cut(words, "="); rest != nil {
		in.Dst, words = p.operands(results), rest
	}
	op, kind, hasKind := strings.Cut(words[0], ".")
	in.Op = named(op, ir.Trap, ir.Op.String)
	if hasKind {
		in.Kind = named(kind, ir.ValueSlot, ir.Kind.String)
	}
	words, targets := cut(words[1:], "->")
	if in.Op == ir.Call {
		in.Callee = p.m.Funcs[slices.IndexFunc(p.m.Funcs, func(f *ir.Func) bool { return f.Name == words[0] })]
		words = words[1:]
	}
	for _, word := range words {
		switch word[0] {
		case '+':
			in.Offset = uint32(must(strconv.Atoi(word[1:])))
		case '@':
			in.Region = ir.Region(must(strconv.Atoi(word[1:])))
		default:
			in.Args = append(in.Args, p.operand(word))
		}
	}
	p.block.Instrs = append(p.block.Instrs, in)
	for _, name := range targets {
		p.block.Succs = append(p.block.Succs, p.blockNamed(name))
	}
}

func (p *parser) operands(words []string) (vars []*ir.Var) {
	for _, word := range words {
		vars = append(vars, p.operand(word))
	}
	return vars
}

func (p *parser) operand(word string) *ir.Var {
	word, bounds, ranged := strings.Cut(word, "[")
	name, typeName, typed := strings.Cut(word, ":")
	t := ir.I32
	if typed {
		t = typeNamed(typeName)
	}
	switch {
	case name[0] != 'v' && t == ir.F64:
		return ir.Float(must(strconv.ParseFloat(name, 64)))
	case name[0] != 'v':
		return ir.Const(t, must(strconv.ParseInt(name, 10, 64)))
	}
	id := must(strconv.Atoi(name[1:]))
	for len(p.f.Vars) <= id {
		p.f.NewVar(ir.I32)
	}
	v := p.f.Vars[id]
	if typed {
		v.Type = t
	}
	if ranged {
		v.Ranged = must(fmt.Sscanf(bounds, "%d..%d]", &v.Min, &v.Max)) == 2
	}
	return v
}
