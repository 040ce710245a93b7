package query

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
)

// A pattern matches the rows of one table.
type pattern struct {
	table  Table
	typ    *schema.Type // of records, or nil
	checks []slot       // what a row must match
	keys   []*key       // the constants and variables by which rows might be found
	binds  varSet
	size   float64 // of the table, for the planner
}

// A slot is what is to be matched at a position.
type slot struct {
	position int
	*node
}

// A node is a constant, a variable, a list of nodes, or if it is nil anything.
type node struct {
	constant Cell
	variable int // or -1
	items    []*node
	dotted   bool // the last item is for the tail
}

func (c *compiler) node(form *wire.Value, p *pattern) *node {
	switch given := c.argument(form); {
	case given != nil:
		return &node{constant: cellOf(*given), variable: -1}
	case isVariable(form):
		n := &node{variable: c.variable(form.Text)}
		p.binds |= 1 << n.variable
		return n
	case startsWith(form, "?"):
		return nil
	case !c.varies(form):
		return &node{constant: cellOf(*form), variable: -1}
	}
	return c.listNode(form, p)
}

func (c *compiler) listNode(form *wire.Value, p *pattern) *node {
	n := &node{variable: -1, dotted: form.Kind == wire.Dotted}
	for i := range form.Items {
		n.items = append(n.items, c.node(&form.Items[i], p))
	}
	return n
}

// varies reports whether a form holds a variable or an argument.
func (c *compiler) varies(form *wire.Value) bool {
	c.db.Spend(1)
	return startsWith(form, "?") || c.argument(form) != nil || slices.ContainsFunc(form.Items, func(item wire.Value) bool { return c.varies(&item) })
}

func (c *compiler) pattern(form *wire.Value) *pattern {
	quoted := headed(form, "QUOTE") && len(form.Items) == 2
	if quoted {
		form = &form.Items[1]
	}
	if form.Kind != wire.List && form.Kind != wire.Dotted || len(form.Items) == 0 {
		fail("%s is no clause: that is a pattern in brackets, (TEST form) or (NOT clause)", show(form))
	}
	head := &form.Items[0]
	if headed(form, "%ROWS") && len(form.Items) == 3 {
		return c.literal(&form.Items[1], &form.Items[2])
	}
	if quoted || len(head.Items) > 0 || startsWith(head, "?") || c.argument(head) != nil {
		return c.facts(form)
	}
	// A type's name may read as something other than a symbol, as T and 2024 do.
	named, t := len(form.Items) > 1 && startsWith(&form.Items[1], ":"), c.typeNamed(cmp.Or(head.Text, show(head)))
	if t != nil && named {
		return c.records(form, t)
	}
	switch {
	case c.hasFacts(head):
	case t != nil:
		return c.records(form, t)
	case head.Kind == wire.Symbol:
		c.checkHead(head.Text, named)
	}
	return c.facts(form)
}

func (c *compiler) typeNamed(name string) (found *schema.Type) {
	key := fields.Key(name)
	for t := range c.db.Types() {
		if c.db.Spend(8); strings.EqualFold(t.Name, name) && t.Kind == schema.Record {
			return t
		} else if t.Kind == schema.Record && fields.Key(t.Name) == key {
			found = t
		}
	}
	return found
}

func (c *compiler) factTable() Table {
	for t := range c.db.Types() {
		if t.Kind == schema.Fact {
			return c.db.Table(t)
		}
	}
	return nil
}

func (c *compiler) hasFacts(head *wire.Value) bool {
	table, a := c.factTable(), Access{Key: cellOf(*head)}
	return !table.Scan(&a, func(row Row) bool { return !same(new(table.Cell(row, 0)), &a.Key) })
}

// checkHead takes a head that neither a type nor a fact has. There may just be no such facts yet;
// but it is a mistake if another name is near, or if only a type can have been meant.
func (c *compiler) checkHead(head string, named bool) {
	var names, types []string
	for t := range c.db.Types() {
		if t.Kind == schema.Record {
			types = append(types, t.Name)
		}
	}
	names = slices.AppendSeq(slices.Clone(types), c.db.Heads())
	c.db.Spend(int64(16 * len(names)))
	near := source.Suggest(head, slices.Values(names))
	switch {
	case slices.Contains(names, head): // another context has such facts
		return
	case near != "":
	case !named && !c.Strict && (len(types) == 0 || len(names) > len(types)):
		return
	case len(names) > 0:
		near = "; it has " + listed(names)
	}
	fail("the database has no type, and no facts, named %s%s", head, near)
}

func listed(names []string) string {
	const most = 20
	if len(names) > most {
		return strings.Join(names[:most], ", ") + " and more"
	}
	return strings.Join(names, ", ")
}

func (p *pattern) addKey(position int, n *node) {
	if n != nil && n.items == nil {
		p.keys = append(p.keys, &key{slot: slot{position, n}})
	}
}

func (c *compiler) facts(form *wire.Value) *pattern {
	const mostKeys = 32
	p := &pattern{table: c.factTable()}
	whole := c.listNode(form, p)
	p.checks = []slot{{All, whole}}
	for i, item := range whole.items[:min(len(whole.items), mostKeys)] {
		if !whole.dotted || i < len(whole.items)-1 {
			p.addKey(i, item)
		}
	}
	return p
}

// records takes (type :field pattern …), or (type pattern …) with one for each field.
func (c *compiler) records(form *wire.Value, t *schema.Type) *pattern {
	p, items := &pattern{table: c.db.Table(t), typ: t}, form.Items[1:]
	add := func(position int, item *wire.Value) {
		if n := c.node(item, p); n != nil {
			c.fit(n, item, t, position)
			p.checks = append(p.checks, slot{position, n})
			p.addKey(position, n)
		}
	}
	if form.Kind == wire.Dotted {
		fail("%s may not be dotted, since %s is a type of record", show(form), t.Name)
	}
	if len(items) > 0 && !startsWith(&items[0], ":") {
		if len(items) != len(t.Fields) {
			fail("%s gives %d fields, but %s has %d: %s. Name some, as in (%s :%s ?x)", show(form), len(items), t.Name, len(t.Fields), listed(fieldNames(t)), t.Name, append(fieldNames(t), "field")[0])
		}
		for i := range items {
			add(i, &items[i])
		}
		return p
	}
	for i := 0; i < len(items); i += 2 {
		if !startsWith(&items[i], ":") || i+1 == len(items) {
			fail("in %s, each :field should be followed by one pattern", show(form))
		}
		add(c.field(t, items[i].Text[1:]), &items[i+1])
	}
	return p
}

func fieldNames(t *schema.Type) (names []string) {
	for _, f := range t.Fields {
		names = append(names, f.Name)
	}
	return names
}

func (c *compiler) field(t *schema.Type, name string) int {
	c.db.Spend(int64(4 * len(t.Fields)))
	if i := t.Field(name); i >= 0 {
		return i
	}
	if name == "$ID" {
		return Number
	}
	if i := slices.IndexFunc(t.Fields, func(f schema.Field) bool { return fields.Key(f.Name) == fields.Key(name) }); i >= 0 {
		return i
	}
	near := source.Suggest(name, slices.Values(fieldNames(t)))
	if near == "" {
		near = "; it has " + listed(fieldNames(t))
	}
	fail("the type %s has no field %s%s", t.Name, name, near)
	return 0
}

// kindOf returns the kind of a field's values other than Nil, or Absent if that varies.
func kindOf(t *schema.Type) (Kind, *schema.Type) {
	if t.Kind == schema.Pointer && !t.Dynamic && len(t.Targets) == 1 {
		t = t.Targets[0]
	}
	switch {
	case t.Kind == schema.Integer, t.Kind == schema.Object:
		return Int, t
	case t.Kind == schema.Real:
		return Float, t
	case t.Kind == schema.Boolean:
		return True, t
	case t.Kind == schema.Enumeration:
		return Symbol, t
	case t.Kind == schema.Char, t.IsString(), t.Text():
		return String, t
	default:
		return Absent, t
	}
}

var numberType = &schema.Type{Kind: schema.Integer, Low: math.MinInt64, High: math.MaxInt64}

// fit gives a constant the kind of its field, and refuses what could never match there.
func (c *compiler) fit(n *node, form *wire.Value, t *schema.Type, position int) {
	name, typ := t.Name+".$id", numberType
	if position != Number {
		name, typ = t.Name+"."+t.Fields[position].Name, t.Fields[position].Type
	}
	kind, target := kindOf(typ)
	switch {
	case kind == Absent, n.constant.Kind == Nil:
	case n.variable >= 0:
		if v := &c.variables[n.variable]; v.kind == Absent {
			v.field, v.typ, v.kind = name, typ, kind
		} else if v.kind != kind {
			fail("%s stands for %s, which is %s, and for %s, which is %s: they can never be the same", v.name, v.field, v.typ, name, typ)
		}
	case !coerce(&n.constant, kind):
		fail("%s is %s, and cannot be %s", name, typ, show(c.given(form)))
	case kind == Symbol:
		checkConstant(name, target, &n.constant)
	}
}

func (c *compiler) given(form *wire.Value) *wire.Value {
	if v := c.argument(form); v != nil {
		return v
	}
	return form
}

func checkConstant(field string, t *schema.Type, constant *Cell) {
	if name := string(constant.Text); !slices.ContainsFunc(t.Names, func(known string) bool { return strings.EqualFold(known, name) }) {
		fail("%s has no constant %s%s", field, name, source.Suggest(name, slices.Values(t.Names)))
	}
}

// coerce reports whether a constant can be taken as one of a kind, and makes it so.
func coerce(c *Cell, kind Kind) bool {
	switch {
	case kind == Float && c.IsNumber():
		*c = Real(c.Float() + 0) // which has no sign if it is zero
	case kind == Int && c.Kind == Float && c.Float() == math.Trunc(c.Float()) && math.Abs(c.Float()) < 1<<63:
		*c = integer(int64(c.Float()))
	case kind == String && c.IsText():
		c.Kind = String
	case kind == Symbol && c.IsText():
		*c = Cell{Kind: Symbol, Text: []byte(strings.ToUpper(string(c.Text)))}
	case kind == True && c.Kind == Symbol && (string(c.Text) == "TRUE" || string(c.Text) == "FALSE"):
		*c = truth(string(c.Text) == "TRUE")
	default:
		return c.Kind == kind || kind == Int && c.Kind == Big || kind == True && c.Kind == False
	}
	return true
}

// A matcher compares a cell with a node, and binds the variables that are new.
type matcher func(c *Cell, f frame) bool

// matcher adds the node's variables to bound.
func (n *node) matcher(bound *varSet) matcher {
	switch v := n.variableOr(-1); {
	case n == nil:
		return func(*Cell, frame) bool { return true }
	case v >= 0 && bound.has(v):
		return func(c *Cell, f frame) bool { return same(c, &f[v]) }
	case v >= 0:
		*bound |= 1 << v
		return func(c *Cell, f frame) bool {
			f[v] = *c
			return true
		}
	case n.items == nil:
		return func(c *Cell, _ frame) bool { return same(c, &n.constant) }
	}
	var items []matcher
	for _, item := range n.items {
		items = append(items, item.matcher(bound))
	}
	var tail matcher
	if last := len(items) - 1; n.dotted {
		items, tail = items[:last], items[last]
	}
	item := new(Cell)
	return func(c *Cell, f frame) bool { return c.Kind == List && matchList(c.Text, items, tail, item, f) }
}

func (n *node) variableOr(otherwise int) int {
	if n == nil {
		return otherwise
	}
	return n.variable
}

// matchList uses item as room for each item in turn.
func matchList(list []byte, items []matcher, tail matcher, item *Cell, f frame) bool {
	dotted, rest := wire.Kind(list[0]) == wire.Dotted, list[listHead:]
	left := int(le.Uint32(list[1:])) - len(items)
	if tail == nil && (left != 0 || dotted) || left < 0 || dotted && left == 0 {
		return false
	}
	for _, match := range items {
		if *item, rest = First(rest); !match(item, f) {
			return false
		}
	}
	switch {
	case tail == nil:
		return true
	case left == 0:
		*item = Cell{Kind: Nil}
	case dotted && left == 1:
		*item, _ = First(rest)
	default:
		*item = Cell{Kind: List, Text: append(le.AppendUint32([]byte{list[0]}, uint32(left)), rest...)}
	}
	return tail(item, f)
}

// literal takes (%ROWS (variable…) (row…)), with which Lisp has rows that it has tested itself grouped.
func (c *compiler) literal(variables, rows *wire.Value) *pattern {
	p := &pattern{table: literalTable(rows.Items)}
	for i := range variables.Items {
		p.checks = append(p.checks, slot{i, c.node(&variables.Items[i], p)})
	}
	return p
}

type literalTable []wire.Value

func (literalTable) Indexed(int) (keys, ranges bool) { return false, false }
func (t literalTable) Count(*Access) int             { return len(t) }
func (literalTable) Sample(*Access, float64) Row     { return 0 }

func (t literalTable) Scan(_ *Access, visit func(Row) bool) bool {
	for row := range Row(len(t)) {
		if !visit(row) {
			return false
		}
	}
	return true
}

func (t literalTable) Cell(row Row, position int) Cell {
	if position >= len(t[row].Items) {
		return Cell{Kind: Nil}
	}
	return cellOf(t[row].Items[position])
}
