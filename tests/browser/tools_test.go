package browser

import (
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/telos/telos/tests/internal/suite"
)

// point moves the mouse to the middle of what a selector matches.
func (p tab) point(selector string) {
	p.Helper()
	var box struct{ X, Y, Width, Height float64 }
	p.eval(&box, "document.querySelector(%s).getBoundingClientRect().toJSON()", selector)
	_, err := chromedp.Call(p.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseMoved", X: box.X + box.Width/2, Y: box.Y + box.Height/2})
	check(p, err)
}

func TestTools(t *testing.T) {
	p := newPage(t)
	p.run(t, "completion, hover and formatting", func(p tab) {
		p.write("lisp", "; Doubles N.\n(DE TWICE-OVER (N)\n(* 2 N))\n(PRINT (TWICE-O")
		p.press(" ", kb.ModifierCtrl)
		p.see(".cm-tooltip-autocomplete", "TWICE-OVER")
		p.see(".manual", "Doubles N.")
		p.click(".cm-tooltip-autocomplete li")
		p.insert(" 4))")
		p.breakAt(3)
		p.click("#format")
		p.until("an indented line", func() (ok bool, _ string) {
			p.eval(&ok, `[...document.querySelectorAll(".cm-line")].some((line) => line.textContent === "  (* 2 N))")`)
			return ok, p.text(".cm-line")
		})
		p.click("#run")
		p.seeOnly(".here", "(* 2 N))")
		p.write("lisp", "(NOWHERE)")
		p.seeOnly(".cm-lintRange-warning", "NOWHERE")
		p.write("lisp", "(IF T 1)")
		p.eval(nil, "new Promise((done) => setTimeout(done, 50))")
		p.point(".token-keyword")
		p.see(".cm-tooltip-hover .manual", "(IF ")
	})
	p.run(t, "step over and out", func(p tab) {
		p.write("telos", "program p;\nprocedure say; begin\nwrite(1);\nwrite(2)\nend;\nbegin\nsay;\nsay; { again }\nwriteln\nend.")
		p.click("#step")
		p.seeOnly(".here", "say;")
		p.click("#over")
		p.seeOnly(".here", "say; { again }")
		p.click("#step")
		p.seeOnly(".here", "write(1);")
		p.press(kb.F7, kb.ModifierShift)
		p.seeOnly(".here", "writeln")
	})
	p.run(t, "answers by hand are replayed", func(p tab) {
		p.write("telos", "program p; function ask(n: integer): integer; external;\nbegin writeln(ask(1):1);\nwriteln(ask(2):1) end.")
		p.click("#run")
		p.answerCall("ask(1)", `"many"`)
		p.see("#status", "Cannot do that")
		p.answerCall("ask(1)", "41")
		p.seeOnly("#pending label", "ask(2)")
		p.inspect("pending")
		p.click("#pending .fail")
		p.see("#output", "failed by hand")
		p.click("#back")
		p.seeOnly(".here, #output", "writeln(ask(2):1) end. | 41")
	})
	p.run(t, "Lisp and TELOS together", func(p tab) {
		p.write("lisp", "(PRINT (TWICE 21))")
		p.answerDialogs("twice.tel")
		p.click("#new-file")
		p.append("Program p; Function twice(n: Integer): Integer; Begin twice:=2*n End; Begin End.")
		p.click("#format")
		p.see(".cm-content", "twice := 2 * n")
		p.click("#run")
		p.seeOnly("#output", "42")
		p.click("#step")
		p.see("#output", "cannot be debugged by steps")
		p.answerDialogs("")
		p.click("#delete-file")
	})
	p.run(t, "several files, and data", func(p tab) {
		p.write("lisp", `(PRINT (DOUBLE (READ (OPENSTREAM "n.txt" 'INPUT))))`)
		p.answerDialogs("helpers.lisp")
		p.click("#new-file")
		p.append("(DE DOUBLE (N)\n(* 2 N))")
		p.breakAt(2)
		p.do(chromedp.SetUploadFiles(chromedp.CSS("#uploaded"), []string{suite.File(p, "n.txt", "21\r\n")}))
		p.seeOnly("#files button", "helpers.lisp | main.lisp | n.txt")
		link := p.share("#v2/lisp/")
		p.eval(nil, "localStorage.clear()")
		p.do(chromedp.Navigate(address("icon.svg")), chromedp.Navigate(link))
		p.seeOnly("#example", "Link 1")
		p.click("#run")
		p.seeOnly(`#files [aria-pressed="true"], .here`, "helpers.lisp | (* 2 N))")
		p.inspect("files")
		p.finish()
		p.seeOnly("#output", "42")
		p.answerDialogs("")
		p.click("#delete-file")
		p.click("#run")
		p.see("#output", "undefined function: DOUBLE")
	})
}
