package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Control

// Exit, Break and Continue are gotos, to labels that are made when they are first needed.

// A way is a loop, which Break and Continue leave, or a try statement, whose finally part runs first.
type way struct {
	owner      *routine
	after, end *tree.Label // of a loop and of its body; a try has only the end

	finally bool
	pending tree.Expr // which of the jumps is to be made after the finally part, from 1; or 0
	jumps   []func() tree.Stmt
}

// enterLoop makes a loop the innermost until its statement has been checked.
func (c *checker) enterLoop() *way {
	w := &way{owner: c.routine}
	c.ways = c.ways.with(w)
	return w
}

// body puts the label for Continue after the body of a loop.
func (w *way) body(s tree.Stmt) tree.Stmt { return followedBy(s, w.end) }

// around puts the label for Break after a loop.
func (w *way) around(loop tree.Stmt) tree.Stmt { return followedBy(loop, w.after) }

func followedBy(s tree.Stmt, l *tree.Label) tree.Stmt {
	if l == nil {
		return s
	}
	return block(s.Pos(), s, &tree.Labeled{Placed: placed(s.Pos()), Label: l})
}

// jumpTo goes to a label of owner, which it makes if need be. That lies just outside
// the loop until, or if that is nil outside them all.
func (c *checker) jumpTo(at source.Pos, label **tree.Label, owner *routine, until *way) tree.Stmt {
	c.mayLeave(false)
	for l := c.ways; l != nil && l.item != until; l = l.next {
		if w := l.item; w.finally {
			w.jumps = append(w.jumps, func() tree.Stmt { return c.jumpTo(at, label, owner, until) })
			return block(at, set(w.pending, literal(at, int64(len(w.jumps)))), c.jumpTo(at, &w.end, w.owner, w))
		}
	}
	if *label == nil {
		*label = &tree.Label{Owner: owner.Routine}
	}
	return &tree.Goto{Placed: placed(at), Label: *label}
}

func (c *checker) innermostLoop(in *invocation) *way {
	for l := c.ways; l != nil; l = l.next {
		if !l.item.finally {
			return l.item
		}
	}
	c.fail(in.at, "%s may be used only within a loop", in.name)
	return nil
}

// Break leaves the innermost loop. With a file it is Flush, as in Knuth's programs.
//
//telos:builtin Procedure Break
func (c *checker) breakLoop(in *invocation) tree.Stmt {
	if len(in.args) == 1 {
		return c.flush(in)
	}
	w := c.innermostLoop(in)
	return c.jumpTo(in.at, &w.after, w.owner, w)
}

// continueLoop ends this round of the innermost loop. With a process after it, Continue is TELOS's
// statement.
//
//telos:builtin Procedure Continue
func (c *checker) continueLoop(in *invocation) tree.Stmt {
	w := c.innermostLoop(in)
	return c.jumpTo(in.at, &w.end, w.owner, w)
}

// Exit ends the routine or the program. In a function it may give the `result`.
//
//telos:builtin Procedure Exit(result)
func (c *checker) exit(in *invocation) tree.Stmt {
	r, s := c.routine.declared(), block(in.at)
	if r.Form.Kind == types.Team || c.indexing {
		c.fail(in.at, "%s has no routine to leave here", in.name)
	}
	if len(in.args) == 1 && r.Result == nil {
		c.fail(in.args[0].Pos(), "only a function has a result for %s to give", in.name)
	} else if len(in.args) == 1 {
		s.List = append(s.List, c.assign(c.resultOf(in.at, r), c.exprOf(in.args[0], r.Result.Type)))
	}
	s.List = append(s.List, c.jumpTo(in.at, &r.exit, r, nil))
	return s
}
