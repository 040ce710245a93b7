package browser

import (
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// What a user does to the page, and sees of it.

// newPage opens the playground as a first-time visitor.
func newPage(t testing.TB) tab {
	t.Helper()
	p := newTab(t, "icon.svg")
	p.eval(nil, "localStorage.clear()")
	p.do(chromedp.Navigate(address("")))
	p.see("#status", "Ready")
	return p
}

// run makes a subtest that goes on in the same tab.
func (p tab) run(t *testing.T, name string, test func(tab)) {
	t.Run(name, func(t *testing.T) { test(p.in(t)) })
}

// text returns that of each match, with runs of blanks made one.
func (p tab) text(selector string) string {
	p.Helper()
	var texts []string
	p.eval(&texts, "[...document.querySelectorAll(%s)].map((e) => e.matches('button') ? e.textContent : e.value ?? e.textContent)", selector)
	return strings.Join(strings.Fields(strings.Join(texts, " | ")), " ")
}

func (p tab) until(what string, holds func() (bool, string)) {
	p.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(15 * time.Millisecond) {
		if ok, found := holds(); ok {
			return
		} else if time.Now().After(deadline) {
			p.Fatalf("never saw %s, but %.600q; the status is %q", what, found, p.text("#status"))
		}
	}
}

// see waits until the text of a selector's matches contains want.
func (p tab) see(selector, want string) {
	p.Helper()
	p.until(want+" in "+selector, func() (bool, string) {
		found := p.text(selector)
		return strings.Contains(found, want), found
	})
}

// seeOnly is see, for the whole text.
func (p tab) seeOnly(selector, want string) {
	p.Helper()
	p.until("just "+want+" in "+selector, func() (bool, string) {
		found := p.text(selector)
		return found == want, found
	})
}

// count waits until a selector has n matches.
func (p tab) count(selector string, n int) {
	p.Helper()
	p.until("the right number of "+selector, func() (bool, string) {
		var found int
		p.eval(&found, "document.querySelectorAll(%s).length", selector)
		return found == n, strings.Repeat("*", found)
	})
}

func (p tab) click(selector string) {
	p.Helper()
	if p.firefox != nil {
		p.count(selector+":not(:disabled)", 1)
		p.eval(nil, "document.querySelector(%s).click()", selector)
		return
	}
	p.do(chromedp.Click(chromedp.CSS(selector + ":not(:disabled)")))
}

func (p tab) choose(selector, value string) {
	p.Helper()
	p.eval(nil, `void Object.assign(document.querySelector(%s), { value: %s }).dispatchEvent(new Event("change"))`, selector, value)
}

func (p tab) press(keys string, modifiers ...kb.Modifier) {
	p.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

func (p tab) insert(text string) {
	p.Helper()
	if p.firefox != nil {
		p.eval(nil, `document.execCommand("insertText", false, %s)`, text)
		return
	}
	_, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text})
	check(p, err)
}

// write replaces the user's own draft, and clears its breakpoints.
func (p tab) write(language, source string) {
	p.Helper()
	p.choose("#example", "Your draft")
	p.choose("#language", language)
	p.do(chromedp.Focus(chromedp.CSS(".cm-content")))
	p.press("a", kb.ModifierCtrl)
	p.press(kb.Backspace)
	p.insert(source)
	var left bool
	if p.eval(&left, `!!document.querySelector(".breakpoint")`); left {
		p.click(".breakpoints .breakpoint")
	}
}

// answerDialogs has each prompt answered with a text, and each question with yes.
func (p tab) answerDialogs(text string) {
	p.Helper()
	p.eval(nil, "void Object.assign(window, { prompt: () => %s, confirm: () => true })", text)
}

// append types at the end of the source.
func (p tab) append(text string) {
	p.Helper()
	p.do(chromedp.Focus(chromedp.CSS(".cm-content")))
	p.press(kb.End, kb.ModifierCtrl)
	p.insert(text)
}

// reload waits until the page is ready again.
func (p tab) reload() {
	p.Helper()
	p.do(chromedp.Reload())
	p.see("#status", "Ready")
}

// breakAt sets a breakpoint from the keyboard.
func (p tab) breakAt(line int) {
	p.Helper()
	p.do(chromedp.Focus(chromedp.CSS(".cm-content")))
	p.press(kb.Home, kb.ModifierCtrl)
	p.press(strings.Repeat(kb.ArrowDown, line-1) + kb.F9)
}

func (p tab) typeLine(text string) {
	p.Helper()
	p.see("#status", "Waiting for input")
	p.click("#input")
	p.insert(text)
	// KeyEvent would also type the key, though the page has taken it.
	_, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "Enter"})
	check(p, err)
}
