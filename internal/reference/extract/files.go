package extract

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/telos/telos/internal/reference"
)

// marker ends the written part of a page of the reference. The rest is generated.
const marker = "<!-- What follows is generated from the comments beside the code, by `make reference`. -->\n"

// Files returns what the generated files should hold, by their paths in the module at root.
// A language whose library has no descriptions has none.
func Files(root fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	for language, read := range map[string]func(fs.FS) ([]reference.Entry, error){"lisp": Lisp, "telos": Telos} {
		entries, err := read(root)
		if err != nil {
			return nil, err
		}
		if len(entries) == 0 {
			continue
		}
		path := "docs/" + language + "-library.md"
		old, _ := fs.ReadFile(root, path) // a new page starts with no written part
		written, _, _ := strings.Cut(string(old), marker)
		files[path] = []byte(written + marker + page(entries))
		if files["internal/reference/"+language+".json"], err = encode(entries); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// encode puts each entry on a line, so that a change to one is a change to one line.
func encode(entries []reference.Entry) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	separator := "["
	for _, e := range entries {
		out.WriteString(separator)
		if err := encoder.Encode(e); err != nil {
			return nil, err
		}
		separator = ","
	}
	out.WriteString("]\n")
	return out.Bytes(), nil
}

// page writes a list of the sections, and a table for each.
func page(entries []reference.Entry) string {
	var links []string
	var tables strings.Builder
	withErrors := slices.ContainsFunc(entries, func(e reference.Entry) bool { return len(e.Errors) > 0 })
	for i, e := range entries {
		if i == 0 || e.Section != entries[i-1].Section {
			links = append(links, fmt.Sprintf("[%s](#%s)", e.Section, anchor(e.Section)))
			tables.WriteString("\n## " + e.Section + "\n\n")
			if withErrors {
				tables.WriteString("| Call | Meaning | Errors |\n|---|---|---|\n")
			} else {
				tables.WriteString("| Call | Meaning |\n|---|---|\n")
			}
		}
		cells := []string{calls(e), e.Text}
		if withErrors {
			cells = append(cells, asCode(e.Errors, " "))
		}
		for _, cell := range cells {
			tables.WriteString("| " + strings.ReplaceAll(cell, "|", "\\|") + " ")
		}
		tables.WriteString("|\n")
	}
	return "\n" + strings.Join(links, " ·\n") + "\n" + tables.String()
}

var notInAnchor = regexp.MustCompile(`[^\w -]`)

func anchor(title string) string {
	return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(title), ""), " ", "-")
}

// calls shows an entry's usage, and those of its names that the usage does not.
func calls(e reference.Entry) string {
	shown := strings.FieldsFunc(strings.Join(e.Usage, " "), func(r rune) bool { return strings.ContainsRune(" ():;", r) })
	others := slices.DeleteFunc(slices.Clone(e.Names[1:]), func(name string) bool { return slices.Contains(shown, name) })
	if len(others) == 0 {
		return asCode(e.Usage, "<br>")
	}
	return asCode(e.Usage, "<br>") + "<br>also " + asCode(others, " ")
}

func asCode(items []string, separator string) string {
	if len(items) == 0 {
		return ""
	}
	return "`" + strings.Join(items, "`"+separator+"`") + "`"
}
