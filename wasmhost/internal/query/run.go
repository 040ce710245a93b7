package query

import "bytes"

// A runner holds the variables while a plan runs.
type runner struct {
	db    Database
	frame frame
}

// An action does the rest of a plan for the values now in the frame. It returns false to stop everything.
type action func() bool

// chain returns the action that does the steps, and last for each way in which they all hold.
func (r *runner) chain(steps []step, last action) action {
	if len(steps) == 0 {
		return last
	}
	s, next := &steps[0], r.chain(steps[1:], last)
	switch {
	case s.test != nil:
		return func() bool { return !s.test.value(r).isTrue() || next() }
	case s.pattern == nil:
		findsNone := r.chain(s.negated, func() bool { return false })
		return func() bool {
			r.db.Spend(2)
			return !findsNone() || next()
		}
	}
	return r.loop(s, r.visitor(s, next))
}

// visitor returns what is done with each candidate of a pattern.
func (r *runner) visitor(s *step, next action) func(Row) bool {
	type check struct {
		position int
		match    matcher
	}
	var checks []check
	bound, table, cell := s.bound, s.pattern.table, new(Cell)
	// What may fail comes before what only binds.
	for _, binding := range []bool{false, true} {
		for _, c := range s.pattern.checks {
			if v := c.variableOr(-1); (v >= 0 && !s.bound.has(v)) == binding {
				checks = append(checks, check{c.position, c.matcher(&bound)})
			}
		}
	}
	return func(row Row) bool {
		r.db.Spend(int64(4 + 2*len(checks)))
		for _, c := range checks {
			if *cell = table.Cell(row, c.position); !c.match(cell, r.frame) {
				return true
			}
		}
		return next()
	}
}

func (r *runner) loop(s *step, visit func(Row) bool) action {
	table, a := s.pattern.table, &Access{Position: All}
	switch s.how {
	case byKey:
		value := &s.key.constant
		if s.key.variable >= 0 {
			value = &r.frame[s.key.variable]
		}
		return func() bool {
			a.Position, a.Key = s.key.position, *value
			return table.Scan(a, visit)
		}
	case byRange:
		return func() bool { return !r.between(a, s.key.position, s.limits) || table.Scan(a, visit) }
	case byHash:
		return r.hashed(s, visit)
	default:
		return func() bool { return table.Scan(a, visit) }
	}
}

// between gives an access the tightest of some limits, and reports whether any value could be within them all.
func (r *runner) between(a *Access, position int, limits []limit) bool {
	*a = Access{Position: position}
	tighten := func(bound *Cell, value Cell, sign int) {
		if order, _ := compare(&value, bound); bound.Kind == Absent || order*sign > 0 {
			*bound = value
		}
	}
	var first Cell
	for i, l := range limits {
		value := *l.value.value(r)
		if i == 0 {
			first = value
		}
		if _, ok := compare(&value, &first); !ok || l.prefix && !value.IsText() {
			return false
		}
		if l.low {
			tighten(&a.Low, value, 1)
		}
		if l.prefix {
			value.Text = successor(value.Text)
		}
		if l.high && (!l.prefix || value.Text != nil) {
			tighten(&a.High, value, -1)
		}
	}
	return true
}

// successor returns a text above all that start with a prefix, or nil if there is none.
func successor(prefix []byte) []byte {
	for i := len(prefix) - 1; i >= 0; i-- {
		if prefix[i] < 0xff {
			return append(bytes.Clone(prefix[:i]), prefix[i]+1)
		}
	}
	return nil
}

// hashed finds rows by a field that has no index. It reads them all the first time.
func (r *runner) hashed(s *step, visit func(Row) bool) action {
	type link struct {
		row  Row
		next uint32
	}
	var first map[string]uint32
	var text []byte
	links, table := []link{{}}, s.pattern.table
	keyOf := func(c Cell) []byte {
		c.Kind = max(c.Kind, False)
		text = c.Append(text[:0])
		r.db.Spend(16 + int64(len(text)/16))
		return text
	}
	return func() bool {
		if first == nil {
			first = map[string]uint32{}
			table.Scan(&Access{Position: All}, func(row Row) bool {
				key := keyOf(table.Cell(row, s.key.position))
				last, known := first[string(key)]
				if r.db.Hold(16); !known {
					r.db.Hold(64 + int64(len(key)))
				}
				first[string(key)], links = uint32(len(links)), append(links, link{row, last})
				return true
			})
		}
		for i := first[string(keyOf(r.frame[s.key.variable]))]; i != 0; i = links[i].next {
			if !visit(links[i].row) {
				return false
			}
		}
		return true
	}
}
