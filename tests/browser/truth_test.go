package browser

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const spinner = "(SETQ N 0)\n(PRINT 'BEGUN)\n(WHILE T DO (SETQ N (LOGAND 7 (ADD1 N))))"

// What the page says of a run is so, and no control throws a run away unasked.
func TestTellingTheTruth(t *testing.T) {
	p := newPage(t)
	p.run(t, "a stopped run at full speed", func(p tab) {
		p.write("lisp", spinner)
		p.click("#run")
		p.seeOnly("#output", "BEGUN")
		p.click("#stop")
		p.click("#step")
		p.see("#notice", "takes no steps")
		p.seeOnly("#status, #output", "Stopped | BEGUN Stopped.")
		p.breakAt(3)
		p.see("#notice", "cannot stop at a breakpoint")
		p.click("#notice button")
		p.see(".here", "WHILE")
	})
	p.run(t, "back from a failure at full speed", func(p tab) {
		p.write("telos", "program p; var n: integer;\nprocedure share(parts: integer); begin\nwriteln(6 div parts)\nend;\nbegin readln(n); share(n - 5) end.")
		p.click("#run")
		p.typeLine("5")
		p.see("#status", "Failed")
		p.see(".extension.current", "share*")
		p.click("#back")
		p.seeOnly(".here", "writeln(6 div parts)")
		p.see(".basic", "parts 0")
	})
	p.run(t, "breakpoints go where a step is", func(p tab) {
		p.write("lisp", "(DE F (N)\n  (PRINT N)\n  N)\n(F 1)\n(F 2)")
		p.breakAt(1)
		p.breakAt(3)
		p.click("#run")
		p.see("#notice", "Line 1 takes no step, so its breakpoint is now on line 2. Line 3 takes no step, so its breakpoint is now on line 2.")
		p.count(".breakpoints .breakpoint", 1)
		if p.see(".basic", "N 1"); p.finish() != 2 {
			p.Error("it did not pause once for each call")
		}
	})
	p.run(t, "a breakpoint follows its line", func(p tab) {
		p.write("lisp", "(DE F () (LIST 1))\n(PRINT (LIST (F) (F) (F)))")
		p.breakAt(2)
		p.insert("\n\n")
		p.click("#run")
		p.see(".here", "(PRINT (LIST")
		if p.count("#notice:not([hidden])", 0); p.finish() != 1 {
			p.Error("it paused more than once on one line")
		}
	})
	p.run(t, "an edit while paused", func(p tab) {
		p.write("lisp", "(PRINT 'OLD)")
		p.click("#step")
		p.see("#status", "Paused")
		p.append("(PRINT 'NEW)")
		p.click("#continue")
		p.seeOnly("#output", "OLD")
		p.see("#notice", "before your edit")
		p.click("#notice button")
		p.seeOnly("#output", "OLD NEW")
	})
	p.run(t, "a download that fails", func(p tab) {
		host := filepath.Join(site, "telos.wasm.br")
		check(p, os.Rename(host, host+".away"))
		restore := func() { _ = os.Rename(host+".away", host) } // it may be back already
		defer restore()
		p.eval(nil, `fetch(performance.getEntriesByType("resource").find((e) => e.name.includes("telos.wasm")).name, { cache: "reload" }).then(() => 0)`)
		p.do(chromedp.Reload())
		p.see("#status", "Cannot load the compiler")
		p.click("#run")
		p.see("#status", "Cannot load the compiler")
		restore()
		p.click("#run")
		p.seeOnly("#output", "OLD NEW")
	})
}

func TestKeepingOutOfTheWay(t *testing.T) {
	p := newPage(t)
	p.run(t, "the executive prompts in the first example", func(p tab) {
		p.click("#executive")
		p.typeLine("(* 111 111)")
		p.see("#output", "12321")
	})
	p.run(t, "a prompt takes the keyboard", func(p tab) {
		p.write("telos", countdown)
		p.press(kb.Enter, kb.ModifierCtrl)
		p.count("#input:focus", 1)
	})
	p.run(t, "an error's message stays in sight", func(p tab) {
		p.write("lisp", "(DE A (N) (IF (> N 0) (ADD1 (B N)) (NOWHERE))) (DE B (N) (ADD1 (A (SUB1 N))))\n(TO 40 DO (PRINT 1)) (A 9)")
		p.click("#run")
		p.see(".report", "undefined function")
		var below float64
		p.eval(&below, `document.querySelector(".report").getBoundingClientRect().top - document.querySelector("#output").getBoundingClientRect().top`)
		if below < -1 || below > 40 {
			p.Errorf("the report starts %v pixels below the top of the console", below)
		}
	})
	p.run(t, "marks outlast a reload", func(p tab) {
		p.write("telos", "program p; begin nowhere end.")
		p.reload()
		p.seeOnly(".cm-lintRange-error", "nowhere")
		p.count(".cm-lint-marker-error", 1)
	})
	p.run(t, "an example's language can be changed back", func(p tab) {
		p.choose("#example", "escape.lisp")
		p.append("X")
		p.choose("#language", "idea")
		p.press("z", kb.ModifierCtrl)
		p.choose("#language", "lisp")
		p.seeOnly("#language, #example, #files button", "lisp | escape.lisp | escape.lisp")
		p.count("#revert[hidden]", 1)
	})
}
