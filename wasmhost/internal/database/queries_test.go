//go:build !js

package database

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/query"
)

// Random queries are held to nested loops in the order of their text, over the rows of
// model_test.go and a fixed set of facts. A value is an int64, a float64 or a string.

type bindings map[string]any

// A modelClause has its text, and calls next for each way in which it holds.
type modelClause struct {
	text string
	run  func(b bindings, next func(bindings))
}

var (
	fieldNames = []string{"a", "b", "x", "name"}
	// Each field has its own variables, but the integers share theirs. An element of a fact may have any.
	variablesOf = [][]string{{"?I", "?J"}, {"?J", "?K"}, {"?X", "?Y"}, {"?S", "?T"}}
)

func (r row) values() []any { return []any{int64(r.a), int64(r.b), r.x, r.name} }

func asText(v any) string {
	switch v := v.(type) {
	case float64:
		return fmt.Sprintf("%.1f", v)
	case nil:
		return "NIL"
	}
	return fmt.Sprintf("%#v", v)
}

func modelOrder(a, b any) (order int, ok bool) {
	number := func(v any) (float64, bool) {
		n, whole := v.(int64)
		x, fraction := v.(float64)
		return float64(n) + x, whole || fraction
	}
	x, isX := number(a)
	y, isY := number(b)
	if isX || isY {
		return int(2 * (x - y)), isX && isY
	}
	return strings.Compare(a.(string), b.(string)), true
}

type queryModel struct {
	*model
	rows, facts [][]any
	used        map[string]bool
}

func (m *queryModel) pattern() modelClause {
	table, like, text, items := m.rows, m.row().values(), "(row", make([]any, 4)
	isFact := m.IntN(3) == 0
	if isFact {
		table, text, items = m.facts, "(f", items[:2]
	}
	for i := range items {
		field, item := i, "?"
		if isFact {
			field = m.IntN(4)
		}
		switch m.IntN(6) {
		case 0:
			items[i], item = like[field], asText(like[field])
		case 1, 2, 3:
			item = variablesOf[field][m.IntN(2)]
			items[i], m.used[item] = []string{item}, true
		}
		if text += " "; !isFact {
			text += ":" + fieldNames[i] + " "
		}
		text += item
	}
	return modelClause{text + ")", func(b bindings, next func(bindings)) {
	rows:
		for _, r := range table {
			inner := b
			for i, item := range items {
				if v, isVariable := item.([]string); isVariable && inner[v[0]] == nil {
					inner = maps.Clone(inner)
					inner[v[0]] = r[i]
				} else if isVariable && inner[v[0]] != r[i] || !isVariable && item != nil && item != r[i] {
					continue rows
				}
			}
			next(inner)
		}
	}}
}

// test compares a variable with a constant or with another, of a kind that it can be compared with.
func (m *queryModel) test(variables []string) modelClause {
	v, like := variables[m.IntN(len(variables))], m.row().values()
	isText := func(v string) bool { return slices.Contains(variablesOf[3], v) }
	constant, other := like[m.IntN(3)], variables[m.IntN(len(variables))]
	if isText(v) {
		constant = like[3]
	}
	if isText(other) != isText(v) || m.IntN(2) == 0 {
		other = asText(constant)
	}
	op, left, right := []string{"<", "<=", "=", ">", ">=", "STRING-STARTS"}[m.IntN(5+int(truth(isText(v))))], v, other
	if m.IntN(2) == 0 {
		left, right = right, left
	}
	return modelClause{fmt.Sprintf("(TEST (%s %s %s))", op, left, right), func(b bindings, next func(bindings)) {
		b = maps.Clone(b)
		b[asText(constant)] = constant
		order, ok := modelOrder(b[left], b[right])
		if text, isText := b[left].(string); op == "STRING-STARTS" {
			ok = ok && isText && strings.HasPrefix(text, b[right].(string))
		} else {
			ok = ok && strings.Contains(op, "<=>"[1+max(min(order, 1), -1):][:1])
		}
		if ok {
			next(b)
		}
	}}
}

func negation(c modelClause) modelClause {
	return modelClause{"(NOT " + c.text + ")", func(b bindings, next func(bindings)) {
		found := false
		if c.run(b, func(bindings) { found = true }); !found {
			next(b)
		}
	}}
}

func solve(clauses []modelClause, b bindings, found func(bindings)) {
	if len(clauses) == 0 {
		found(b)
		return
	}
	clauses[0].run(b, func(b bindings) { solve(clauses[1:], b, found) })
}

// check asks a random query in a random context, and returns its plan and how many rows it gave.
func (m *queryModel) check() (plan string, rows int) {
	c := m.context()
	m.rows, m.used = nil, map[string]bool{}
	for id := range m.values {
		if r, home := m.value(id, c); home != 0 {
			m.rows = append(m.rows, r.values())
		}
	}
	var clauses []modelClause
	for n := 1 + m.IntN(2+int(truth(len(m.rows) < 25))); n > 0 || len(m.used) == 0 && len(clauses) < 2; n-- {
		clauses = append(clauses, m.pattern())
	}
	variables := slices.Sorted(maps.Keys(m.used))
	for n := m.IntN(4); n > 0 && len(variables) > 0; n-- {
		clauses = append(clauses, []modelClause{m.test(variables), m.test(variables), negation(m.test(variables)), negation(m.pattern())}[m.IntN(4)])
	}
	terms, summed := variables[:m.IntN(len(variables)+1)], ""
	grouped := len(terms) > 0 && m.IntN(3) == 0
	if grouped {
		summed = variables[m.IntN(len(variables))]
	}
	var want []string
	groups := map[string][]any{}
	solve(clauses, bindings{}, func(b bindings) {
		key := ""
		for _, v := range terms {
			key += asText(b[v]) + " "
		}
		want, groups[key] = append(want, key), append(groups[key], b[summed])
	})
	text := "(" + strings.Join(terms, " ")
	if grouped {
		text, want = text+" (COUNT) (COUNT "+summed+")", nil
		for key, values := range groups {
			want = append(want, fmt.Sprintf("%s%d %[2]d ", key, len(values)))
		}
	}
	text += ")"
	for _, i := range m.Perm(len(clauses)) {
		text += " " + clauses[i].text
	}
	plan, got := m.ask(c, text)
	if slices.Sort(want); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
		m.Fatalf("%s gives %d rows, not %d, by the plan\n%s\n%.300q\n%.300q", text, len(got), len(want), plan, got, want)
	}
	return plan, len(got)
}

func (m *queryModel) ask(c contexts.ID, text string) (plan string, rows []string) {
	items, err := query.Parse(text)
	if err != nil {
		m.Fatal(text, err)
	}
	seen, q := sight{m.db, m.db.tree.Lookup(c)}, query.Question{Items: items}
	answer, err := query.Ask(seen, q)
	if err != nil {
		m.Fatal(text, err)
	}
	for message := range answer.Rows {
		row, _ := wire.Decode(message)
		text := ""
		for _, v := range row.Items {
			text += asText(map[wire.Kind]any{wire.Int: v.Int, wire.Float: v.Float, wire.String: v.Text}[v.Kind]) + " "
		}
		rows = append(rows, text)
	}
	lines, _ := query.Explain(seen, q)
	return strings.Join(lines, "\n"), rows
}

func TestQueriesAgainstNestedLoops(t *testing.T) {
	ways, answered := map[string]int{"every row": 0, "by the index": 0, "by a range": 0, "by a hash table": 0}, 0
	for seed := range uint64(8) {
		s, typ := rowType(seed&3 != 0, []int{noSequencer, 0, 2, 3}[seed>>1&3])
		m := &queryModel{model: &model{
			T: t, Rand: rand.New(rand.NewPCG(seed, 6)), db: New(s), typ: typ, sequencer: []int{noSequencer, 0, 2, 3}[seed>>1&3], spread: 8,
			parent: map[contexts.ID]contexts.ID{}, named: []contexts.ID{contexts.Root}, values: map[ID]map[contexts.ID]row{},
		}}
		for range 30 {
			fact := []any{m.row().values()[m.IntN(4)], m.row().values()[m.IntN(4)]}
			items, _ := query.Parse("(f " + asText(fact[0]) + " " + asText(fact[1]) + ")")
			if _, stored, _ := m.db.assert(contexts.Root, wire.Append(nil, items[0])); stored {
				m.facts = append(m.facts, fact)
			}
		}
		for range 150 {
			m.step()
			m.step()
			plan, rows := m.check()
			for way := range ways {
				ways[way] += strings.Count(plan, way)
			}
			answered += min(rows, 1)
		}
	}
	if answered < 300 || slices.Min(slices.Collect(maps.Values(ways))) < 30 {
		t.Errorf("only %d queries had answers, and the plans had %v", answered, ways)
	}
}

// Texts that agree for long take every path of the sort, and changes then keep the order.
func TestOrdersOfManyTexts(t *testing.T) {
	r, db := rand.New(rand.NewPCG(1, 7)), New(schema.New())
	var want []string
	for round := range 3 {
		for range 1500 {
			text := strings.Repeat("prefix..", r.IntN(3)*r.IntN(6)) + string([]byte{byte(r.IntN(3)), byte(r.IntN(3)), 'x'}[:r.IntN(4)])
			if _, stored, _ := db.assert(contexts.Root, wire.Append(nil, wire.OfList(wire.OfString(text), wire.OfInt(r.Int64())))); stored {
				want = append(want, text)
			}
		}
		var got []string
		parent := db
		db = parent.Fork()
		all := db.between(boundary.FactType, orderID{0, true}, rootTier, nil, nil)
		for items := range all.runs {
			for _, item := range items {
				got = append(got, string(factCell(db.fact(uint32(item)), 0).Text))
			}
		}
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("round %d: the texts are out of order", round)
		}
		db = parent // which takes the order that its fork has built
	}
	for slot := uint32(1); slot < db.objects.Len(); slot++ {
		must(t, db.erase(db.objects.At(slot).id, contexts.Root))
	}
	if orders := db.tables[boundary.FactType].orders; len(orders) != 1 || orders[0].tiers[rootTier].count != 0 {
		t.Errorf("with all erased, the orders are %v", orders)
	}
}

func TestLispKnowsTheFunctionsOfTests(t *testing.T) {
	if got, want := strings.Fields(boundary.QueryFunctions), query.Functions(); !slices.Equal(got, want) {
		t.Errorf("the boundary lists %v, but there are %v", got, want)
	}
}
