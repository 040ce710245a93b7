package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// file loads a file variable, which is Nil until it is first used.
func (f *function) file(e tree.Expr) *ir.Var { return f.loadIn(anyRegion, ir.RefSlot, f.place(e)) }

// openFile is file, but makes the run time's File if there is none.
func (f *function) openFile(e tree.Expr) *ir.Var {
	words := f.reference(f.place(e))
	f.fits(e.Type().(*types.File).Elem, e.Pos())
	return f.Core("telos.FileAt", words[0], words[1], f.typeOf(e.Type()), f.text(nameOf(e)))
}

// nameOf names a place in a message.
func nameOf(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Use:
		if e.Var.Name != "" {
			return e.Var.Name
		}
	case *tree.Select:
		return e.Field.Name
	case *tree.Index:
		return nameOf(e.Array) + "[]"
	case *tree.Element:
		return nameOf(e.Of) + "[]"
	case *tree.Deref:
		return nameOf(e.Pointer) + "^"
	}
	return "variable"
}

var fileOperations = map[tree.Op]string{
	tree.Reset: "Reset", tree.Rewrite: "Rewrite", tree.Get: "Get", tree.Put: "Put", tree.EOF: "EOF", tree.EOLN: "EOLN",
	tree.ReadLine: "ReadLine", tree.WriteLine: "WriteLine", tree.Page: "Page", tree.WriteErrorMessage: "WriteErrorMessage",
}

func (f *function) fileBuiltin(e *tree.Builtin) *ir.Var {
	switch e.Op {
	case tree.Reset, tree.Rewrite:
		return f.coreAt(e, fileOperations[e.Op], f.openFile(e.Args[0]))
	case tree.Read:
		return f.read(e)
	case tree.Write:
		f.write(e)
		return nil
	case tree.WriteErrorMessage:
		if len(e.Args) > 1 && e.Args[1] != nil {
			return f.coreAt(e, "WriteErrorMessageIn", f.file(e.Args[0]), f.width(e.Args[1], nil))
		}
	}
	return promise(f.coreAt(e, fileOperations[e.Op], f.file(e.Args[0])), e.Type())
}

func (f *function) read(e *tree.Builtin) *ir.Var {
	file := f.file(e.Args[0])
	switch t := types.HostOf(e.Type()); t {
	case nil:
		return f.coreAt(e, "ReadReal", file)
	case types.Char:
		return promise(f.coreAt(e, "ReadChar", file), t)
	default:
		return f.resize(f.coreAt(e, "ReadInteger", file, f.typeOf(t)), irType(t))
	}
}

func (f *function) width(e tree.Expr, otherwise *ir.Var) *ir.Var {
	if e == nil {
		return otherwise
	}
	return f.narrow(f.confine(f.scalar(e), whole(ir.I32), "RangeError", types.Integer))
}

func (f *function) write(e *tree.Builtin) {
	value, width, digits := e.Args[1], e.Args[2], e.Args[3]
	var name string
	var args []*ir.Var
	usual := func(name string) *ir.Var {
		if f.program.FreePascal && name != "Real" {
			return f.width(width, ir.Int(0))
		}
		return f.width(width, ir.Int(f.number(name+"Width")))
	}
	switch t := value.Type(); {
	case t == types.Real && digits != nil:
		name, args = "Fixed", []*ir.Var{f.scalar(value), usual("Real"), f.width(digits, nil)}
	case t == types.Real:
		name, args = "Real", []*ir.Var{f.scalar(value), usual("Real")}
	case types.IsInteger(t):
		name, args = "Integer", []*ir.Var{f.widen(f.hostValue(value)), usual("Integer")}
	case types.HostOf(t) == types.Boolean:
		name, args = "Boolean", []*ir.Var{f.scalar(value), usual("Boolean")}
	case types.HostOf(t) == types.Char:
		name, args = "Char", []*ir.Var{f.scalar(value), f.width(width, ir.Int(1))}
	default:
		p := f.place(value)
		length := f.sizeOf(p, t)
		name, args = "String", append(f.reference(p)[:2], length, f.width(width, length))
	}
	f.coreAt(e, "Write"+name, append([]*ir.Var{f.file(e.Args[0])}, args...)...)
}
