// Package tools drives the commands for people who write programs, and their protocols, as a user or an editor would.
package tools

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

func TestMain(m *testing.M) { suite.Main(m) }

// folder makes one that holds files, given as names and texts in turn.
func folder(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		suite.Write(t, filepath.Join(dir, files[i]), files[i+1])
	}
	return dir
}

func telos(t *testing.T, dir, input string, args ...string) suite.Result {
	t.Helper()
	cmd := suite.Command(t, args...)
	cmd.Dir, cmd.Stdin = dir, strings.NewReader(input)
	return suite.Finish(t, cmd)
}

// expect wants a status, and some texts in order in what was printed.
func expect(t *testing.T, got suite.Result, status int, texts ...string) {
	t.Helper()
	if got.Status != status {
		t.Errorf("want status %d, got %s", status, got)
	}
	rest := got.Stdout + got.Stderr
	for _, text := range texts {
		var found bool
		if _, rest, found = strings.Cut(rest, text); !found {
			t.Fatalf("want %q next, in %s", text, got)
		}
	}
}

var (
	block = regexp.MustCompile("(?ms)^```(?:\\w+ fragment file=(\\S+)|console)\n(.*?)^```$")
	typed = regexp.MustCompile(`(?m)^\(telos\) (.*\n)`)
)

// TestThePage saves the files that the manual shows, and types its commands.
func TestThePage(t *testing.T) {
	t.Parallel()
	dir, commands := t.TempDir(), 0
	for _, m := range block.FindAllStringSubmatch(suite.Read(t, "docs/tools.md"), -1) {
		if m[1] != "" {
			suite.Write(t, filepath.Join(dir, m[1]), m[2])
			continue
		}
		for _, exchange := range strings.Split("\n"+m[2], "\n$ ")[1:] {
			line, want, _ := strings.Cut(exchange, "\n")
			words, input := strings.Fields(line), ""
			for _, m := range typed.FindAllStringSubmatch(want+"\n", -1) {
				input += m[1]
			}
			var got suite.Result
			if commands++; words[0] == "telos" {
				got = telos(t, dir, input, words[1:]...)
			} else {
				cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
				cmd.Dir = dir
				got = suite.Finish(t, cmd)
			}
			pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), "…", ".*") + "$"
			if printed := strings.TrimSpace(got.Stdout + got.Stderr); !regexp.MustCompile(pattern).MatchString(printed) {
				t.Errorf("%s printed\n%s\nand the page says\n%s", line, printed, want)
			}
		}
	}
	if commands < 8 {
		t.Errorf("only %d commands were found", commands)
	}
}
