package extract

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/reference"
)

var (
	// A definition starts at the margin, and has its name and parameters on its first line.
	definitionLine = regexp.MustCompile(`^\((DE|DF|DM|DEFMACRO) (\S+) (\((?:[^()]|\([^()]*\))*\)|[^\s()]+)`)
	aliasLine      = regexp.MustCompile(`^\(MOVD '(\S+) '([^\s)]+)\)`)
	variableLine   = regexp.MustCompile(`^\(SETQ ([A-Z*][^\s)]*)`)
	listLine       = regexp.MustCompile(`^(Also|Raises) ([^a-z]+)\.$`)
	// Words, apart from those that are already set as code.
	wordPattern = regexp.MustCompile("`[^`]*`|[^\\s`,.;:()[\\]'\"…]+")
)

// withLispLibrary adds what runtime/library defines to the built-ins' entries.
func withLispLibrary(root fs.FS, entries []reference.Entry) ([]reference.Entry, error) {
	paths, err := fs.Glob(root, "runtime/library/*.lisp")
	for _, path := range paths {
		source, err := fs.ReadFile(root, path)
		if err != nil {
			return nil, err
		}
		entries = withLispFile(entries, string(source))
	}
	return entries, err
}

func withLispFile(entries []reference.Entry, source string) []reference.Entry {
	section := Unsorted
	var comment []string
	for line := range strings.Lines(source) {
		line = strings.TrimRight(line, "\r\n")
		if text, ok := strings.CutPrefix(line, "; "); ok {
			comment = append(comment, text)
			continue
		}
		if title, ok := strings.CutPrefix(line, ";;; Section: "); ok {
			section = title
		}
		if m := definitionLine.FindStringSubmatch(line); m != nil && isPublic(m[2]) {
			e := described(section, unquoted(m[2]), parameterList(m[1], m[3]), comment)
			e.Macro = m[1] != "DE"
			entries = append(entries, e)
		} else if m := variableLine.FindStringSubmatch(line); m != nil {
			entries = append(entries, reference.Entry{
				Section: section, Names: m[1:], Usage: m[1:], Variable: true, Text: strings.Join(comment, " "),
			})
		} else if m := aliasLine.FindStringSubmatch(line); m != nil && isPublic(m[2]) {
			entries = withAlias(entries, section, unquoted(m[1]), unquoted(m[2]), comment)
		}
		comment = nil
	}
	return entries
}

func unquoted(name string) string { return strings.Trim(name, "|") }

// withAlias gives an entry a further name, unless the name has a comment of its own.
func withAlias(entries []reference.Entry, section, original, alias string, comment []string) []reference.Entry {
	i := slices.IndexFunc(entries, func(e reference.Entry) bool { return slices.Contains(e.Names, original) })
	switch {
	case i < 0:
	case comment != nil:
		e := described(section, alias, entries[i].Parameters, comment)
		e.Required, e.Macro = entries[i].Required, entries[i].Macro
		entries = append(entries, e)
	default:
		entries[i].Names = append(entries[i].Names, alias)
	}
	return entries
}

// parameterList writes every kind of list as (A B &REST C).
func parameterList(definer, written string) string {
	switch {
	case definer == "DM":
		return "(&REST OPERANDS)"
	case written == "NIL":
		return "()"
	case written[0] != '(':
		return "(&REST " + written + ")"
	}
	return strings.NewReplacer(" . ", " &REST ", "&BODY", "&REST").Replace(written)
}

func described(section, name, parameters string, comment []string) reference.Entry {
	e := reference.Entry{Section: section, Names: []string{name}}
	var text []string
	for _, line := range comment {
		switch m := listLine.FindStringSubmatch(line); {
		case text == nil && strings.HasPrefix(line, "(") && strings.HasSuffix(line, ")"):
			e.Usage = append(e.Usage, line)
		case m == nil:
			text = append(text, line)
		case m[1] == "Also":
			e.Names = append(e.Names, strings.Fields(m[2])...)
		default:
			e.Errors = strings.Fields(strings.ReplaceAll(m[2], ",", " "))
		}
	}
	if e.Usage == nil {
		setParameters(&e, parameters[1:len(parameters)-1])
	} else {
		e.Parameters = formParameters(e.Usage[0])
	}
	named := wordPattern.FindAllString(strings.Join(e.Usage, " "), -1)
	e.Text = wordPattern.ReplaceAllStringFunc(strings.Join(text, " "), func(word string) string {
		if lower := strings.ToLower(word); word != lower && word == strings.ToUpper(word) && slices.Contains(named, lower) {
			return "`" + lower + "`"
		}
		return word
	})
	return e
}
