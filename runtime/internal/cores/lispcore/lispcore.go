// Package lispcore links the core that Lisp and IDEA run on. It only wires hooks.
package lispcore

import (
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/idea"
	"github.com/telos/telos/runtime/internal/lisp/boot"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/compile"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/foreign"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/picture"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/stream"
	"github.com/telos/telos/runtime/internal/text"
	"github.com/telos/telos/runtime/internal/view"
	"github.com/telos/telos/stack"
)

func init() {
	driver.Main = boot.Start
	driver.Flush = stream.FlushAll
	driver.Abandon = boot.Abandon
	driver.SetAside = regimes.SetAside
	driver.Restore = regimes.Restore
	view.Caller = picture.ShownCaller
	driver.Describe = eval.DescribeFrame
	driver.Arguments = picture.ReportArguments
	driver.Preempt = regimes.Preempt
	driver.Overrun = eval.StopTrial
	driver.Break = regimes.WantBreak
	heap.BeforeCollection = frames.BeforeCollection
	heap.BeforeFull = boot.BeforeFull
	heap.AfterFull = boot.AfterFull
	stack.Shortcut = regimes.Shortcut
	stack.Reload = frames.Reload
	stack.WriteBack = frames.WriteBack

	text.TooLong = data.RaiseTooLong

	object.Raise = eval.Raise
	object.CallUndefined = eval.CallUndefined
	object.Redefined = eval.Redefined

	frames.Apply = eval.Apply
	frames.Call1 = eval.Call1
	frames.Interpret = eval.Interpret
	frames.Halt = regimes.Halt
	frames.Show = builtin.Show

	eval.Busy = compile.Busy
	eval.Unpack = compile.Unpack
	eval.FailProcess = regimes.FailProcess
	eval.Princ = builtin.Princ
	eval.PrintError = builtin.PrintError
	eval.IsGoFunction = foreign.IsGoFunction
	eval.CallGo = foreign.CallGo

	builtin.IdeaValue = idea.IdeaValue
}
