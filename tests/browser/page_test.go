package browser

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/accessibility"
	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/telos/telos/tests/internal/suite"
)

func TestRunning(t *testing.T) {
	p := newPage(t)
	p.run(t, "names", func(p tab) {
		tree, err := chromedp.Call(p.ctx, accessibility.GetFullAXTree, accessibility.GetFullAXTreeParams{})
		check(p, err)
		found := map[string]int{}
		for _, n := range tree.Nodes {
			if n.Role != nil && n.Name != nil {
				found[strings.ReplaceAll(string(n.Role.Value)+" "+string(n.Name.Value), `"`, "")]++
			}
		}
		for _, name := range []string{"combobox Language", "textbox Source", "button Run", "button Stop", "log Output", "tab Frames"} {
			if found[name] != 1 {
				p.Errorf("there are %d of %s", found[name], name)
			}
		}
		p.seeOnly("#language option", "lisp | telos | idea")
	})
	p.run(t, "languages", func(p tab) {
		for language, source := range map[string]string{
			"lisp":  `(PRINT (IF T (* 6 7)))`,
			"telos": `program p; begin writeln(6 * 7) end.`,
			"idea":  `begin print(6 * 7) end`,
		} {
			p.write(language, source)
			p.see(".token-keyword", map[string]string{"lisp": "IF", "telos": "program", "idea": "begin"}[language])
			p.press(kb.Enter, kb.ModifierCtrl)
			p.see("#status", "Finished")
			p.seeOnly("#output", "42")
		}
	})
	p.run(t, "brackets", func(p tab) {
		p.write("lisp", "(CAR (LIST 1))")
		p.seeOnly(".cm-matchingBracket", "( | )")
	})
	p.run(t, "errors", func(p tab) {
		p.write("telos", "program p;\nbegin\n  writeln('😀', nowhere)\nend.")
		p.seeOnly(".cm-lintRange-error", "nowhere")
		p.click("#run")
		p.see("#output", "main.tel:3:16:")
		p.write("lisp", "(PRINT 1)\n(PRINT (CAR (NOWHERE)))")
		p.click("#run")
		p.see("#output", "1 main.lisp:2:13: undefined function: NOWHERE")
		p.seeOnly(".cm-lintRange-error", "(NOWHERE)")
	})
	p.run(t, "output is text", func(p tab) {
		p.write("lisp", `(PRIN1 "<b>é</b>")`)
		p.click("#run")
		p.seeOnly("#output", "<b>é</b>")
		p.count("#output b", 0)
	})
	p.run(t, "input", func(p tab) {
		p.write("telos", "program p; var n, sum: integer;\nbegin write('numbers? ');\n"+
			"while not eof do begin readln(n); sum := sum + n; writeln(sum:1) end; writeln('bye') end.")
		p.click("#run")
		p.seeOnly("#output", "numbers?")
		p.typeLine("40")
		p.seeOnly("#output", "numbers? 40 40")
		p.typeLine("2")
		p.seeOnly("#output", "numbers? 40 40 2 42")
		p.click("#end")
		p.see("#output", "42 bye")
	})
	p.run(t, "runaways", func(p tab) {
		p.write("lisp", `(DE SPIN (N) (PROG () L (GO L))) (PRINT 'BEGUN) (SPIN 7)`)
		p.click("#run")
		p.seeOnly("#output", "BEGUN")
		p.see(".basic", "SPIN") // the pictures are live
		p.see("#status", "Running")
		p.click("#stop")
		p.seeOnly("#status", "Stopped")
		p.see("#output", "BEGUN")

		p.write("telos", "program p; begin writeln('first'); while true do writeln('and on and on and on it goes') end.")
		p.click("#run")
		p.see("#status", "output limit")
		p.see("#output > :first-child", "first and on")

		p.write("telos", "program p; type t = ->r; r = record a: array [1..9999] of real; n: t end; var a, b: t;\n"+
			"begin while true do begin new(b); b->.n := a; a := b end end.")
		p.click("#run")
		p.see("#status", "memory limit")
	})
	p.run(t, "too deep for a worker", func(p tab) {
		p.write("telos", "program p; begin writeln("+strings.Repeat("(", 9000)+"1"+strings.Repeat(")", 9000)+") end.")
		p.click("#run")
		p.see("#output", "nested too deeply")
		p.write("idea", "print(1 + 1)")
		p.click("#run")
		p.seeOnly("#output", "2")
	})
	p.run(t, "executive", func(p tab) {
		p.write("lisp", `(DE AREA (R) (* R SCALE))`)
		p.click("#executive")
		p.typeLine("(+ 1 (AREA 6))")
		p.see("#output", "unbound variable: SCALE")
		p.see(".basic", "AREA R 6")
		p.typeLine(":return 7")
		p.see("#output", "43")
		p.typeLine("(PROG ((N 1234)) (PRINT 'LOOPING) L (GO L))")
		p.see("#output .out", "LOOPING")
		p.click("#break")
		p.typeLine("(+ N 1)")
		p.see("#output", "1235")
	})
	p.run(t, "no other site", func(p tab) {
		var addresses []string
		p.eval(&addresses, `performance.getEntriesByType("resource").map((e) => e.name)`)
		if len(addresses) < 3 {
			p.Errorf("loaded only %v", addresses)
		}
		for _, a := range addresses {
			if !strings.HasPrefix(a, address("")) {
				p.Errorf("asked for %s", a)
			}
		}
	})
}

const countdown = `program countdown;
var n: integer;
begin
  readln(n);
  while n > 0 do begin
    writeln(n:1);
    n := n - 1
  end;
  writeln('off')
end.`

func TestStepping(t *testing.T) {
	p := newPage(t)
	p.run(t, "forward and back", func(p tab) {
		p.write("telos", countdown)
		p.click("#step")
		p.seeOnly(".here", "readln(n);")
		p.click("#step")
		p.typeLine("3")
		p.see(".globals", "n 3")
		p.breakAt(7)
		p.click("#continue")
		p.seeOnly(".here", "n := n - 1")
		p.press(kb.F8)
		p.seeOnly("#output", "3 3 2")
		p.see(".globals", "n 2")
		for !strings.Contains(p.text(".globals"), "n 3") {
			before := p.text("#meter")
			p.click("#back")
			p.until("an earlier step", func() (bool, string) { return p.text("#meter") != before, before })
			p.eval(nil, "new Promise((done) => setTimeout(done, 100))")
		}
		p.see("#output", "3 3")
		p.click(".breakpoints .breakpoint")
		p.click("#continue")
		p.seeOnly("#output", "3 3 2 1 off")
	})
	p.run(t, "back from a failure", func(p tab) {
		p.write("idea", "begin new a;\na := 0;\nprint(1 div a)\nend")
		p.click("#step")
		p.see("#status", "Paused")
		p.click("#continue")
		p.see("#status", "Failed")
		p.press(kb.F10, kb.ModifierShift)
		p.seeOnly(".here", "print(1 div a)")
		p.seeOnly("#output", "")
		p.see(".extension", "a 0")
	})
	p.run(t, "snapshots", func(p tab) {
		dir := p.TempDir()
		_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior,
			browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir})
		check(p, err)
		p.write("lisp", "(PRINT 'HERE)\n(PRINT 'THERE)")
		p.breakAt(2)
		p.click("#run")
		p.see("#status", "breakpoint")
		p.click("#save")
		saved := filepath.Join(dir, "main.snap")
		p.until("the download", func() (bool, string) {
			info, err := os.Stat(saved)
			return err == nil && info.Size() > 0, "no file"
		})
		if r := suite.Telos(p, "", "resume", saved); r.Stdout != "THERE\n" || r.Status != 0 {
			p.Errorf("resuming gave %v", r)
		}

		source, paused := filepath.Join(dir, "sum.idea"), filepath.Join(dir, "sum.snap")
		check(p, os.WriteFile(source, []byte("begin new i; i := 0; while i < 900000 do i := i + 1; print(i) end"), 0o600))
		suite.Telos(p, "", "run", "--fuel", "400000", "--snapshot", paused, source)
		p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{source}))
		p.see("#status", "not a Telos snapshot")
		p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{paused}))
		p.see(".cm-content", "while i < 900000")
		p.seeOnly("#language", "idea")
		p.click("#continue")
		p.seeOnly("#output", "900000")
	})
}
