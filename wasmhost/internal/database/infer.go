package database

import (
	"errors"
	"fmt"
	"math"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/tabular"
)

// withType returns an empty database whose types are db's with one more type of object: known, or else one inferred from a sheet.
func (db *DB) withType(known *schema.Type, name string, sheet *tabular.Sheet, done *Imported) (layouts *DB, t *schema.Type, err error) {
	const mostTypes = 1 << 14
	encoded := db.schema.Encode()
	db.spend(16 * int64(len(encoded)+100*len(sheet.Columns)))
	amended, err := schema.Decode(encoded)
	switch {
	case err != nil:
		return nil, nil, err
	case known != nil:
		t = amended.Types[known.ID]
	case len(sheet.Columns) == 0:
		return nil, nil, errors.New("it has no columns from which to make a type")
	case len(encoded) > 64*mostTypes:
		return nil, nil, errors.New("the database has too many types")
	default:
		t = inferType(amended, name, sheet)
		for i, f := range t.Fields {
			if done.Fields = append(done.Fields, f.Name+": "+f.Type.String()); sheet.Columns[i].Remark != "" {
				done.Notes = append(done.Notes, sheet.Columns[i].Remark)
			}
		}
	}
	t.Top, t.Whole = true, true
	if _, err := schema.Decode(amended.Encode()); err != nil {
		return nil, nil, fmt.Errorf("%s will not do as the name of a type", name)
	}
	return New(amended), t, nil
}

// inferType adds a record with a field for each column. A number or truth value that
// some rows lack is a pointer to one, which is Nil there. Every other field is indexed.
func inferType(s *schema.Schema, name string, sheet *tabular.Sheet) *schema.Type {
	made := map[string]*schema.Type{}
	add := func(t *schema.Type) *schema.Type {
		if made[t.String()] == nil {
			made[t.String()] = s.Add(t)
		}
		return made[t.String()]
	}
	record := &schema.Type{Name: name, Kind: schema.Record}
	for _, c := range sheet.Columns {
		t := &[]schema.Type{
			tabular.Text:    {Kind: schema.Char, Size: 1, High: math.MaxUint8},
			tabular.Boolean: {Kind: schema.Boolean, Size: 1, High: 1},
			tabular.Integer: {Kind: schema.Integer, Size: 4, Low: math.MinInt32, High: math.MaxInt32},
			tabular.Int64:   {Kind: schema.Integer, Size: 8, Low: math.MinInt64, High: math.MaxInt64},
			tabular.Real:    {Kind: schema.Real, Size: 8},
		}[c.Type]
		switch {
		case c.Type == tabular.Text:
			contents := add(&schema.Type{Kind: schema.Array, Open: true, Low: 1, High: math.MaxInt32, Elem: add(t)})
			t = &schema.Type{Kind: schema.Pointer, Dynamic: true, Size: 4, Targets: []*schema.Type{contents}}
		case c.Gaps:
			target := s.Lookup(t.String())
			if target == nil {
				t.Name, t.Whole = t.String(), true
				target = s.Add(t)
			}
			t = &schema.Type{Kind: schema.Pointer, Size: 4, Leads: "->" + target.Name, Targets: []*schema.Type{target}}
		}
		t = add(t)
		record.Fields = append(record.Fields, schema.Field{Name: c.Name, Type: t, Offset: record.Size, Index: simple(t)})
		record.Size += t.Size
	}
	return s.Add(record)
}
