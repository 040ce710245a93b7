package batch

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/internal/ir"
)

// A decoder reads one function.
type decoder struct {
	*Batch
	function *Function
	scopes   []*Scope // by depth
}

// Decode panics if the message is not a batch.
func Decode(message *wire.Value, builtins []*Builtin) *Batch {
	b := &Batch{Sent: len(message.Items), builtins: builtins}
	for i := range message.Items {
		b.Functions = append(b.Functions, &Function{text: message.Items[i].Items})
	}
	for _, f := range b.Functions {
		b.decode(f)
	}
	return b
}

func (b *Batch) decode(f *Function) {
	d := &decoder{Batch: b, function: f}
	f.Flags, f.Name, f.File = Flags(f.text[0].Int), f.text[1].Text, f.text[2].Text
	f.Pos, f.Required, f.Scope = position(f.text[3].Int), int(f.text[4].Int), d.scope(&f.text[5])
	d.scopes = []*Scope{f.Scope}
	f.Body = d.node(&f.text[6], 0)
}

func position(packed int64) ir.Position {
	return ir.Position{Line: int32(packed >> abi.ColumnBits), Column: int32(packed & (1<<abi.ColumnBits - 1))}
}

// Limits on what a guest may ask for. Its own are lower.
const (
	maxConstants = 1 << 20
	maxNesting   = 1 << 14
)

func (d *decoder) value(v *wire.Value) Value {
	if v.Kind == wire.Opaque {
		if v.Int < 0 || v.Int >= maxConstants {
			panic("too many constants")
		}
		d.Constants = max(d.Constants, int(v.Int)+1)
	}
	return Value{Bits: v.Int, Moves: v.Kind == wire.Opaque}
}

func (d *decoder) scope(v *wire.Value) *Scope {
	s := &Scope{Constant: d.value(&v.Items[0])}
	for _, variable := range v.Items[1:] {
		s.Variables = append(s.Variables, &Variable{Flags: Flags(variable.Items[0].Int), Symbol: d.value(&variable.Items[1])})
	}
	return s
}

func (d *decoder) member(index int64) *Function {
	if index < 0 {
		return nil
	}
	return d.Functions[:d.Sent][index]
}

func (d *decoder) node(v *wire.Value, nesting int) *Node {
	if nesting > maxNesting {
		panic("nested too deeply")
	}
	head := v.Items[0].Int
	n := &Node{Kind: int(uint8(head)), Handover: int(head>>lispcode.HandoverShift) - 1, Pos: position(v.Items[1].Int)}
	if n.Handover == d.Handovers {
		d.Handovers++
	}
	rest := v.Items[2:]
	switch n.Kind {
	case lispcode.Const:
		if n.Value = d.value(&rest[0]); len(rest) > 1 {
			n.Callee = d.member(rest[1].Int)
		}
		rest = nil
	case lispcode.Free, lispcode.SetFree:
		n.Value, rest = d.value(&rest[0]), rest[1:]
	case lispcode.Local, lispcode.SetLocal:
		d.variable(n, rest)
		rest = rest[2:]
	case lispcode.Go:
		n.Depth, n.Index, rest = int(rest[0].Int), int(rest[1].Int), rest[2:]
	case lispcode.Let, lispcode.Prog:
		n.Scope, rest = d.scope(&rest[0]), rest[1:]
	case lispcode.Label:
		n.Index, n.Exposed, rest = int(rest[0].Int), rest[1].Int != 0, nil
	case lispcode.Charge:
		n.Index, rest = int(rest[0].Int), rest[1:]
	case lispcode.Return:
		n.Depth, rest = int(rest[0].Int), rest[1:]
	case lispcode.Builtin:
		n.Builtin, n.Index, rest = d.builtins[rest[0].Int], int(rest[1].Int), rest[2:]
		if n.Seen, rest = int(rest[0].Int), rest[1:]; n.Seen != 0 {
			n.Value, rest = d.value(&rest[0]), rest[1:]
		}
	case lispcode.Call:
		n.Value, n.Callee, rest = d.value(&rest[0]), d.member(rest[1].Int), rest[2:]
	case lispcode.Known:
		n.Flags, n.Value, n.Index = Flags(rest[0].Int), d.value(&rest[1]), int(rest[2].Int)
		n.Callee, rest = d.member(rest[3].Int), rest[4:]
	case lispcode.Closure:
		n.Value, n.Callee = d.value(&rest[0]), d.member(rest[1].Int)
		for _, from := range rest[2:] {
			n.Captures = append(n.Captures, d.capture(from.Items))
		}
		rest = nil
	}
	depth := len(d.scopes)
	for i := range rest {
		if n.Scope != nil && i == len(n.Scope.Variables) {
			d.scopes = append(d.scopes, n.Scope)
		}
		n.Operands = append(n.Operands, d.node(&rest[i], nesting+1))
	}
	d.scopes = d.scopes[:depth]
	d.function.size++
	return n
}

func (d *decoder) variable(n *Node, fields []wire.Value) {
	n.Depth, n.Index = int(fields[0].Int), int(fields[1].Int)
	n.Variable = d.scopes[n.Depth].Variables[n.Index]
}

func (d *decoder) capture(fields []wire.Value) *Node {
	if len(fields) == 1 {
		return &Node{Kind: lispcode.Free, Value: d.value(&fields[0])}
	}
	n := &Node{Kind: lispcode.Local}
	d.variable(n, fields)
	return n
}
