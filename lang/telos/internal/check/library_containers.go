package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Tables and heaps

// containerOf returns Table or Heap if t is an instance of it, or else nil.
func (c *checker) containerOf(t types.Type) *container {
	var def *container
	if types.DynamicOf(t, types.Table) != nil {
		def, _ = c.libraryName("table").(*container)
	} else if types.DynamicOf(t, types.PriorityQueue) != nil {
		def, _ = c.libraryName("heap").(*container)
	}
	return def
}

// containerOperation finds Table$name or Heap$name.
func (c *checker) containerOperation(def *container, name *syntax.Name) object {
	operation := def.operations[name.Key]
	if operation == nil {
		var names []string
		for _, key := range slices.Sorted(maps.Keys(def.operations)) {
			names = append(names, strings.ToUpper(key[:1])+key[1:])
		}
		c.fail(name.Pos(), "the capsule %s exports nothing named %s: it has %s", def.name, name.Text, strings.Join(names, ", "))
	}
	return operation
}

func (c *checker) tableOperations() map[string]*standard {
	return map[string]*standard{
		"put":    procedure(3, 3, c.tablePut),
		"get":    function(2, 3, c.tableGet),
		"has":    function(2, 2, c.tableHas),
		"remove": procedure(2, 2, c.tableRemove),
		"keys":   function(1, 1, c.tableKeys),
		"values": function(1, 1, c.tableValues),
		"count":  function(1, 1, c.containerCount(types.Table)),
		"clear":  procedure(1, 1, c.containerClear(types.Table)),
	}
}

func (c *checker) heapOperations() map[string]*standard {
	return map[string]*standard{
		"push":  procedure(2, 2, c.heapPush),
		"pop":   {least: 1, most: 1, function: c.heapPop, procedure: c.discard(c.heapPop)},
		"top":   function(1, 1, c.heapTop),
		"count": function(1, 1, c.containerCount(types.PriorityQueue)),
		"clear": procedure(1, 1, c.containerClear(types.PriorityQueue)),
	}
}

// subject checks the first argument of an operation of Table or Heap.
func (c *checker) subject(in *invocation, kind types.DynamicKind) (operand, *types.Dynamic) {
	o := c.operand(in.args[0])
	t := types.DynamicOf(o.Type(), kind)
	if t == nil {
		c.fail(in.args[0].Pos(), "%s cannot take %s", in.name, o.Type())
	}
	return o, t
}

func (c *checker) key(x syntax.Expr, table *types.Dynamic) tree.Expr {
	return exactly(c.exprOf(x, table.Key().Type), table.Key().Type)
}

// tableSearch calls a function of the core that gives the position of a key's entry.
func tableSearch(name string, table, key tree.Expr) tree.Expr {
	call := library(key.Pos(), types.Integer, name, lent(table), typeOf(table.Type()), located(key))
	call.Orders = key.Type()
	return call
}

// tableValue is table[key]. To read it the key must be there, and to change it adds the key.
func (c *checker) tableValue(table operand, key tree.Expr) operand {
	at, t := key.Pos(), table.Type().(*types.Dynamic)
	held := c.temporary(at, t)
	entry := element(held, after(set(held, lent(c.load(table))), tableSearch("TableAt", held, key)))
	o := table.component(selected(at, entry, t.Value()), false)
	o.lasting, o.prepare = false, c.once(func() {
		pre := prelude{c: c}
		variable := pre.keep(c.changeable(table).Expr)
		enter := block(at, edit(at, variable, "TableEnter", located(key)), set(held, lent(variable)))
		entry.Index = after(pre.stmt(enter), library(at, types.Integer, "TableEntered"))
	})
	return o
}

// Put gives a key a value, as t[key] := value does.
//
//telos:builtin Procedure Table$Put(Var t; key; value)
func (c *checker) tablePut(in *invocation) tree.Stmt {
	table, t := c.subject(in, types.Table)
	target := c.tableValue(table, c.key(in.args[1], t))
	target.source = table.source
	return c.assign(c.changeable(target), c.exprOf(in.args[2], target.Type()))
}

// Get gives the value of a key, or the default if the key is not there. With no
// default that is a RunError, as it is for t[key].
//
//telos:builtin Function Table$Get(t; key; default)
func (c *checker) tableGet(in *invocation) tree.Expr {
	table, t := c.subject(in, types.Table)
	key := c.key(in.args[1], t)
	if len(in.args) == 2 {
		return asValue(c.tableValue(table, key).Expr)
	}
	at := in.at
	held, position, result := c.temporary(at, t), c.temporary(at, types.Integer), c.temporary(at, t.Value().Type)
	return after(block(at, set(held, lent(c.load(table))), set(position, tableSearch("TableFind", held, key)), &tree.If{
		Placed: placed(at), Cond: binary(at, types.Boolean, tree.Less, position, literal(at, int64(0))),
		Then: set(result, c.exprOf(in.args[2], result.T)), Else: set(result, selected(at, element(held, position), t.Value())),
	}), result)
}

// Has tells whether a key is there, as key In t does.
//
//telos:builtin Function Table$Has(t; key): Boolean
func (c *checker) tableHas(in *invocation) tree.Expr {
	table, t := c.subject(in, types.Table)
	return c.contains(in.at, c.key(in.args[1], t), c.load(table))
}

// Remove takes a key out, if it is there. The last key takes its place in the order.
//
//telos:builtin Procedure Table$Remove(Var t; key)
func (c *checker) tableRemove(in *invocation) tree.Stmt {
	table, t := c.subject(in, types.Table)
	return edit(in.at, in.keep(c.changeable(table).Expr), "TableRemove", located(c.key(in.args[1], t)))
}

// Keys gives a dynamic array of the keys, in the order in which they were added.
//
//telos:builtin Function Table$Keys(t)
func (c *checker) tableKeys(in *invocation) tree.Expr { return c.tableColumn(in, 0) }

// Values gives a dynamic array of the values, in the order of their keys.
//
//telos:builtin Function Table$Values(t)
func (c *checker) tableValues(in *invocation) tree.Expr { return c.tableColumn(in, 1) }

func (c *checker) tableColumn(in *invocation, field int64) tree.Expr {
	table, t := c.subject(in, types.Table)
	column := c.listOf(t.Elem.(*types.Record).Fields[field].Type)
	return library(in.at, column, "TableColumn", typeOf(column), lent(c.load(table)), literal(in.at, field))
}

// Count gives the number of keys in a table or of items in a heap, as Length does.
//
//telos:builtin Function Table$Count(t): Integer
//telos:builtin Function Heap$Count(h): Integer
func (c *checker) containerCount(kind types.DynamicKind) func(*invocation) tree.Expr {
	return func(in *invocation) tree.Expr {
		o, _ := c.subject(in, kind)
		return lengthOf(c.load(o))
	}
}

// Clear makes a table or a heap empty, as it is at first.
//
//telos:builtin Procedure Table$Clear(Var t)
//telos:builtin Procedure Heap$Clear(Var h)
func (c *checker) containerClear(kind types.DynamicKind) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt {
		o, t := c.subject(in, kind)
		return set(c.changeable(o).Expr, constOf(in.at, t, nil))
	}
}

// Push adds an item. Items are ordered as by Sort.
//
//telos:builtin Procedure Heap$Push(Var h; item)
func (c *checker) heapPush(in *invocation) tree.Stmt {
	h, t := c.subject(in, types.PriorityQueue)
	item := c.copied(exactly(c.exprOf(in.args[1], t.Elem), t.Elem))
	return edit(in.at, in.keep(c.changeable(h).Expr), "HeapPush", located(item))
}

// Top gives the least item. An empty heap is a RunError.
//
//telos:builtin Function Heap$Top(h)
func (c *checker) heapTop(in *invocation) tree.Expr {
	h, t := c.subject(in, types.PriorityQueue)
	held := c.temporary(in.at, t)
	return after(set(held, lent(c.load(h))), topOf(in.at, held))
}

func topOf(at source.Pos, h tree.Expr) tree.Expr {
	return element(h, library(at, types.Integer, "HeapTop", lent(h)))
}

// Pop takes the least item out, and gives it. An empty heap is a RunError.
//
//telos:builtin Function Heap$Pop(Var h)
func (c *checker) heapPop(in *invocation) tree.Expr {
	o, t := c.subject(in, types.PriorityQueue)
	pre, item := prelude{c: c}, c.temporary(in.at, t.Elem)
	h := pre.keep(c.changeable(o).Expr)
	return after(pre.stmt(block(in.at, set(item, topOf(in.at, h)), edit(in.at, h, "HeapPop"))), item)
}
