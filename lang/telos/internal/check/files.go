package check

import (
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Files

// errorMessage is the name ErrorMessage, which only write understands.
type errorMessage struct{}

func (errorMessage) kind() string { return "the text of the latest RunError" }

// file checks the one argument of a file routine. If there is none, it is usual.
func (c *checker) file(in *invocation, usual *tree.Var, changes bool) tree.Expr {
	if len(in.args) == 0 {
		return c.entire(in.at, &variable{Var: usual}).Expr
	}
	f := c.operand(in.args[0])
	if _, ok := f.Type().(*types.File); !ok || !tree.IsPlace(f.Expr) {
		c.fail(in.args[0].Pos(), "%s needs a file, not %s", in.name, f.Type())
	}
	if changes {
		c.changeable(f)
	}
	return f.Expr
}

func (c *checker) requireText(in *invocation, f tree.Expr) tree.Expr {
	c.useAsText(f)
	if !f.Type().(*types.File).Text {
		c.fail(f.Pos(), "%s needs a text file, not %s", in.name, f.Type())
	}
	return f
}

// fileProcedure moves to a file's next component, or appends its buffer variable. To read past the end is
// a RunError.
//
//telos:builtin Procedure Get(Var f)
//telos:builtin Procedure Put(Var f)
func (c *checker) fileProcedure(op tree.Op) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt { return perform(in.at, op, c.file(in, nil, true)) }
}

// page ends any line under way, and writes a form feed. Here and below, the file may be left out for input
// or output.
//
//telos:builtin Procedure Page(Var f: Text)
func (c *checker) page(in *invocation) tree.Stmt {
	return perform(in.at, tree.Page, c.requireText(in, c.file(in, c.program.Output, true)))
}

// eof tells whether nothing is left to read.
//
//telos:builtin Function Eof(Var f): Boolean
func (c *checker) eof(in *invocation) tree.Expr {
	return builtin(in.at, types.Boolean, tree.EOF, c.file(in, c.program.Input, false))
}

// eoln tells whether the end of a line is next.
//
//telos:builtin Function Eoln(Var f: Text): Boolean
func (c *checker) eoln(in *invocation) tree.Expr {
	return builtin(in.at, types.Boolean, tree.EOLN, c.requireText(in, c.file(in, c.program.Input, false)))
}

// An item is an argument of read or write, other than the file.
type item struct {
	operand
	width, digits syntax.Expr
	message       bool
}

// items splits the arguments of read or write into the file and the rest.
func (c *checker) items(in *invocation, usual *tree.Var, line bool) (file tree.Expr, items []item) {
	for i, x := range in.args {
		var it item
		if w, ok := x.(*syntax.Width); ok {
			x, it.width, it.digits = w.X, w.Width, w.Digits
		}
		if _, it.message = c.resolve(x).(errorMessage); it.message {
			it.operand = operand{Expr: constOf(x.Pos(), types.StringOf(2), "  "), source: x}
		} else {
			it.operand = c.operand(x)
		}
		if _, ok := it.Type().(*types.File); ok && i == 0 && it.width == nil {
			file = in.keep(c.changeable(it.operand).Expr)
		} else {
			items = append(items, it)
		}
	}
	if file == nil {
		file = c.entire(in.at, &variable{Var: usual}).Expr
	}
	if line {
		c.requireText(in, file)
	} else if len(items) == 0 && !c.FreePascal {
		c.fail(in.at, "%s needs something to read or write", in.name)
	}
	return file, items
}

func buffer(it item, file tree.Expr) tree.Expr {
	return &tree.Buffer{Typed: typed(it.Pos(), file.Type().(*types.File).Elem), File: file}
}

func (c *checker) refuseWidth(it item) {
	if it.width != nil {
		c.fail(it.width.Pos(), "only write and writeln take a width, and only for a text file")
	}
}

// read reads a value into each variable, and for ReadLn then passes the end of the line. From a text file
// it reads characters, numbers, and as a String the rest of the line. Text that is no number, or the end
// of the file, is a RunError.
//
//telos:builtin Procedure Read(Var f; Var x…)
//telos:builtin Procedure ReadLn(Var f: Text; Var x…)
func (c *checker) read(line bool) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt {
		file, items := c.items(in, c.program.Input, line)
		b := block(in.at)
		for _, it := range items {
			c.refuseWidth(it)
			at, t := it.Pos(), c.changeable(it.operand).Type()
			if isStringVariable(t) || types.IsNumber(t) {
				c.useAsText(file)
			}
			if !file.Type().(*types.File).Text {
				b.List = append(b.List, c.assign(it.operand, c.convert(buffer(it, file), t)), perform(at, tree.Get, file))
				continue
			}
			if isStringVariable(t) {
				b.List = append(b.List, set(it.Expr, c.convert(library(at, types.String, "ReadString", file), t)))
				continue
			}
			if !types.IsNumber(t) && types.HostOf(t) != types.Char {
				c.fail(at, "%s takes a Char or a number from a text file, not %s", in.name, t)
			}
			b.List = append(b.List, set(it.Expr, c.convert(builtin(at, hostType(t), tree.Read, file), t)))
		}
		if line {
			b.List = append(b.List, perform(in.at, tree.ReadLine, file))
		}
		return b
	}
}

// write writes each value, and for WriteLn then ends the line. For a text file, `x:width` fills a field,
// and `x:width:decimals` writes a real with a fixed point.
//
//telos:builtin Procedure Write(Var f; x…)
//telos:builtin Procedure WriteLn(Var f: Text; x…)
func (c *checker) write(line bool) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt {
		file, items := c.items(in, c.program.Output, line)
		b := block(in.at)
		for _, it := range items {
			if it.width != nil || types.HostOf(it.Type()) != types.Char {
				c.useAsText(file)
			}
			if f := file.Type().(*types.File); f.Text {
				b.List = append(b.List, c.writeText(in, file, it))
			} else {
				c.refuseWidth(it)
				if it.message {
					c.fail(it.Pos(), "ErrorMessage may be written only to a text file")
				}
				b.List = append(b.List, c.copy(buffer(it, file), c.assignable(it.operand, f.Elem)), perform(it.Pos(), tree.Put, file))
			}
		}
		if line {
			b.List = append(b.List, perform(in.at, tree.WriteLine, file))
		}
		return b
	}
}

func (c *checker) writeText(in *invocation, file tree.Expr, it item) tree.Stmt {
	at, x := it.source.Pos(), c.value(it.operand)
	t := x.Type()
	var width, digits tree.Expr
	if it.width != nil {
		width = c.exprOf(it.width, types.Integer)
	}
	if it.digits != nil {
		if t != types.Real {
			c.fail(it.digits.Pos(), "only a real may have a number of fraction digits")
		}
		digits = c.exprOf(it.digits, types.Integer)
	}
	if it.message {
		return perform(at, tree.WriteErrorMessage, file, width)
	}
	if host := types.HostOf(t); t == types.String || c.FreePascal && isStringLike(x) && (width != nil || host == nil) || !types.IsNumber(t) && host != types.Char && host != types.Boolean && !isText(x) {
		return c.writeShown(in, file, x, width)
	}
	if s, ok := stringValue(x); ok && s == "" {
		if x = constOf(at, types.StringOf(1), " "); width == nil {
			return block(at)
		}
	}
	if c.Strict { // the standard has no width below 1, though most compilers do
		positive := types.Integer.Subrange(1, types.Integer.High)
		for _, n := range []*tree.Expr{&width, &digits} {
			if *n != nil {
				*n = inRange(*n, positive)
			}
		}
	}
	return perform(at, tree.Write, file, x, width, digits)
}

// writeShown writes a String, or the text that ToString gives for another value.
func (c *checker) writeShown(in *invocation, file, x, width tree.Expr) tree.Stmt {
	at := x.Pos()
	if c.Strict || types.IsFile(x.Type()) || x.Type() == types.Nil {
		c.fail(at, "%s takes a number, Char, Boolean or string for a text file, not %s", in.name, x.Type())
	}
	if width == nil {
		width = literal(at, int64(0))
	}
	if types.IsOrdinal(x.Type()) && !isStringLike(x) {
		return do(library(at, nil, "WriteName", file, c.shown(x), width))
	}
	return do(library(at, nil, "WriteText", file, lent(c.shown(x)), width))
}

// useAsText starts the check again if f is a file of Char that is not yet known
// to be text. Old programs declare their text files so.
func (c *checker) useAsText(f tree.Expr) {
	if t := f.Type().(*types.File); !t.Text && t.Elem == types.Char && !c.Strict {
		c.sized[c.fileDeclarations[t]] = true
		panic(c.backOut())
	}
}
