package coregen

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

const guestPackage = module + "internal/guest"

var (
	unaryIntrinsics = map[string]ir.Op{
		"math.Float64bits": ir.ToBits, "math.Float64frombits": ir.FromBits, "math.Sqrt": ir.Sqrt, "math.Abs": ir.Abs,
		"math.Floor": ir.Floor, "math.Ceil": ir.Ceil, "math.Trunc": ir.Trunc, "math.RoundToEven": ir.Nearest,
	}
	bitCounts = map[string]ir.Op{"bits.LeadingZeros": ir.Clz, "bits.TrailingZeros": ir.Ctz, "bits.OnesCount": ir.Popcnt}
	accesses  = map[string]ir.Kind{"8": ir.U8, "16": ir.U16, "32": ir.Int32, "64": ir.Int64, "Ref": ir.RefSlot, "Value": ir.ValueSlot}
	effects   = map[string]ir.Op{
		"guest.Copy": ir.MemoryCopy, "guest.Fill": ir.MemoryFill, "guest.Pages": ir.MemorySize, "guest.Grow": ir.MemoryGrow,
		"guest.Charge": ir.Charge, "guest.Poll": ir.Poll, "guest.Spill": ir.Spill, "guest.Unwind": ir.Unwind,
		"guest.Meter": ir.GetMeter, "guest.SetMeter": ir.SetMeter, "guest.Enter": ir.Enter, "guest.Host": ir.Host,
	}
)

// intrinsic lowers a call of f, if that is instructions rather than a call.
func (l *lowerer) intrinsic(f *types.Func, use *ast.Ident, e *ast.CallExpr) (result *ir.Var, ok bool) {
	if path := f.Pkg().Path(); f.Signature().Recv() != nil || path != guestPackage && path != "math" && path != "math/bits" {
		return nil, false
	}
	name := f.Pkg().Name() + "." + f.Name()
	arg := func(i int) *ir.Var { return l.expr(e.Args[i]) }
	if instance, generic := l.info.Instances[use]; generic {
		return l.genericIntrinsic(name, instance.TypeArgs.At(0), e), true
	}
	if op, ok := unaryIntrinsics[name]; ok {
		return l.Unary(op, arg(0)), true
	}
	if op, ok := bitCounts[strings.TrimRight(name, "3264")]; ok {
		return l.resize(l.Unary(op, arg(0)), false, false), true
	}
	if op, ok := effects[name]; ok {
		t := ir.Void
		if f.Signature().Results().Len() == 1 {
			t = l.typeOf(l.info.TypeOf(e), e.Pos())
		}
		return l.Effect(op, t, l.values(e.Args)...), true
	}
	if kind, ok := accesses[strings.TrimPrefix(name, "guest.Load")]; ok {
		return l.Load(kind, arg(0), 0), true
	}
	if kind, ok := accesses[strings.TrimPrefix(name, "guest.Store")]; ok {
		l.Store(kind, arg(0), 0, arg(1))
		return nil, true
	}
	switch name {
	case "math.Copysign":
		return l.Op(ir.CopySign, arg(0), arg(1)), true
	case "bits.RotateLeft32", "bits.RotateLeft64":
		x := arg(0)
		return l.Op(ir.Rotl, x, l.resize(arg(1), ir.Wide(x.Type), true)), true
	case "guest.Get":
		return l.Register(abi.Register(arg(0).Bits)), true
	case "guest.Set":
		l.SetRegister(abi.Register(arg(0).Bits), arg(1))
	case "guest.Bump":
		return l.As(ir.I32, l.Bump(arg(0))), true
	case "guest.Mark":
		if l.f.Mark == nil {
			l.f.Mark = l.Var(ir.Value)
		}
		l.Set(l.f.Mark, arg(0))
	case "guest.Seldom":
		l.Enter(l.ColdBlock())
	case "guest.Init":
		l.Call(l.init)
	default:
		return nil, false
	}
	return nil, true
}

func (l *lowerer) genericIntrinsic(name string, t types.Type, e *ast.CallExpr) *ir.Var {
	switch name {
	case "guest.LayoutOf":
		return ir.Int(l.layoutOf(t, e.Pos()))
	case "guest.AddressOf":
		operand, ok := e.Args[0].(*ast.UnaryExpr)
		if !ok || operand.Op != token.AND || l.isLocal(operand.X) {
			l.refuse(e.Pos(), "AddressOf takes the address of a package variable, field or element")
		}
		return l.As(ir.I32, l.start(l.place(operand.X)))
	}
	switch x := l.expr(e.Args[0]); name {
	case "guest.Box":
		return l.Box(x, l.layoutOf(t, e.Pos()))
	case "guest.Is":
		return l.Is(x, l.layoutOf(t, e.Pos()))
	case "guest.As":
		return l.As(ir.Ref, l.Pointee(x))
	default: // RefOf, From, Func and IndexOf change only the Go type.
		return x
	}
}

func (l *lowerer) isLocal(e ast.Expr) bool {
	name, ok := e.(*ast.Ident)
	return ok && l.namedPlace(name).local != nil
}
