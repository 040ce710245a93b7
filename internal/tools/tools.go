// Package tools analyses and formats source in any of the languages. The
// command line's tools, and the packages below this one, are built on it.
package tools

import (
	"fmt"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/lang/idea"
	"github.com/telos/telos/lang/lisp"
	"github.com/telos/telos/lang/telos"
)

// Options say how source is read.
type Options struct {
	lang.Options
	// Externals are the names of the functions that an embedder will supply.
	Externals []string
}

// LanguageOf returns the language that a source is read in, or "".
func (o Options) LanguageOf(s lang.Source) lang.Language {
	switch own := s.Language(); {
	case o.Language != "":
		return o.Language
	case own == "" && o.Interlisp:
		return lang.Lisp
	default:
		return own
	}
}

func (o Options) forTelos() telos.Options {
	return telos.Options{Strict: o.Strict, FreePascal: o.Dialect == lang.FreePascal}
}

// An Analysis describes a program.
type Analysis struct {
	*analysis.Info
	Language lang.Language
	Files    []*source.File // one for each source
}

// File returns the file of a name, or nil.
func (a *Analysis) File(name string) *source.File {
	for _, f := range a.Files {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// Analyse describes the sources of a program, which are in the language of the first.
func (o Options) Analyse(sources ...lang.Source) *Analysis {
	a := &Analysis{Info: &analysis.Info{}, Language: o.LanguageOf(sources[0])}
	for _, s := range sources {
		a.Files = append(a.Files, source.NewFile(s.Name, source.Decode(s.Text)))
	}
	switch a.Language {
	case lang.Lisp:
		a.Info = lisp.Analyse(a.Files, o.Interlisp, o.Externals)
	case lang.TELOS:
		a.Info = telos.Analyse(a.Files, o.forTelos())
	case lang.IDEA:
		a.Info = idea.Analyse(a.Files)
	}
	return a
}

// Format returns a source well laid out, in UTF-8, with the kind of line end that it has.
// Faults in its text are a source.Errors.
func (o Options) Format(s lang.Source) (text string, err error) {
	file := source.NewFile(s.Name, source.Decode(s.Text))
	switch o.LanguageOf(s) {
	case lang.Lisp:
		text, err = lisp.Format(file, o.Interlisp)
	case lang.TELOS:
		text, err = telos.Format(file, o.forTelos())
	case lang.IDEA:
		text, err = idea.Format(file)
	default:
		err = fmt.Errorf("%s: unknown language: end the name in .lisp, .tel, .pas or .idea, or give the language (--lang)", s.Name)
	}
	switch {
	case err != nil:
		return "", err
	case text == file.Text:
		return s.Text, nil
	case strings.Contains(s.Text, "\r\n"):
		return strings.ReplaceAll(text, "\n", "\r\n"), nil
	default:
		return text, nil
	}
}
