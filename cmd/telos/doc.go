package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

type docCommand struct {
	Name  string   `arg:"" help:"A name of a library's, or of the files', in any letter case."`
	Files []string `arg:"" optional:"" name:"file" help:"Source files, or folders of them, to look in first."`
	sourceFlags
}

func (*docCommand) Help() string {
	return `Examples:

    telos doc string-split
    telos doc --lang telos format
    telos doc decide rules.lisp`
}

func (c *docCommand) Run() error {
	sources, err := readSources(c.Files)
	if err != nil {
		return err
	}
	options, programs := tools.Options{Options: c.options()}, [][]lang.Source{sources}
	if len(sources) == 0 { // an empty program has the library
		if programs = [][]lang.Source{{{Name: ".lisp"}}, {{Name: ".tel"}}, {{Name: ".idea"}}}; c.Lang != "" {
			programs = programs[:1]
		}
	}
	var found, names []string
	for _, program := range programs {
		a := options.Analyse(program...)
		for _, objects := range [][]*analysis.Object{a.Objects, a.Library} {
			before := len(found)
			for _, o := range objects {
				if o.Defined.File != nil && o.Extent.File == nil { // a parameter or a local variable
					continue
				}
				if names = append(names, o.Name); strings.EqualFold(o.Name, c.Name) {
					found = append(found, describe(a, o))
				}
			}
			if len(found) > before {
				break
			}
		}
	}
	if len(found) == 0 {
		return &exit{statusFailed, "telos: nothing is named " + c.Name + cmp.Or(source.Suggest(c.Name, slices.Values(names)), holding(c.Name, names))}
	}
	_, err = fmt.Print(strings.Join(found, "\n"))
	return err
}

// holding lists some of the names that hold a text.
func holding(text string, names []string) string {
	const most = 12
	names = slices.DeleteFunc(names, func(name string) bool { return !strings.Contains(strings.ToLower(name), strings.ToLower(text)) })
	if len(names) == 0 {
		return ""
	}
	return "; see " + strings.Join(names[:min(len(names), most)], ", ")
}

var languageNames = map[lang.Language]string{lang.Lisp: "Lisp", lang.TELOS: "TELOS", lang.IDEA: "IDEA"}

func describe(a *tools.Analysis, o *analysis.Object) string {
	where := languageNames[a.Language] + "'s library"
	if line, _ := o.Defined.Pos().LineColumn(); line > 0 {
		where = fmt.Sprintf("%s:%d", o.Defined.File.Name, line)
	}
	text := fmt.Sprintf("%s, in %s\n\n%s\n", o.Name, where, cmp.Or(o.Signature, string(o.Kind)+" "+o.Name))
	for paragraph := range strings.SplitSeq(a.DocOf(o), "\n\n") {
		const indent, width = "\n   ", 80
		column := width
		for word := range strings.FieldsSeq(paragraph) {
			if column += 1 + len(word); column > width {
				text, column = text+indent, len(indent)+len(word)
			}
			text += " " + word
		}
		if paragraph != "" {
			text += "\n"
		}
	}
	return text
}
