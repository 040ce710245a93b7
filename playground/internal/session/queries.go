package session

import (
	"cmp"
	"errors"
	"slices"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

// query answers a question about a program's text.
func query(q Request) (reply Reply) {
	options, sources := q.Program.parts()
	if options.Language == "" { // it has two, and an analysis is of one
		if q.Command == Check {
			faults, _ := errors.AsType[source.Errors](options.Check(sources...))
			return Reply{Faults: marks(faults, false)}
		}
		own := lang.Source{Name: q.Place.File}.Language()
		sources = slices.DeleteFunc(sources, func(s lang.Source) bool { return s.Language() != own })
	}
	i := slices.IndexFunc(sources, func(s lang.Source) bool { return s.Name == q.Place.File })
	if len(sources) == 0 || i < 0 && q.Command != Check {
		return Reply{Refusal: "there is no such source"}
	}
	if q.Command == Format {
		text, err := options.Format(sources[i])
		if err != nil {
			return Reply{Refusal: err.Error()}
		}
		return Reply{Text: text}
	}
	a := options.Analyse(sources...)
	if q.Command == Check {
		return Reply{Faults: append(marks(a.Errors, false), marks(a.Warnings, true)...)}
	}
	at := a.Files[i].Place(q.Place.Line, q.Place.Column)
	if q.Command == Hover {
		if use, ok := a.UseAt(at); ok {
			reply.Names = []Name{nameOf(a, use.Object, use.Object.Name)}
		}
		return reply
	}
	typed, found := a.Complete(at)
	for _, c := range found {
		reply.Names = append(reply.Names, nameOf(a, c.Object, c.Label))
	}
	reply.Text = typed
	return reply
}

func marks(faults source.Errors, warning bool) (list []Mark) {
	for _, f := range faults {
		if line, column := f.Pos.LineColumn(); f.Pos.File != nil {
			list = append(list, Mark{Place{f.Pos.File.Name, line, column}, f.Message, warning})
		}
	}
	return list
}

func nameOf(a *tools.Analysis, o *analysis.Object, label string) Name {
	return Name{label, string(o.Kind), cmp.Or(o.Signature, string(o.Kind)+" "+o.Name), a.DocOf(o)}
}
