package query

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A key is a constant or a variable at a position of a pattern.
type key struct {
	slot
	// rows is how many of the table's rows have one value there: the constant, or a typical one. It is 0 until asked for.
	rows float64
}

// A step is a clause in its place in a plan.
type step struct {
	*clause
	bound   varSet // before it
	path           // of a pattern
	negated []step
}

// A path is a way to find the rows that may match a pattern.
type path struct {
	how        method
	key        *key
	limits     []limit
	candidates float64 // each time that it is taken
	rows       float64 // of those, that match and pass the limits
	setUp      float64 // the cost of making a hash table
}

type method uint8

const (
	everyRow method = iota
	byKey
	byRange
	byHash // through a table that is made for this question
)

// Guesses at the share of rows that pass, where no index can tell.
const (
	equalShare = 0.1
	rangeShare = 0.25
)

// probeCost is that of looking in an index, in rows read.
const probeCost = 3

// A planner orders the clauses of one conjunction.
type planner struct {
	*compiler
	patterns []*clause
	limits   []limit
	ranges   map[*key]float64 // the rows within a key's constant limits
}

// plan orders clauses, given the variables that are bound before them. It tries each pattern first,
// and goes on each time with the one that leaves the fewest rows.
func (c *compiler) plan(clauses []*clause, bound varSet) []step {
	p := planner{compiler: c, ranges: map[*key]float64{}}
	for _, cl := range clauses {
		if cl.pattern != nil {
			p.patterns, cl.pattern.size = append(p.patterns, cl), float64(cl.pattern.table.Count(&Access{Position: All}))
		} else if cl.test != nil {
			p.limits = append(p.limits, cl.test.limits()...)
		}
	}
	var best []step
	least := math.Inf(1)
	for first := range p.patterns {
		if order, cost := p.greedy(first, bound, least); best == nil || cost < least {
			best, least = order, cost
		}
	}
	return c.withTests(best, clauses, bound)
}

// greedy gives up once the cost reaches a bound, unless that is infinite.
func (p *planner) greedy(first int, bound varSet, most float64) (order []step, cost float64) {
	rest, rows := slices.Clone(p.patterns), 1.0
	if bound != 0 {
		rows = 100 // a negation is tried for many rows
	}
	for len(rest) > 0 && (cost < most || math.IsInf(most, 1)) {
		chosen, next := first, step{}
		for i, cl := range rest {
			if len(order) == 0 && i != first {
				continue
			}
			if s := (step{clause: cl, bound: bound, path: p.path(cl.pattern, bound, rows)}); next.clause == nil || s.burden(rows) < next.burden(rows) {
				chosen, next = i, s
			}
		}
		cost, rows = cost+next.cost(rows), rows*next.rows
		order, rest, bound = append(order, next), slices.Delete(rest, chosen, chosen+1), bound|next.uses
	}
	return order, cost
}

func (p *path) cost(times float64) float64 { return p.setUp + times*(probeCost+p.candidates) }

// burden adds to the cost some for the rows that later steps must deal with.
func (p *path) burden(times float64) float64 { return p.cost(times) + 4*probeCost*times*p.rows }

// path chooses how to find a pattern's rows, which is to be done so many times.
func (p *planner) path(pat *pattern, bound varSet, times float64) path {
	best, share := path{candidates: pat.size}, 1.0
	for _, k := range pat.keys {
		p.db.Spend(8)
		keyed, ordered := pat.table.Indexed(k.position)
		way := path{key: k}
		switch known := k.variable < 0 || bound.has(k.variable); {
		case known && keyed:
			way.how, way.candidates = byKey, p.rowsOf(pat, k)
		case known && k.variable >= 0 && pat.typ != nil:
			way.how, way.candidates, way.setUp = byHash, p.rowsOf(pat, k), probeCost*pat.size
		case known:
			share *= equalShare
			continue
		default:
			if way.limits = p.limitsOn(k.variable, bound); len(way.limits) == 0 {
				continue
			}
			if way.how, way.candidates = byRange, rangeShare*pat.size; !ordered || best.candidates <= probeCost {
				share *= rangeShare
				continue
			}
			way.candidates = p.rowsWithin(pat, k, way.limits)
		}
		if share *= way.candidates / max(pat.size, 1); way.cost(times) < best.cost(times) || best.how == everyRow && way.how == byKey {
			best = way
		}
	}
	best.rows = min(max(share*pat.size, 0.1), best.candidates)
	return best
}

func (p *planner) limitsOn(variable int, bound varSet) (limits []limit) {
	p.db.Spend(int64(len(p.limits)))
	for _, l := range p.limits {
		if l.variable == variable && l.value.uses.within(bound) {
			limits = append(limits, l)
		}
	}
	return limits
}

// rowsWithin counts the rows within the constant limits, and guesses at the effect of the others.
func (p *planner) rowsWithin(pat *pattern, k *key, limits []limit) float64 {
	rows, counted := p.ranges[k]
	if !counted {
		a := Access{Position: All}
		if constant := p.limitsOn(k.variable, 0); len(constant) == 0 || (&runner{db: p.db}).between(&a, k.position, constant) {
			rows = float64(pat.table.Count(&a))
		}
		p.ranges[k] = rows
	}
	for _, l := range limits {
		if l.value.uses != 0 && l.low && l.high {
			rows = min(rows, p.rowsOf(pat, k))
		} else if l.value.uses != 0 {
			rows *= rangeShare
		}
	}
	return rows
}

// rowsOf returns key.rows. For a variable it goes by a sample of the rows that the pattern's constants allow.
func (p *planner) rowsOf(pat *pattern, k *key) float64 {
	const samples, least = 5, 0.01
	keyed, _ := pat.table.Indexed(k.position)
	switch {
	case k.rows > 0:
	case k.variable < 0:
		k.rows = float64(pat.table.Count(&Access{Position: k.position, Key: k.constant}))
	case !keyed:
		k.rows = p.repeats(pat, k.position)
	default:
		among := Access{Position: All}
		if i := slices.IndexFunc(pat.keys, func(k *key) bool { return k.variable < 0 }); i >= 0 && pat.typ == nil {
			among = Access{Position: pat.keys[i].position, Key: pat.keys[i].constant}
		}
		for i := 0.5; i < samples && pat.table.Count(&among) > 0; i++ {
			value := pat.table.Cell(pat.table.Sample(&among, i/samples), k.position)
			k.rows += float64(pat.table.Count(&Access{Position: k.position, Key: value})) / samples
		}
	}
	k.rows = max(k.rows, least)
	return k.rows
}

// repeats estimates how many rows share a value at a position that has no index, from how often two of a sample do.
func (p *planner) repeats(pat *pattern, position int) float64 {
	samples, pairs, seen := min(pat.size, 64), 0, map[string]int{}
	for i := 0.5; i < samples; i++ {
		value := pat.table.Cell(pat.table.Sample(&Access{Position: All}, i/samples), position)
		text := string(value.Append(nil))
		pairs += seen[text]
		seen[text]++
		p.db.Spend(16 + int64(len(text)/16))
	}
	return 1 + (pat.size-1)*float64(2*pairs)/max(samples*(samples-1), 1)
}

// withTests puts each test, and then each negation, as early as its variables allow.
func (c *compiler) withTests(order []step, clauses []*clause, bound varSet) (steps []step) {
	placed := map[*clause]bool{}
	for i := 0; ; i++ {
		for _, negations := range []bool{false, true} {
			for _, cl := range clauses {
				if cl.pattern == nil && !placed[cl] && (cl.test == nil) == negations && cl.uses.within(bound) {
					s := step{clause: cl, bound: bound}
					if placed[cl] = true; negations {
						// A variable that it shares with no pattern outside is its own.
						s.negated = c.plan(cl.negated, cl.uses)
					}
					steps = append(steps, s)
				}
			}
		}
		if i == len(order) {
			return steps
		}
		steps, bound = append(steps, order[i]), bound|order[i].uses
	}
}

func explain(lines []string, steps []step, indent string) []string {
	for _, s := range steps {
		switch {
		case s.test != nil:
			lines = append(lines, indent+"(TEST "+show(s.form)+")")
		case s.pattern == nil:
			lines = explain(append(lines, indent+"NOT"), s.negated, indent+"  ")
		default:
			lines = append(lines, indent+show(s.form)+": "+s.describe())
		}
	}
	return lines
}

func (s *step) describe() string {
	var position string
	switch {
	case s.key == nil:
	case s.key.position == Number:
		position = "$id"
	case s.pattern.typ == nil:
		position = fmt.Sprintf("element %d", s.key.position+1)
	default:
		position = s.pattern.typ.Fields[s.key.position].Name
	}
	how := [...]string{"every row", "by the index on %", "by a range of the index on %", "by a hash table on %, made for this query"}[s.how]
	return fmt.Sprintf("%s; reads %.0f of %.0f", strings.Replace(how, "%", position, 1), s.candidates, s.pattern.size)
}
