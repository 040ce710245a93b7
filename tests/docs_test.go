package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// An example is a fenced block of the manual tagged lisp, pascal or idea. It is
// a whole program, and must run. After the tag may come:
//
//	fragment, repl   it is not run
//	file=NAME        it is a module of the next example that has no such word
//	anything else    flags for telos run
//
// Later blocks tagged input, output and error give its standard input, its
// exact output, and lines that its failure must print. In Lisp, a line
// "FORM ; => TEXT" says how that form's value prints.
type example struct {
	line                 int
	files                []exampleFile
	flags                []string
	input, output, error *string
}

type exampleFile struct{ name, text string }

var (
	exampleNames = map[string]string{"lisp": "example.lisp", "pascal": "example.tel", "idea": "example.idea"}
	fenced       = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	claim        = regexp.MustCompile(`(?m)^(.*?\S)[ \t]+; => (.*)$`)
	shownValue   = regexp.MustCompile(`(?s)<value>(.*?)</value>`)
)

func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, path := range suite.Glob(t, "docs/*.md", "*.md") {
		pages[filepath.Join(suite.Root(), path)] = suite.Read(t, path)
	}
	return pages
}

func examplesIn(t *testing.T, page string) (examples []*example) {
	t.Helper()
	var modules []exampleFile
	var latest *example
	for _, at := range fenced.FindAllStringSubmatchIndex(page, -1) {
		words, text := strings.Fields(page[at[2]:at[3]]), page[at[4]:at[5]]
		if len(words) == 0 {
			continue
		}
		tag, flags, line := words[0], words[1:], 1+strings.Count(page[:at[0]], "\n")
		switch {
		case slices.Contains([]string{"input", "output", "error"}, tag):
			if latest == nil {
				t.Fatalf("line %d: this %s block follows no example that is run", line, tag)
			}
			*map[string]**string{"input": &latest.input, "output": &latest.output, "error": &latest.error}[tag] = &text
		case exampleNames[tag] == "":
		case slices.Contains(flags, "fragment") || slices.Contains(flags, "repl"):
			latest = nil
		case len(flags) > 0 && strings.HasPrefix(flags[0], "file="):
			modules, latest = append(modules, exampleFile{strings.TrimPrefix(flags[0], "file="), text}), nil
		default:
			latest = &example{line: line, files: append(modules, exampleFile{exampleNames[tag], text}), flags: flags}
			examples, modules = append(examples, latest), nil
		}
	}
	if modules != nil {
		t.Errorf("no example uses %s", modules[0].name)
	}
	return examples
}

// TestManual runs each page's examples in order, in one folder, so that they can share files.
func TestManual(t *testing.T) {
	t.Parallel()
	found := 0
	for path, page := range manual(t) {
		examples := examplesIn(t, page)
		found += len(examples)
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, e := range examples {
				t.Run(fmt.Sprint("line", e.line), func(t *testing.T) { e.run(t, dir) })
			}
		})
	}
	if found == 0 {
		t.Error("the manual has no examples")
	}
}

func (e *example) run(t *testing.T, dir string) {
	args, claims := []string{"run"}, []string(nil)
	for _, f := range e.files {
		if strings.HasSuffix(f.name, ".lisp") {
			for _, m := range claim.FindAllStringSubmatch(f.text, -1) {
				claims = append(claims, m[2])
			}
			f.text = claim.ReplaceAllString(f.text, `(apply* '(lambda (v) (prin1 "<value>") (prin2 v) (prin1 "</value>")) $1)`)
		}
		suite.Write(t, filepath.Join(dir, f.name), f.text)
		args = append(args, f.name)
	}
	cmd := suite.Command(t, append(args, e.flags...)...)
	if cmd.Dir = dir; e.input != nil {
		cmd.Stdin = strings.NewReader(*e.input)
	}
	got := suite.Finish(t, cmd)

	if (got.Status != 0) != (e.error != nil) {
		t.Fatalf("an example fails just when it has an error block; got %v", got)
	}
	if e.error != nil {
		for line := range strings.Lines(*e.error) {
			if !strings.Contains(got.Stderr, strings.TrimSpace(line)) {
				t.Errorf("standard error lacks %q; got %v", line, got)
			}
		}
	}
	var values []string
	for _, m := range shownValue.FindAllStringSubmatch(got.Stdout, -1) {
		values = append(values, m[1])
	}
	if !slices.Equal(values, claims) {
		t.Errorf("the values are\n%q\nbut the page says\n%q", values, claims)
	}
	if output := shownValue.ReplaceAllString(got.Stdout, ""); e.output != nil && trimLines(output) != trimLines(*e.output) {
		t.Errorf("the output is\n%s\nbut the page says\n%s", output, *e.output)
	}
}

// trimLines drops the blanks that a page cannot show.
func trimLines(text string) string {
	return strings.TrimRight(regexp.MustCompile(`(?m) +$`).ReplaceAllString(text, ""), "\n")
}

// TestManualLinks checks that each link within the project reaches a file, and its heading.
func TestManualLinks(t *testing.T) {
	t.Parallel()
	pages := manual(t)
	prose := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	link := regexp.MustCompile(`\]\(([^():\s#]*)(?:#([^()\s]*))?\)`)
	for path, page := range pages {
		for _, m := range link.FindAllStringSubmatch(prose.ReplaceAllString(page, "x"), -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which is not there", filepath.Base(path), m[1])
			} else if text, ok := pages[target]; ok && m[2] != "" && !slices.Contains(anchors(text), m[2]) {
				t.Errorf("%s links to %s#%s, which is no heading", filepath.Base(path), m[1], m[2])
			}
		}
	}
}

func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, m := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(m[1], "")), " ", "-"))
	}
	return names
}
