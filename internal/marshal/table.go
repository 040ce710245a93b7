package marshal

import (
	"fmt"
	"strconv"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// entry returns the types of a Table's keys and values.
func (ts Types) entry(t *image.Type) (key, value int) {
	pair := ts[t.Elem].Fields
	return pair[0].Type, pair[1].Type
}

// entries adds those of a Go map as a Table. An integer key may be given as its text, as it is in JSON.
func (e *Encoder) entries(t *image.Type, entries []entry) error {
	key, value := e.Types.entry(t)
	e.Data = wire.Head{Kind: wire.Array, N: int64(len(entries))}.Append(e.Data)
	for _, item := range entries {
		name, _ := keyText(item.key)
		if n, err := strconv.ParseInt(name, 10, 64); err == nil && e.Types[key].Shape == image.Integer && strconv.FormatInt(n, 10) == name {
			item.key = wire.Head{Kind: wire.Int, N: n}
		}
		e.Data = wire.AppendList(e.Data, 2)
		err := e.scalar(&e.Types[key], item.key)
		if err == nil {
			err = e.value(&e.Types[value], item.value)
		}
		if err != nil {
			return fields.Within(err, fmt.Sprintf("key %.60q", name), e.depth)
		}
	}
	return nil
}

// entries reads the n entries of a Table as a map.
func (d *Decoder) entries(t *image.Type, n int64, depth int) (_ any, err error) {
	if !d.take(max(mapBytes, n*entryBytes)) {
		return nil, wire.ErrTooLarge
	}
	key, value := d.Types.entry(t)
	m := make(map[string]any, n)
	for range n {
		d.Next() // the entry's own head
		name, ok := keyText(plain(&d.Types[key], d.Next()))
		if !ok {
			return nil, wire.ErrMalformed
		}
		if !d.take(int64(len(name))) {
			return nil, wire.ErrTooLarge
		}
		if m[name], err = d.value(&d.Types[value], depth); err != nil {
			return nil, err
		}
	}
	return m, nil
}
