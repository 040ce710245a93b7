package query

import (
	"slices"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
)

// Bounds on a question, which keep planning quick and recursion shallow.
const (
	maxClauses   = 64
	maxVariables = 64
	maxDepth     = 200
)

// A varSet has a bit for each variable.
type varSet uint64

func (s varSet) has(v int) bool       { return s>>v&1 == 1 }
func (s varSet) within(t varSet) bool { return s&^t == 0 }

// A frame holds the variables' values.
type frame []Cell

type variable struct {
	name string
	// If it stands for a field of records, which field, and the kind of its values if they have one.
	field string
	typ   *schema.Type
	kind  Kind
}

// A clause is a pattern, a test or a negation.
type clause struct {
	form    *wire.Value
	uses    varSet // a pattern binds them all; the others wait for those that a pattern binds
	pattern *pattern
	test    *expression
	negated []*clause
}

type compiler struct {
	db Database
	Question
	variables []variable
	terms     []term
	clauses   []*clause
	count     int // of clauses, with the negated ones
}

func compile(db Database, q Question) *compiler {
	c := &compiler{db: db, Question: q}
	if len(q.Items) == 0 || q.Items[0].Kind != wire.List && q.Items[0].Kind != wire.Nil {
		fail("a query starts with a list of what it is to give, as in (?name) (customer :name ?name)")
	}
	for i := range q.Items {
		c.check(&q.Items[i], 0)
	}
	if len(q.Items) == 1 {
		fail("a query has a list of terms and then clauses, as in (?name) (customer :name ?name), and this one has no clause")
	}
	var bound varSet
	c.clauses, bound = c.conjunction(q.Items[1:], 0)
	for i := range q.Items[0].Items {
		c.terms = append(c.terms, c.term(&q.Items[0].Items[i], bound))
	}
	return c
}

// check refuses what no fact could hold, and too deep a nesting.
func (c *compiler) check(v *wire.Value, depth int) {
	switch c.db.Spend(2); {
	case depth > maxDepth:
		fail("the query is nested more than %d deep", maxDepth)
	case v.Kind == wire.Array, v.Kind == wire.Map, v.Kind == wire.Opaque, v.Kind == wire.Error, v.Kind == wire.JSON:
		fail("a query is made of symbols, numbers, strings and lists")
	}
	for i := range v.Items {
		c.check(&v.Items[i], depth+1)
	}
}

// conjunction compiles clauses that must all hold, and returns the variables that are then bound.
func (c *compiler) conjunction(forms []wire.Value, bound varSet) ([]*clause, varSet) {
	var clauses []*clause
	add := func(cl *clause) {
		if clauses, c.count = append(clauses, cl), c.count+1; c.count > maxClauses {
			fail("a query may have at most %d clauses", maxClauses)
		}
	}
	// Patterns come first, so that the rest can be checked against what they bind.
	for i := range forms {
		if form := &forms[i]; !headed(form, "TEST") && !headed(form, "NOT") {
			p := c.pattern(form)
			add(&clause{form: form, uses: p.binds, pattern: p})
			bound |= p.binds
		}
	}
	for i := range forms {
		switch form := &forms[i]; {
		case headed(form, "NOT") && len(form.Items) > 1:
			known := slices.Clone(c.variables)
			negated, _ := c.conjunction(form.Items[1:], bound)
			cl := &clause{form: form, negated: negated}
			for _, inner := range negated {
				cl.uses |= inner.uses & bound
			}
			for v := range c.variables { // what the negation found out holds only inside it
				if c.variables[v] = (variable{name: c.variables[v].name}); v < len(known) {
					c.variables[v] = known[v]
				}
			}
			add(cl)
		case headed(form, "TEST") && len(form.Items) == 2:
			for _, conjunct := range conjuncts(&form.Items[1]) {
				test := c.expression(conjunct, bound)
				add(&clause{form: conjunct, uses: test.uses, test: test})
			}
		case headed(form, "TEST"), headed(form, "NOT"):
			fail("%s should be (TEST form) or (NOT clause)", show(form))
		}
	}
	return clauses, bound
}

// conjuncts splits an AND, so that each part can be tried as early as may be.
func conjuncts(form *wire.Value) (parts []*wire.Value) {
	if !headed(form, "AND") {
		return []*wire.Value{form}
	}
	for i := 1; i < len(form.Items); i++ {
		parts = append(parts, conjuncts(&form.Items[i])...)
	}
	return parts
}

func isVariable(v *wire.Value) bool { return startsWith(v, "?") && v.Text != "?" }

// variable returns the number of a variable, which may be new.
func (c *compiler) variable(name string) int {
	v := slices.IndexFunc(c.variables, func(v variable) bool { return v.name == name })
	if v < 0 {
		if v, c.variables = len(c.variables), append(c.variables, variable{name: name}); v >= maxVariables {
			fail("a query may have at most %d variables", maxVariables)
		}
	}
	return v
}

// boundVariable returns the number of a variable that must be among some.
func (c *compiler) boundVariable(form *wire.Value, bound varSet) int {
	if v := slices.IndexFunc(c.variables, func(v variable) bool { return v.name == form.Text }); v >= 0 && bound.has(v) {
		return v
	}
	fail("no pattern gives %s a value%s", form.Text, source.Suggest(form.Text, func(yield func(string) bool) {
		for v, known := range c.variables {
			if bound.has(v) && !yield(known.name) {
				return
			}
		}
	}))
	return 0
}

// argument returns what a form such as $1 stands for, or nil if it is no such form.
func (c *compiler) argument(form *wire.Value) *wire.Value {
	if len(c.Args) == 0 || !startsWith(form, "$") {
		return nil
	}
	n, err := strconv.Atoi(form.Text[1:])
	if err != nil {
		return nil
	}
	if n < 1 || n > len(c.Args) {
		fail("the query has %s, but is given %d arguments", form.Text, len(c.Args))
	}
	c.check(&c.Args[n-1], 0)
	return &c.Args[n-1]
}

// A term is one column of the answer.
type term struct {
	name      string
	variable  int // or -1
	aggregate aggregate
}

func (c *compiler) term(form *wire.Value, bound varSet) term {
	name := func(v *wire.Value) string { return strings.ToLower(v.Text[1:]) }
	if isVariable(form) {
		return term{name: name(form), variable: c.boundVariable(form, bound)}
	}
	if form.Kind == wire.List && len(form.Items) > 0 {
		head := strings.ToLower(form.Items[0].Text)
		switch a := aggregates[head]; {
		case a == count && len(form.Items) == 1:
			return term{head, -1, a}
		case a != none && len(form.Items) == 2 && isVariable(&form.Items[1]):
			t := term{head + "(" + name(&form.Items[1]) + ")", c.boundVariable(&form.Items[1], bound), a}
			if v := c.variables[t.variable]; (a == sum || a == average) && v.kind != Absent && v.kind != Int && v.kind != Float {
				fail("%s needs numbers, but %s is %s", show(form), v.field, v.typ)
			}
			return t
		}
	}
	fail("%s is no term: that is a variable, (COUNT), or COUNT, SUM, MIN, MAX or AVG of a variable", show(form))
	return term{}
}
