package check

import (
	"cmp"
	"maps"
	"slices"

	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (c *checker) caseStmt(s *syntax.Case) tree.Stmt {
	result := &tree.Case{Placed: placed(s.Pos())}
	c.try(func() {
		x := c.expr(s.X)
		if !types.IsOrdinal(x.Type()) && x.Type() != types.String {
			c.fail(s.X.Pos(), "the selector of a case statement must be ordinal, not %s", x.Type())
		}
		result.X = x
	})
	if result.X != nil && result.X.Type() == types.String {
		return c.stringCase(s, result.X)
	}
	labels := &caseLabels{seen: map[int64]bool{}}
	for _, arm := range s.Arms {
		if c.isOthers(arm) {
			result.Otherwise = c.stmt(arm.Body)
			continue
		}
		var values []int64
		if result.X != nil {
			c.try(func() { values = c.labelsOf(arm.Labels, result.X.Type().(*types.Ordinal), labels) })
		}
		result.Arms = append(result.Arms, tree.Arm{Labels: values, Body: c.stmt(arm.Body)})
	}
	if labels.wide != nil {
		result.X = c.narrowRanges(result.X, labels.wide)
	}
	return c.withOtherwise(s, result)
}

// withOtherwise gives a case statement its last arm. In Free Pascal, a value with no arm is no error.
func (c *checker) withOtherwise(s *syntax.Case, result *tree.Case) tree.Stmt {
	if s.Otherwise != nil {
		result.Otherwise = c.stmt(s.Otherwise)
	} else if c.FreePascal {
		result.Otherwise = cmp.Or[tree.Stmt](result.Otherwise, block(s.Pos()))
	}
	return result
}

// isOthers reports whether an arm is "others:", which is how Knuth's programs write Otherwise.
func (c *checker) isOthers(arm *syntax.Arm) bool {
	name, ok := arm.Labels[0].(*syntax.Name)
	return ok && len(arm.Labels) == 1 && name.Key == "others" && !c.Strict && c.find(name) == nil
}

// caseLabels are those of one case statement or variant part so far.
type caseLabels struct {
	seen    map[int64]bool
	wide    []*types.Ordinal // the ranges that are too long to list, each of which its first value stands for
	listAll bool             // there may be no such ranges
}

// maxListed is the most values that a range in a case label is listed as.
const maxListed = 256

// labelsOf checks the labels of one variant or arm, and adds them to all.
func (c *checker) labelsOf(labels []syntax.Expr, t *types.Ordinal, all *caseLabels) (values []int64) {
	for _, x := range labels {
		first, last := x, x
		if r, ok := x.(*syntax.Range); ok {
			first, last = r.Low, r.High
		}
		r := t.Subrange(c.ordinalConstant(first, t), c.ordinalConstant(last, t))
		switch {
		case r.Low > r.High:
			c.fail(x.Pos(), "this range is empty")
		case !t.Host.Contains(r):
			c.fail(x.Pos(), "this label is outside the range of %s", t.Host)
		case r.Count() > maxListed && all.listAll:
			c.fail(x.Pos(), "this range is too long for a variant: the limit is %d values", maxListed)
		}
		if twice, found := all.overlap(r); found {
			c.report(x.Pos(), "the label %s appears twice", t.Format(twice))
		}
		count := r.Count()
		if count > maxListed {
			all.wide, count = append(all.wide, r), 1
		}
		for i := range count {
			all.seen[r.Low+i], values = true, append(values, r.Low+i)
		}
	}
	return values
}

// overlap returns a value of r that is a label already.
func (all *caseLabels) overlap(r *types.Ordinal) (value int64, found bool) {
	for _, wide := range all.wide {
		if wide.Low <= r.High && r.Low <= wide.High {
			return max(wide.Low, r.Low), true
		}
	}
	if r.Count() > maxListed {
		within := slices.DeleteFunc(slices.Sorted(maps.Keys(all.seen)), func(n int64) bool { return n < r.Low || n > r.High })
		return append(within, 0)[0], len(within) > 0
	}
	for i := range r.Count() {
		if all.seen[r.Low+i] {
			return r.Low + i, true
		}
	}
	return 0, false
}

// narrowRanges gives the selector x, or the first value of a range that it is in.
func (c *checker) narrowRanges(x tree.Expr, ranges []*types.Ordinal) tree.Expr {
	at, host := x.Pos(), types.HostOf(x.Type())
	value := c.temporary(at, host)
	steps := block(at, set(value, x))
	for _, r := range ranges {
		low, high := constOf(at, host, r.Low), constOf(at, host, r.High)
		within := binary(at, types.Boolean, tree.And,
			binary(at, types.Boolean, tree.GreaterEqual, value, low), binary(at, types.Boolean, tree.LessEqual, value, high))
		steps.List = append(steps.List, when(within, set(value, low)))
	}
	return after(steps, value)
}
