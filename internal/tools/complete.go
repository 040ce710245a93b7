package tools

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang"
)

// MaxCompletions is the most that Complete gives.
const MaxCompletions = 300

// A Completion is an object that may be meant, and the text to write for it.
type Completion struct {
	*analysis.Object
	Label string
}

func inName(language lang.Language, r rune) bool {
	if language == lang.Lisp {
		return !unicode.IsSpace(r) && !strings.ContainsRune("()[]'`,\";", r)
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_'
}

// Complete returns the part of a name that ends at a place, and the visible names that start so.
func (a *Analysis) Complete(at source.Pos) (typed string, found []Completion) {
	before := strings.TrimRightFunc(at.File.Text[:at.Offset], func(r rune) bool { return inName(a.Language, r) })
	typed = at.File.Text[len(before):at.Offset]
	last, _ := utf8.DecodeLastRuneInString(before)
	selects := a.Language == lang.TELOS && last == '.' && !strings.HasSuffix(before, "..")
	seen, start := map[string]bool{}, strings.ToLower(typed)
	for _, o := range a.Visible(at) {
		key := strings.ToLower(o.Name)
		if seen[key] || !strings.HasPrefix(key, start) || selects && o.Kind != analysis.Field || o.Defined.Holds(at) {
			continue
		}
		label := o.Name
		if a.Language == lang.Lisp && typed == start && o.Defined.File == nil { // as it is being typed
			label = key
		}
		if seen[key], found = true, append(found, Completion{o, label}); len(found) == MaxCompletions {
			break
		}
	}
	return typed, found
}
