// Package extract reads the descriptions of the libraries from their source.
//
// In Go, a description is the doc comment of a declaration that has these directives:
//
//	//telos:builtin NAME…            a Lisp built-in's names, or one TELOS heading
//	//telos:form (NAME x form…)      a Lisp special form, or a macro's syntax
//	//telos:parameters x &rest keys  a Lisp built-in's parameters; &optional precedes any that it can do without
//	//telos:raises CODE…             the Lisp errors that it raises
//
// The comment starts with the Go name, which is left out. In Lisp, a description is the
// comment just above a definition, a MOVD, or the SETQ of a variable:
//
//	; (SETF place value…)    if it has a syntax that its parameters do not show
//	; Stores each VALUE…     where a parameter is written in upper case
//	; Also NAME NAME.        further names that a loop gives it
//	; Raises SYNTAX.
//
// A line "//telos:section Title" or ";;; Section: Title" heads what follows it in the file.
package extract

import (
	"cmp"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/reference"
)

// Unsorted is the section of an entry that follows no heading.
const Unsorted = "Other"

// Lisp reads the Lisp's library from the module at root.
func Lisp(root fs.FS) ([]reference.Entry, error) {
	entries, err := fromGo(root, lispEntry, "runtime/internal/lisp")
	if err != nil {
		return nil, err
	}
	if entries, err = withLispLibrary(root, entries); err != nil {
		return nil, err
	}
	return inSections(entries, lispSections), nil
}

// Telos reads TELOS's library from the module at root.
func Telos(root fs.FS) ([]reference.Entry, error) {
	entries, err := fromGo(root, telosEntry, "lang/telos", "runtime/internal/telos")
	return inSections(entries, telosSections), err
}

// telosSections is the order of TELOS's reference.
var telosSections = []string{
	"Strings and arrays", "Tables and heaps", "Text", "Values as text", "JSON", "Regular expressions", "Time", "Numbers and ordinals",
	"Files", "The heap", "Control", "Patterns and the database", "Contexts", "Free Pascal's dates", "The terminal",
}

// lispSections is the order of the Lisp's reference.
var lispSections = []string{
	"Objects, vectors and JSON", "Text", "Regular expressions", "Time",
	"Definitions", "Variables", "Control", "Places and records", "Predicates", "Lists", "Mapping", "Numbers",
	"Strings and symbols", "Properties", "Arrays and hash arrays", "Input and output", "Files", "The system", "Errors",
	"Frames", "Interlisp's stack functions", "Coroutines and generators", "Backtracking", "Processes", "Contexts",
	"The database", "The executive", "Tools", "What saved files hold", "Common Lisp",
}

// inSections puts the listed sections first, and the others as they were met.
func inSections(entries []reference.Entry, listed []string) []reference.Entry {
	order := slices.Clone(listed)
	for _, e := range entries {
		if !slices.Contains(order, e.Section) {
			order = append(order, e.Section)
		}
	}
	slices.SortStableFunc(entries, func(a, b reference.Entry) int {
		return cmp.Compare(slices.Index(order, a.Section), slices.Index(order, b.Section))
	})
	return entries
}

// isPublic leaves out the library's own names, and the variants such as APPEND/2.
func isPublic(name string) bool {
	n := len(name)
	return name[0] != '%' && name[0] != '$' && (n < 3 || name[n-2] != '/' || name[n-1] < '0' || name[n-1] > '9')
}

// setParameters takes them as "x &optional start &rest keys", and gives e the usage (NAME x [start] keys…).
func setParameters(e *reference.Entry, parameters string) {
	usage, listed := []string{e.Names[0]}, []string{}
	shape := "%s"
	for _, word := range strings.Fields(strings.ToLower(parameters)) {
		switch word {
		case "&optional":
			shape = "[%s]"
			continue
		case "&rest":
			shape = "%s…"
		default:
			usage = append(usage, fmt.Sprintf(shape, word))
			if shape == "%s" {
				e.Required++
			}
		}
		listed = append(listed, strings.ToUpper(word))
	}
	e.Usage, e.Parameters = []string{"(" + strings.Join(usage, " ") + ")"}, "("+strings.Join(listed, " ")+")"
}

// operator returns the name in a form such as (QUOTE x).
func operator(form string) string {
	name, _, _ := strings.Cut(strings.Trim(form, "()"), " ")
	return name
}

var simpleForm = regexp.MustCompile(`^\(\S+((?: [a-z][a-z0-9-]*)*?)( [a-z][a-z0-9-]*…)?\)$`)

// formParameters gives (X &REST FORM) for the syntax (NAME x form…), and for any
// that is more than a row of words just says that there are operands.
func formParameters(form string) string {
	m := simpleForm.FindStringSubmatch(form)
	if m == nil {
		return "(&REST OPERANDS)"
	}
	if m[2] != "" {
		m[1] += " &rest" + strings.TrimSuffix(m[2], "…")
	}
	return "(" + strings.ToUpper(strings.TrimSpace(m[1])) + ")"
}
