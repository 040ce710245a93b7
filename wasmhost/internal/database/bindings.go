package database

import (
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
)

// A stored pattern's Var or ReadOnly parameter is bound to an offset in a part. Outside
// the machine, where layouts differ, it is given as a path of fields and element numbers.

// boundPath returns the way to a binding's variable from the start of its part, or nil.
func (db *DB) boundPath(binding component) []wire.Value {
	part := db.part(binding.value, binding.word())
	if t := binding.typ; t.Elem.Open {
		if first, _ := part.openBinding(t); first == 0 {
			return nil
		}
		return []wire.Value{}
	}
	return pathTo(part, component{part.value, binding.typ.Elem, part.at + le.Uint32(part.value[binding.at+4:])}, nil)
}

// openBinding returns the offset and the 32-bit bounds with which a binding of
// type t leads to the whole of the open array c, or 0 if it cannot.
func (c component) openBinding(t *schema.Type) (offset uint32, bounds []byte) {
	if c.typ != t.Elem {
		return 0, nil
	}
	first, _ := c.elements()
	for at := c.at; at < first.at; at += 8 {
		bounds = append(bounds, c.value[at:][:4]...)
	}
	if uint32(len(bounds)) != t.Size-8 {
		return 0, nil
	}
	return first.at - c.at, bounds
}

// pathTo adds the fields and element numbers that lead from c to target, or returns nil.
func pathTo(c, target component, path []wire.Value) []wire.Value {
	switch {
	case c.at == target.at && c.typ.Is(target.typ):
		return append([]wire.Value{}, path...)
	case target.at-c.at >= c.size():
	case c.typ.Kind == schema.Array:
		if e, _ := c.elements(); target.at >= e.at {
			i := (target.at - e.at) / max(e.typ.Size, 1)
			e.at += i * e.typ.Size
			return pathTo(e, target, append(path, wire.OfInt(int64(i))))
		}
	}
	for i, f := range c.typ.Fields {
		if inner := c.field(i); len(f.Labels) == 0 && target.at-inner.at < max(inner.size(), 1) {
			return pathTo(inner, target, append(path, wire.OfSymbol(f.Name)))
		}
	}
	return nil
}

// bind follows a binding's path through the part that it leads to.
func (db *DB) bind(binding component, path []wire.Value) bool {
	c := db.part(binding.value, binding.word())
	if binding.typ.Elem.Open {
		offset, bounds := c.openBinding(binding.typ)
		copy(binding.value[binding.at+4:], append(le.AppendUint32(nil, offset), bounds...))
		return offset != 0 && len(path) == 0
	}
	for _, step := range path {
		switch i := c.typ.Field(step.Text); {
		case step.Kind == wire.Symbol && i >= 0 && len(c.typ.Fields[i].Labels) == 0:
			c = c.field(i)
		case step.Kind == wire.Int && c.typ.Kind == schema.Array:
			first, count := c.elements()
			if c = first; uint64(step.Int) >= uint64(count) {
				return false
			}
			c.at += uint32(step.Int) * c.typ.Size
		default:
			return false
		}
	}
	le.PutUint32(binding.value[binding.at+4:], c.at-binding.word())
	return c.typ.Is(binding.typ.Elem)
}
