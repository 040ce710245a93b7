package lang

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/idea"
	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/lisp"
	"github.com/telos/telos/lang/telos"
)

// A Language is one that Telos compiles.
type Language string

// The languages.
const (
	Lisp  Language = "lisp"
	TELOS Language = "telos"
	IDEA  Language = "idea"
)

// A frontEnd need return no image if partial, which is for Check.
type frontEnd func(files []*source.File, o Options, work *budget.Budget, partial bool) (*image.Image, error)

var frontEnds = map[Language]frontEnd{
	Lisp: func(files []*source.File, o Options, _ *budget.Budget, partial bool) (*image.Image, error) {
		return lisp.Compile(files, lisp.Options{Interlisp: o.Interlisp, Debug: o.Debug, Partial: partial})
	},
	IDEA: func(files []*source.File, o Options, _ *budget.Budget, _ bool) (*image.Image, error) {
		return idea.Compile(files, o.Debug)
	},
	TELOS: func(files []*source.File, o Options, work *budget.Budget, partial bool) (*image.Image, error) {
		options, err := o.forTelos(work, partial)
		if err != nil {
			return nil, err
		}
		return telos.Compile(files, options)
	},
}

func (o Options) forTelos(work *budget.Budget, partial bool) (telos.Options, error) {
	switch {
	case o.Dialect != "" && o.Dialect != FreePascal:
		return telos.Options{}, fmt.Errorf("unknown dialect %q: the only one is fpc", o.Dialect)
	case o.Strict && (o.Dialect != "" || o.LooseVariants):
		return telos.Options{}, errors.New("--strict allows neither a dialect nor loose variants")
	}
	return telos.Options{
		Strict: o.Strict, FreePascal: o.Dialect == FreePascal, LooseVariants: o.LooseVariants, Partial: partial, Debug: o.Debug, Budget: work,
	}, nil
}

// frontEndFor also returns the language that the program is said to be in.
func (o Options) frontEndFor(sources []Source) (frontEnd, Language, error) {
	if o.isMixed(sources) {
		return mixedFrontEnd(sources), Lisp, nil
	}
	language, err := o.languageOf(sources)
	return frontEnds[language], language, err
}

var extensions = map[string]Language{
	".lisp": Lisp, ".lsp": Lisp,
	".tel": TELOS, ".pas": TELOS, ".p": TELOS,
	".idea": IDEA,
}

var savedByInterlisp = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\x00- ]*\((IL:)?(FILECREATED|DEFINE-FILE-INFO)\b`)
})

// Language returns the language that s's extension names, in any letter case,
// or Lisp for a file that Interlisp saved, or else "".
func (s Source) Language() Language {
	if language, ok := extensions[strings.ToLower(filepath.Ext(s.Name))]; ok {
		return language
	}
	const head = 4096
	if savedByInterlisp().MatchString(source.Decode(s.Text[:min(len(s.Text), head)])) {
		return Lisp
	}
	return ""
}

func (o Options) languageOf(sources []Source) (Language, error) {
	if len(sources) == 0 {
		return "", errors.New("no source to compile")
	}
	language := o.Language
	for _, s := range sources {
		own := s.Language()
		switch {
		case o.Language != "":
		case own == "" && o.Interlisp:
			language = Lisp
		case own == "":
			return "", fmt.Errorf("%s: unknown language: end the name in .lisp, .tel, .pas or .idea, or give the language (--lang)", s.Name)
		case language != "" && own != language:
			return "", fmt.Errorf("%s is %s but %s is %s: a program is written in one language, or in Lisp and TELOS", sources[0].Name, language, s.Name, own)
		default:
			language = own
		}
	}
	if frontEnds[language] == nil {
		return "", fmt.Errorf("unknown language %q: use lisp, telos or idea", language)
	}
	return language, nil
}
