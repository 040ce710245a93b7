package lower

import (
	"math"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A crossing describes types to the host.
type crossing struct {
	img     *image.Image
	numbers map[types.Type]int
}

func (c crossing) signature(r *tree.Routine, as func(types.Type) types.Type) image.Signature {
	s := image.Signature{Name: r.Name, Result: image.NoResult}
	for _, p := range r.Form.Params {
		s.Params = append(s.Params, image.Field{Name: p.Name, Type: c.number(as(p.Type))})
	}
	if r.Form.Result != nil {
		s.Result = c.number(r.Form.Result)
	}
	return s
}

func (c crossing) number(t types.Type) int {
	n, known := c.numbers[t]
	if !known {
		n = len(c.img.Types)
		c.numbers[t], c.img.Types = n, append(c.img.Types, image.Type{})
		described := c.describe(t)
		described.Name = t.String()
		c.img.Types[n] = described
	}
	return n
}

func (c crossing) describe(t types.Type) image.Type {
	switch t := t.(type) {
	case *types.Ordinal:
		d := image.Type{Shape: image.Integer, Min: t.Low, Max: t.High}
		switch {
		case t.Host == types.Boolean:
			d.Shape = image.Boolean
		case t.Host == types.Char:
			d.Shape = image.Char
		case !types.IsInteger(t):
			d.Shape, d.Names = image.Enumeration, t.Host.Names
		}
		return d
	case *types.Array:
		if t.Short {
			return image.Type{Shape: image.String, Max: t.Index.High}
		}
		d := image.Type{Shape: image.Array, Max: min(t.Index.Count(), math.MaxInt32), Elem: c.number(t.Elem)}
		if !t.Open {
			d.Min = d.Max
		}
		if types.IsString(t) {
			d.Shape = image.String
		}
		return d
	case *types.Record:
		d := image.Type{Shape: image.Record}
		for _, f := range t.AllFields() {
			d.Fields = append(d.Fields, image.Field{Name: f.Name, Type: c.number(f.Type)})
			if f.Variant != nil {
				d.Max++
			}
		}
		return d
	case *types.Dynamic:
		if t.Kind == types.Chars {
			return image.Type{Shape: image.String, Max: math.MaxInt32}
		}
		d := image.Type{Shape: image.Array, Max: math.MaxInt32, Elem: c.number(t.Elem)}
		if t.Kind == types.Table && (t.Key().Type == types.String || types.IsOrdinal(t.Key().Type) && types.HostOf(t.Key().Type) != types.Boolean) {
			d.Shape = image.Table
		}
		return d
	case *types.Set:
		return image.Type{Shape: image.Set, Elem: c.number(t.Base)}
	case *types.Pointer:
		return image.Type{Shape: image.Pointer, Elem: c.number(t.Target())}
	}
	return image.Type{Shape: image.Real}
}

// blocker returns a type in form that cannot cross, or nil.
func blocker(form *types.Form, blockers *types.Search) types.Type {
	for _, p := range form.Params {
		if t := blockers.In(p.Type); t != nil {
			return t
		}
	}
	return blockers.In(form.Result)
}

func (l *lowering) cannotCross(t types.Type) bool {
	return types.HasNoJSON(t) || l.shape(t).size > maxSize
}
