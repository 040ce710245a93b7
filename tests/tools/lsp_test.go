package tools

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-dap"

	"github.com/telos/telos/tests/internal/suite"
)

// An editor has one document open in telos lsp. The two protocols frame their messages alike.
type editor struct {
	t   testing.TB
	out io.Writer
	in  *bufio.Reader
	id  int
	uri string
}

func open(t testing.TB, dir, name, text string) *editor {
	cmd := suite.Command(t, "lsp")
	out, _ := cmd.StdinPipe()
	in, _ := cmd.StdoutPipe()
	suite.Check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(dir, name)), "/")}
	e := &editor{t: t, out: out, in: bufio.NewReader(in), uri: address.String()}
	e.request("initialize", object{"capabilities": object{}})
	e.send(object{"method": "textDocument/didOpen", "params": object{"textDocument": object{"uri": e.uri, "languageId": "", "version": 1, "text": text}}})
	return e
}

func (e *editor) send(m object) {
	m["jsonrpc"] = "2.0"
	data, _ := json.Marshal(m)
	suite.Check(e.t, dap.WriteBaseMessage(e.out, data))
}

// await returns the next message that holds a text.
func (e *editor) await(text string) string {
	for {
		data, err := dap.ReadBaseMessage(e.in)
		suite.Check(e.t, err)
		if strings.Contains(string(data), text) {
			return string(data)
		}
	}
}

func (e *editor) request(method string, params object) string {
	e.id++
	e.send(object{"id": fmt.Sprint("request", e.id), "method": method, "params": params})
	return e.await(fmt.Sprintf(`"request%d"`, e.id))
}

func (e *editor) at(method string, line, character int) string {
	return e.request("textDocument/"+method, object{
		"textDocument": object{"uri": e.uri}, "position": object{"line": line, "character": character},
		"context": object{"includeDeclaration": true, "triggerKind": 1}, "newName": "renamed", "options": object{"tabSize": 2, "insertSpaces": true},
	})
}

func (e *editor) change(text string) {
	e.send(object{"method": "textDocument/didChange", "params": object{"textDocument": object{"uri": e.uri, "version": 2}, "contentChanges": []object{{"text": text}}}})
}

func start(line, character int) string {
	return fmt.Sprintf(`"start":{"line":%d,"character":%d}`, line, character)
}

func holds(t *testing.T, answer string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(answer, text) {
			t.Errorf("want %s in %.600s", text, answer)
		}
	}
}

func TestLanguageServerInLisp(t *testing.T) {
	t.Parallel()
	// The face is two units of UTF-16, and four bytes.
	const text = "; Doubles.\n(de twice (n) (* 2 n))\n(print (list \"😀\" (twice 1) (twce 2) (helper)))\n"
	e := open(t, folder(t, "other.lisp", "(de helper () 1)"), "a.lisp", text)
	faults := e.await("publishDiagnostics")
	holds(t, faults, "did you mean TWICE?", start(2, 29))
	same(t, strings.Count(faults, `"message"`), 1)
	holds(t, e.at("hover", 2, 20), "(twice n)", "Doubles.")
	holds(t, e.at("hover", 2, 2), "(PRINT ")
	holds(t, e.at("definition", 2, 20), start(1, 4))
	holds(t, e.at("definition", 2, 39), "other.lisp", start(0, 4))
	holds(t, e.at("references", 1, 5), start(1, 4), start(2, 19))
	holds(t, e.at("rename", 1, 11), start(1, 11), start(1, 19), "renamed")
	holds(t, e.at("rename", 2, 2), `"error"`)
	holds(t, e.at("documentSymbol", 0, 0), `"twice"`)

	e.change("(de broken (count) (string-sp\n" + text)
	holds(t, e.await("publishDiagnostics"), `"severity":1`)
	holds(t, strings.ToLower(e.at("completion", 0, 29)), "string-split")
	holds(t, e.at("definition", 3, 20), start(2, 4))

	e.change("(de f (x)\nx)")
	holds(t, e.at("formatting", 0, 0), `  x)`)
	holds(t, e.request("no/such", object{}), `"error"`)
	e.request("shutdown", nil)
	e.send(object{"method": "exit"})
}

func TestLanguageServerInTelos(t *testing.T) {
	t.Parallel()
	e := open(t, t.TempDir(), "points.tel", points)
	holds(t, e.await("publishDiagnostics"), `"diagnostics":[]`)
	holds(t, e.at("hover", 12, 13), "far(p: point): Integer")
	holds(t, e.at("hover", 11, 5), "Append(")
	holds(t, e.at("definition", 6, 9), start(1, 20))
	same(t, strings.Count(e.at("rename", 3, 10), "renamed"), 3)
	holds(t, e.at("documentSymbol", 0, 0), `"far"`, `"point"`)

	e.change(strings.Replace(points, "d := p.x + p.y;", "d := p. ;", 1))
	holds(t, e.await("publishDiagnostics"), `"severity":1`, `"line":6`)
	holds(t, e.at("completion", 6, 9), `"x"`, `"y"`)
	holds(t, e.at("definition", 12, 13), start(3, 9))
	e.request("shutdown", nil)
	e.send(object{"method": "exit"})
}

// BenchmarkLanguageServer times a change to a file of 7,000 lines, and the completion that follows it.
func BenchmarkLanguageServer(b *testing.B) {
	for name, parts := range map[string][3]string{
		"a.lisp": {"", "(de f%d (x y)\n  (let ((z (+ x y)))\n    (if (> z 3)\n        (list x y z)\n        (for i to z\n          sum (* i x)))))\n\n", "(f1 1 2)"},
		"a.tel":  {"Program a;\n", "Function f%d(x, y: Integer): Integer;\nVar z, i: Integer;\nBegin\n  z := x + y;\n  For i := 1 To z Do x := x + i * y;\n  f%[1]d := x\nEnd;\n", "Begin End."},
	} {
		b.Run(name, func(b *testing.B) {
			text := parts[0]
			for i := range 1000 {
				text += fmt.Sprintf(parts[1], i)
			}
			e := open(b, b.TempDir(), name, "")
			for i := 0; b.Loop(); i++ {
				e.change(text + parts[2] + strings.Repeat(" ", i%2))
				if answer := e.at("completion", 6997, 3); !strings.Contains(answer, `"label"`) {
					b.Fatal(answer)
				}
			}
		})
	}
}
