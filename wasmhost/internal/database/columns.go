package database

import (
	"fmt"
	"math"
	"strings"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/paged"
	"github.com/telos/telos/wasmhost/internal/tabular"
)

// layOutRows makes a value of type t, which layouts has, of each row.
func (db *DB) layOutRows(layouts *DB, t *schema.Type, sheet *tabular.Sheet, done *Imported) (values paged.Vector[[]byte], err error) {
	row, targets, err := matchColumns(t, sheet, done)
	if err != nil {
		return values, err
	}
	var missing uint64
	m := importer{db: layouts, pointer: db.lookup(&missing), lenient: true}
	overhead := int64(objectSize + versionSize + itemSize + keySize*len(layouts.types[t.ID].columns))
	for line, cells := range sheet.Drain {
		var value []byte
		for i := 0; i < len(cells) && err == nil; i++ {
			err = targets[i].convert(cells[i], db)
		}
		if err == nil {
			value, err = m.object(t, row)
		}
		if err == nil && missing != 0 {
			err = fmt.Errorf("the database has no object %d", missing)
		}
		if err != nil {
			return values, fmt.Errorf("line %d: %w", line, err)
		}
		if value = append(make([]byte, 0, len(value)), value...); t.Triggers {
			value = appendWants(value, nil)
		}
		values.Push(value)
		db.held += overhead + int64(len(value))
		db.spend(int64(8*len(t.Fields) + len(value)/8))
	}
	return values, nil
}

// A target is the field that a column fills.
type target struct {
	*tabular.Column
	owner    string
	field    *schema.Field
	typ      *schema.Type // the field's, or what it points to
	optional bool
	value    *wire.Value
}

// matchColumns returns a record that holds each column's value, and how each is to be set.
func matchColumns(t *schema.Type, sheet *tabular.Sheet, done *Imported) (*wire.Value, []target, error) {
	row := &wire.Value{Kind: wire.Map, Items: make([]wire.Value, 2*len(t.Fields))}
	places := map[string]int{}
	for i, f := range t.Fields {
		row.Items[2*i], places[fields.Key(f.Name)] = wire.OfSymbol(f.Name), i+1
	}
	var targets []target
	for _, c := range sheet.Columns {
		i := places[fields.Key(c.Name)] - 1
		if delete(places, fields.Key(c.Name)); i < 0 {
			return nil, nil, fmt.Errorf("the type %s has no field for the column %s%s", t.Name, c.Name, suggestField(t, c.Name))
		}
		to := target{Column: c, owner: t.Name, field: &t.Fields[i], typ: t.Fields[i].Type, value: &row.Items[2*i+1]}
		to.optional = !to.typ.Ordinal() && to.typ.Kind != schema.Real || len(to.field.Labels) > 0
		if to.typ.Kind == schema.Pointer && !to.typ.Dynamic && len(to.typ.Targets) == 1 {
			to.typ = to.typ.Targets[0]
		}
		if err := c.Doubt(); err != nil && (to.typ.Kind == schema.Integer || to.typ.Kind == schema.Real) {
			return nil, nil, err
		}
		targets = append(targets, to)
	}
	for _, f := range t.Fields {
		if places[fields.Key(f.Name)] > 0 {
			done.Notes = append(done.Notes, fmt.Sprintf("there is no column for the field %s, which is left zero", f.Name))
		}
	}
	return row, targets, nil
}

// convert sets the target's value. The importer then checks that against its type.
func (to *target) convert(cell tabular.Cell, db *DB) error {
	t, v := to.typ, to.value
	switch *v = (wire.Value{Kind: wire.String, Text: cell.Text}); {
	case isText(t) && (cell.Text != "" || t == to.field.Type):
	case cell.Text == "", len(cell.Text) <= 4 && t.Kind != schema.Enumeration && to.optional && tabular.IsMark(cell.Text):
		if *v = (wire.Value{}); !to.optional {
			return fmt.Errorf("%s.%s is %s, and needs a value; a field of type ->%[3]s could be left empty", to.owner, to.field.Name, t)
		}
	case t.Kind == schema.Integer, t.Kind == schema.Real, t.Kind == schema.Object:
		switch n, ok := to.Number(cell); {
		case !ok:
		case n.Whole:
			*v = wire.OfInt(n.N)
		case t.Kind != schema.Real && n.X == math.Trunc(n.X) && math.Abs(n.X) < 1<<53:
			*v = wire.OfInt(int64(n.X))
		default:
			*v = wire.OfFloat(n.X)
		}
	case t.Kind == schema.Boolean:
		switch strings.ToLower(cell.Text) {
		case "true", "t", "yes", "y", "1":
			*v = wire.OfBool(true)
		case "false", "f", "no", "n", "0":
			*v = wire.OfBool(false)
		}
	case t.Kind == schema.Enumeration, t.Kind == schema.Routine:
	default:
		const treeSize = 40 // for each byte of JSON, at the most
		db.held += treeSize * int64(len(cell.Text))
		db.spend(8 * int64(len(cell.Text)))
		if tree, ok := cell.Tree(); ok {
			*v = tree
		}
		db.held -= treeSize * int64(len(cell.Text))
	}
	if t.Kind == schema.Integer && v.Kind == wire.Int && v.Int == 0 && (t.Low > 0 || t.High < 0) {
		return fmt.Errorf("%s.%s %w", to.owner, to.field.Name, misfit(t, v))
	}
	return nil
}
