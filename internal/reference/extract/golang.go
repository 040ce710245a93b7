package extract

import (
	"go/parser"
	"go/token"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/reference"
)

// directives holds the operands of a comment's "//telos:" lines, by their first word.
type directives map[string][]string

// fromGo reads the comments of the Go in some folders. The function describe gives
// the names and usage for a comment's directives, or no names if it describes nothing.
func fromGo(root fs.FS, describe func(directives) reference.Entry, folders ...string) (entries []reference.Entry, err error) {
	visit := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(root, path)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		section := Unsorted
		for _, group := range file.Comments {
			d := directives{}
			for _, line := range group.List {
				if rest, ok := strings.CutPrefix(line.Text, "//telos:"); ok {
					word, operand, _ := strings.Cut(rest, " ")
					d[word] = append(d[word], operand)
				}
			}
			if titles := d["section"]; titles != nil {
				section = titles[0]
			}
			if e := describe(d); len(e.Names) > 0 {
				e.Section, e.Text = section, withoutGoName(group.Text())
				entries = append(entries, e)
			}
		}
		return nil
	}
	for _, folder := range folders {
		if err := fs.WalkDir(root, folder, visit); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// withoutGoName makes "Trim returns s…" into "Returns s…".
func withoutGoName(comment string) string {
	words := strings.Fields(comment)
	if len(words) < 2 {
		return ""
	}
	text := strings.Join(words[1:], " ")
	return strings.ToUpper(text[:1]) + text[1:]
}

func (d directives) words(name string) []string { return strings.Fields(strings.Join(d[name], " ")) }

func lispEntry(d directives) reference.Entry {
	e := reference.Entry{Usage: d["form"], Errors: d.words("raises"), Macro: d["form"] != nil || d["nlambda"] != nil}
	for _, form := range e.Usage {
		e.Names = append(e.Names, operator(form))
	}
	for _, name := range d.words("builtin") {
		if isPublic(name) {
			e.Names = append(e.Names, name)
		}
	}
	if e.Names = slices.Compact(e.Names); e.Names == nil {
		return e
	}
	if e.Usage != nil {
		e.Parameters = formParameters(e.Usage[0])
		return e
	}
	setParameters(&e, strings.Join(d.words("parameters"), " "))
	return e
}

// headingName finds Trim in "Function Trim(s: String): String".
var headingName = regexp.MustCompile(`^(?:Function |Procedure )?([\w$]+)`)

func telosEntry(d directives) reference.Entry {
	e := reference.Entry{Usage: d["builtin"]}
	for _, heading := range e.Usage {
		if m := headingName.FindStringSubmatch(heading); m != nil && !slices.Contains(e.Names, m[1]) {
			e.Names = append(e.Names, m[1])
		}
	}
	return e
}
