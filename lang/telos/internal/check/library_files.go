package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Files

func (c *checker) fileNames() map[string]object {
	return map[string]object{
		"Assign":     procedure(2, 2, c.assignFile),
		"AssignFile": procedure(2, 2, c.assignFile),
		"Close":      procedure(1, 1, c.closeFile),
		"CloseFile":  procedure(1, 1, c.closeFile),
		"Flush":      procedure(1, 1, c.flush),
		"Erase":      procedure(1, 1, c.erase),
		"Rename":     procedure(2, 2, c.rename),
		"Seek":       procedure(2, 2, c.seek),
		"FilePos":    function(1, 1, c.filePos),
		"FileSize":   function(1, 1, c.fileSize),
		"ErStat":     function(1, 1, c.erstat),
		"BreakIn":    procedure(1, 2, c.breakIn),
		"SetPos":     procedure(2, 2, c.seek),
		"CurPos":     function(1, 1, c.filePos),
	}
}

// standardError is the variable StdErr.
func (c *checker) standardError(at source.Pos) operand {
	known := c.hidden["StdErr"] != nil
	file := use(at, c.libraryVariable("StdErr", types.Text))
	if !known {
		start := c.initialRoutine().Body
		start.List = append(start.List, do(library(at, nil, "BindErrors", file)))
	}
	return operand{Expr: file, lasting: true}
}

// ioChecked is false where {$I-} has a failure to open a file left for IOResult.
func (c *checker) ioChecked(at source.Pos) tree.Expr {
	d := c.dialects[at.File]
	if d == nil {
		return truth(at, true)
	}
	changes, _ := slices.BinarySearch(d.IOChecks, at.Offset+1)
	return truth(at, changes%2 == 0)
}

func (c *checker) onFile(in *invocation, result types.Type, name string, args ...tree.Expr) tree.Expr {
	return library(in.at, result, name, append([]tree.Expr{c.file(in, nil, true)}, args...)...)
}

// open starts reading a file, or for Rewrite empties it and starts writing. A file that cannot be opened
// is a RunError. A `name` is first given to the file, without blanks at its end. The `options` are as in
// Knuth's programs: with /O a failure is left for ErStat, and with /I the file starts at the end of an
// empty line.
//
//telos:builtin Procedure Reset(Var f)
//telos:builtin Procedure Rewrite(Var f)
//telos:builtin Procedure Reset(Var f; name, options: String)
//telos:builtin Procedure Rewrite(Var f; name, options: String)
func (c *checker) open(op tree.Op) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt {
		file, checked := in.keep(c.file(in, nil, true)), c.ioChecked(in.at)
		if n, _ := ordinalValue(checked); len(in.args) == 1 && n == 1 && !c.FreePascal {
			return perform(in.at, op, file)
		}
		s := block(in.at)
		if len(in.args) > 1 {
			c.convenience(in.args[1].Pos(), "%s takes only a file", in.name)
			s.List = append(s.List, do(library(in.at, nil, "AssignPadded", file, c.exprOf(in.args[1], types.String))))
		}
		write := truth(in.at, op == tree.Rewrite)
		if len(in.args) == 3 {
			s.List = append(s.List, do(library(in.at, nil, "OpenWith", file, write, c.exprOf(in.args[2], types.String))))
		} else {
			s.List = append(s.List, do(library(in.at, nil, "OpenFile", file, write, checked)))
		}
		return s
	}
}

// appendToFile starts writing at the end of a text file that has a name.
//
//telos:builtin Procedure Append(Var f: Text)
func (c *checker) appendToFile(in *invocation) tree.Stmt {
	return do(library(in.at, nil, "AppendFile", c.requireText(in, c.file(in, nil, true)), c.ioChecked(in.at)))
}

// Assign gives a file the `name` that Reset, Rewrite and Append will open. That must lie
// within what the run was granted. An empty name stands for the console.
//
//telos:builtin Procedure Assign(Var f; name: String)
//telos:builtin Procedure AssignFile(Var f; name: String)
func (c *checker) assignFile(in *invocation) tree.Stmt {
	return do(c.onFile(in, nil, "AssignFile", c.exprOf(in.args[1], types.String)))
}

// Close finishes with a file, until it is opened again.
//
//telos:builtin Procedure Close(Var f)
//telos:builtin Procedure CloseFile(Var f)
func (c *checker) closeFile(in *invocation) tree.Stmt {
	return do(c.onFile(in, nil, "CloseFile", c.ioChecked(in.at)))
}

// Flush hands on what has been written to a file.
//
//telos:builtin Procedure Flush(Var f)
func (c *checker) flush(in *invocation) tree.Stmt { return do(c.onFile(in, nil, "FlushFile")) }

// Erase deletes the file of the name that Assign gave.
//
//telos:builtin Procedure Erase(Var f)
func (c *checker) erase(in *invocation) tree.Stmt {
	return do(c.onFile(in, nil, "EraseFile", c.ioChecked(in.at)))
}

// Rename gives that file another `name`.
//
//telos:builtin Procedure Rename(Var f; name: String)
func (c *checker) rename(in *invocation) tree.Stmt {
	return do(c.onFile(in, nil, "MoveFile", c.exprOf(in.args[1], types.String), c.ioChecked(in.at)))
}

// Seek moves to component `n` of an open file, counted from 0, or to its end if `n` is negative.
//
//telos:builtin Procedure Seek(Var f; n: Int64)
//telos:builtin Procedure SetPos(Var f; n: Int64)
func (c *checker) seek(in *invocation) tree.Stmt {
	return do(c.onFile(in, nil, "SeekFile", c.exprOf(in.args[1], types.Int64)))
}

// FilePos gives the number of the component that is next in an open file, counted from 0.
//
//telos:builtin Function FilePos(Var f): Int64
//telos:builtin Function CurPos(Var f): Int64
func (c *checker) filePos(in *invocation) tree.Expr { return c.onFile(in, types.Int64, "FilePosition") }

// FileSize gives the number of components in an open file.
//
//telos:builtin Function FileSize(Var f): Int64
func (c *checker) fileSize(in *invocation) tree.Expr { return c.onFile(in, types.Int64, "FileSize") }

// erstat gives 0 if the file was opened when that was last tried, and otherwise 2.
//
//telos:builtin Function ErStat(Var f): Integer
func (c *checker) erstat(in *invocation) tree.Expr { return c.onFile(in, types.Integer, "FileStatus") }

// breakIn passes over the rest of a line that has been partly read from the console.
//
//telos:builtin Procedure BreakIn(Var f: Text; now: Boolean)
func (c *checker) breakIn(in *invocation) tree.Stmt { return do(c.onFile(in, nil, "DropLine")) }
