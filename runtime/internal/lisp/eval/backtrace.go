package eval

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// FrameName is a function's name in backtraces, or "" if it is not shown.
func FrameName(f *object.Function) string {
	switch {
	case f.Source == nil || f.Is(lispcode.Library) && !BuildingLibrary:
		return ""
	case f.Name == object.SymTopLevel:
		return "top level"
	case f.Name == Nil:
		return "EVAL"
	}
	return object.SymbolOf(f.Name).Name
}

// DescribeFrame reports one of the interpreter's frames, or the place of RaiseAt.
func DescribeFrame(f stack.Frame) bool {
	object.DescribeTelosFrames(f)
	mark := f.Mark()
	if mark != 0 && mark.IsInt() {
		p := object.Place(mark.Int())
		reportFrame("top level", p.Source(), uint32(p))
		return true
	}
	if !guest.Is[*frames.Visit](mark) {
		return false
	}
	v := guest.As[*frames.Visit](mark)
	fn := v.Env.Scope.Function
	if FrameName(fn) == "" {
		return false
	}
	reportFrame(FrameName(fn), fn.Source, v.Node.Position)
	return true
}

func reportFrame(name string, s *object.Source, position uint32) {
	driver.Report(name, s.Name, position>>abi.ColumnBits, position&(1<<abi.ColumnBits-1))
}
