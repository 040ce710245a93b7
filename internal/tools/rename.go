package tools

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/lang"
)

// Rename returns the places to write an object's new name in. It tries the change
// first, and refuses one that would give any name another meaning.
func (o Options) Rename(a *Analysis, object *analysis.Object, name string) ([]analysis.Span, error) {
	switch {
	case object == nil:
		return nil, errors.New("there is no name here")
	case object.Defined.File == nil || object.Family != nil && object.Family.Defined.File == nil:
		return nil, fmt.Errorf("%s belongs to the library", object.Name)
	case name == "" || strings.ContainsFunc(name, func(r rune) bool { return !inName(a.Language, r) }):
		return nil, fmt.Errorf("%q is not a name", name)
	case len(a.Errors) > 0:
		return nil, fmt.Errorf("the program has a fault, which may hide uses of %s: %s", object.Name, a.Errors[0].Message)
	}
	spans := a.UsesOf(object)
	var renamed []lang.Source
	for _, file := range a.Files {
		var text strings.Builder
		at := 0
		for _, s := range spans {
			if s.File == file {
				text.WriteString(file.Text[at:s.Start] + name)
				at = s.End
			}
		}
		renamed = append(renamed, lang.Source{Name: file.Name, Text: text.String() + file.Text[at:]})
	}
	after := o.Analyse(renamed...)
	if len(after.Errors) > 0 {
		return nil, fmt.Errorf("%s cannot be named %s: %s", object.Name, name, after.Errors[0].Message)
	}
	if len(after.Warnings) > len(a.Warnings) || !slices.Equal(a.meanings(), after.meanings()) {
		return nil, fmt.Errorf("%s cannot be named %s, which has another meaning where it is used", object.Name, name)
	}
	return spans, nil
}

// meanings gives, for each use of a name, the number of the first use of the same object or family.
func (a *Analysis) meanings() []int {
	first, numbers := map[*analysis.Object]int{}, make([]int, len(a.Uses))
	for i, use := range a.Uses {
		root := use.Object.Root()
		if _, seen := first[root]; !seen {
			first[root] = i
		}
		numbers[i] = first[root]
	}
	return numbers
}
