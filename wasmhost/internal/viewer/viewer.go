// Package viewer makes the public view of a machine from the guest's message,
// which ffi/boundary describes, and from the host's database.
package viewer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/database"
	"github.com/telos/telos/wasmhost/view"
)

// A record is a list in the message. A field that is missing reads as Nil.
type record []wire.Value

func (r record) at(i int) *wire.Value {
	if i < len(r) {
		return &r[i]
	}
	return new(wire.Value)
}

func (r record) int(i int) int64   { return r.at(i).Int }
func (r record) text(i int) string { return strings.ToValidUTF8(r.at(i).Text, "") }

// A builder renames things in order of birth, so that they keep their order from step to step.
type builder struct {
	language string
	ids      map[int64]view.ID
	labels   map[view.ID]string // how a value mentions a thing
	shared   map[view.ID]bool   // the cells that closures hold
}

// Build makes the view of a program in the given language.
func Build(message wire.Value, language string, db *database.DB) *view.Machine {
	b := &builder{language, map[int64]view.ID{}, map[view.ID]string{}, map[view.ID]bool{}}
	byKind := map[int64][]record{}
	for _, item := range message.Items {
		r := record(item.Items)
		byKind[r.int(0)] = append(byKind[r.int(0)], r)
	}
	var head record
	for _, head = range byKind[boundary.ViewMachine] {
		for i, name := range head.at(5).Items {
			b.ids[name.Int] = view.ID(i + 1)
		}
	}
	for kind, list := range byKind {
		if kind != boundary.ViewChoice {
			slices.SortStableFunc(list, func(x, y record) int { return cmp.Compare(b.id(x, 1), b.id(y, 1)) })
		}
	}
	b.label(byKind)
	v := &view.Machine{Current: b.id(head, 1), Steps: head.int(3), Folded: head.at(4).Kind == wire.True}
	b.fill(v, byKind)
	v.Contexts = outline(db, contexts.ID(head.int(2)))
	b.addDifferences(v.Contexts, byKind[boundary.ViewContext])
	return v
}

func (b *builder) id(r record, i int) view.ID { return b.ids[r.int(i)] }

func (b *builder) label(byKind map[int64][]record) {
	for i, r := range byKind[boundary.ViewClosure] {
		b.labels[b.id(r, 1)] = "closure " + strconv.Itoa(i+1)
		for _, variable := range r.at(4).Items {
			b.shared[b.id(variable.Items, 1)] = true
		}
	}
	for i, r := range byKind[boundary.ViewProcess] {
		if b.labels[b.id(r, 1)] = r.text(2); b.language == "telos" {
			b.labels[b.id(r, 1)] += " " + strconv.FormatInt(cmp.Or(r.int(8), int64(i+1)), 10) // an older core gives no number
		}
	}
	for _, r := range byKind[boundary.ViewBasic] {
		b.labels[b.id(r, 1)] = r.text(2)
	}
	for _, r := range byKind[boundary.ViewFrame] {
		b.labels[b.id(r, 1)] = b.labels[b.id(r, 5)] + "*"
	}
}

func (b *builder) fill(v *view.Machine, byKind map[int64][]record) {
	for _, r := range byKind[boundary.ViewGlobals] {
		v.Globals = b.globals(r.at(1))
	}
	for _, r := range byKind[boundary.ViewFrame] {
		v.Frames = append(v.Frames, view.Frame{
			ID: b.id(r, 1), Control: b.id(r, 2), Omitted: r.int(3), Access: b.id(r, 4), Basic: b.id(r, 5),
			File: r.text(6), Line: int(r.int(7)), Column: int(r.int(8)), Variables: b.variables(r.at(9)),
		})
	}
	for _, r := range byKind[boundary.ViewBasic] {
		v.BasicFrames = append(v.BasicFrames, view.BasicFrame{ID: b.id(r, 1), Name: r.text(2), Variables: b.variables(r.at(3))})
	}
	for _, r := range byKind[boundary.ViewClosure] {
		c := view.Closure{ID: b.id(r, 1), Name: r.text(2), Line: int(r.int(3)), Variables: b.variables(r.at(4))}
		v.Closures = append(v.Closures, c)
		for _, x := range c.Variables {
			if x.Cell != 0 && !slices.ContainsFunc(v.Cells, func(c view.Cell) bool { return c.ID == x.Cell }) {
				v.Cells = append(v.Cells, view.Cell{ID: x.Cell, Name: x.Name, Value: x.Value})
			}
		}
	}
	for _, r := range byKind[boundary.ViewChoice] {
		v.Choices = append(v.Choices, view.Choice{Frame: b.id(r, 1), Left: show(r.at(2), b.language, func(name int64) string { return b.labels[b.ids[name]] })})
	}
	for _, r := range byKind[boundary.ViewProcess] {
		v.Processes = append(v.Processes, view.Process{
			ID: b.id(r, 1), Name: b.labels[b.id(r, 1)], State: r.text(3), Detail: r.text(4),
			Frame: b.id(r, 5), Context: int64(uint32(r.int(6))), Variables: b.variables(r.at(7)),
		})
	}
}

// globals sorts Lisp's, which come in no order.
func (b *builder) globals(list *wire.Value) []view.Variable {
	variables := b.variables(list)
	if b.language != "telos" {
		slices.SortFunc(variables, func(x, y view.Variable) int { return cmp.Compare(x.Name, y.Name) })
	}
	return variables
}

func (b *builder) variables(list *wire.Value) (variables []view.Variable) {
	for _, item := range list.Items {
		r := record(item.Items)
		x := view.Variable{Name: r.text(0)}
		if cell := b.id(r, 1); b.shared[cell] {
			x.Cell = cell
		}
		x.Value = show(r.at(2), b.language, func(name int64) string {
			if id := b.ids[name]; !slices.Contains(x.Refers, id) {
				x.Refers = append(x.Refers, id)
			}
			return b.labels[b.ids[name]]
		})
		for _, held := range r.at(3).Items {
			if id := b.ids[held.Int]; !slices.Contains(x.Refers, id) {
				x.Refers = append(x.Refers, id)
			}
		}
		variables = append(variables, x)
	}
	return variables
}
