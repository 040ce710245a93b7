package lang

import (
	"errors"
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/lisp"
	"github.com/telos/telos/lang/telos"
)

// isMixed reports whether the names of the sources say that some are Lisp and all the rest TELOS.
func (o Options) isMixed(sources []Source) bool {
	found := map[Language]bool{}
	for _, s := range sources {
		found[s.Language()] = true
	}
	return o.Language == "" && len(found) == 2 && found[Lisp] && found[TELOS]
}

// mixedFrontEnd returns the front end for such sources. What it makes is a Lisp program with a TELOS part.
func mixedFrontEnd(sources []Source) frontEnd {
	return func(files []*source.File, o Options, work *budget.Budget, partial bool) (*image.Image, error) {
		if o.Debug {
			return nil, errors.New("a program in two languages cannot be debugged by steps")
		}
		telosOptions, err := o.forTelos(work, partial)
		if err != nil {
			return nil, err
		}
		byLanguage := map[Language][]*source.File{}
		for i, s := range sources {
			byLanguage[s.Language()] = append(byLanguage[s.Language()], files[i])
		}
		part, err := telos.CompilePart(byLanguage[TELOS], telosOptions)
		telosFaults, isFaults := errors.AsType[source.Errors](err)
		if err != nil && !isFaults {
			return nil, err
		}
		lispOptions := lisp.Options{Interlisp: o.Interlisp}
		if faults := slices.Concat(telosFaults, lisp.Faults(byLanguage[Lisp], lispOptions)); len(faults) > 0 || partial {
			return nil, faults.Err()
		}
		m, err := lisp.MixedImage(byLanguage[Lisp], part.Wasm, part.Input, lispOptions)
		if err == nil {
			m.Schema = part.Schema
		}
		return m, err
	}
}
