package browser

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// pack encodes text as a link holds it.
func pack(t testing.TB, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestCompression)
	_, _ = w.Write([]byte(text))
	check(t, w.Close())
	return base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// share presses Copy link, and returns the link once it has a part.
func (p tab) share(part string) (link string) {
	p.Helper()
	p.click("#share")
	p.until("a link", func() (bool, string) {
		p.eval(&link, "location.href")
		return strings.Contains(link, part), link
	})
	return link
}

func (p tab) toFront() {
	p.Helper()
	_, err := chromedp.Call(p.ctx, page.BringToFront, cdp.Empty{})
	check(p, err)
}

func TestKeeping(t *testing.T) {
	p := newPage(t)
	p.run(t, "drafts", func(p tab) {
		p.write("idea", `print("mine")`)
		p.choose("#example", "queens.lisp")
		p.click(".cm-content")
		p.insert("CHANGED")
		p.do(chromedp.Reload())
		p.seeOnly("#example", "queens.lisp")
		p.see(".cm-content", "CHANGED")
		p.click("#revert")
		if strings.Contains(p.text(".cm-content"), "CHANGED") {
			p.Error("the example was not restored")
		}
		p.choose("#example", "queens.lisp, changed 1")
		p.see(".cm-content", "CHANGED")
		p.choose("#example", "Your draft")
		p.seeOnly(".cm-content", `print("mine")`)
		p.seeOnly("#language", "idea")
	})
	p.run(t, "links", func(p tab) {
		p.write("lisp", `(PRINT "früh")`)
		p.breakAt(1)
		link := p.share("#v1/lisp/")
		p.write("telos", "{ later work }")
		p.do(chromedp.Navigate(address("icon.svg")), chromedp.Navigate(link))
		p.seeOnly(".cm-content", `(PRINT "früh")`)
		p.count(".breakpoints .breakpoint", 1)
		p.choose("#example", "Your draft")
		p.seeOnly(".cm-content", "{ later work }")

		// Links of each version, made as docs/playground.md says.
		p.eval(nil, "location.hash = %s", "#v2/lisp/"+pack(p, `[{"name":"a.lisp","text":"1\n2","breakpoints":[2]},{"name":"b.csv","text":"","breakpoints":[],"data":true}]`))
		p.seeOnly("#files button", "a.lisp | b.csv")
		p.count(".breakpoints .breakpoint", 1)
		fragment := "#v1/idea/" + pack(p, "print(7)")
		p.eval(nil, "location.hash = %s", fragment)
		p.seeOnly(".cm-content", "print(7)")
		p.eval(nil, "location.hash = %s", fragment[:len(fragment)-8])
		p.see("#output", "damaged")
		p.eval(nil, `location.hash = "#v3/idea/"`)
		p.see("#output", "newer")
	})
	p.run(t, "undoing outlasts a look at another program", func(p tab) {
		p.write("lisp", "(PRINT 1)")
		p.reload()
		p.append("MORE")
		p.choose("#example", "escape.lisp")
		p.choose("#example", "Your draft")
		p.append("")
		p.press("z", kb.ModifierCtrl)
		p.seeOnly(".cm-content", "(PRINT 1)")
	})
	p.run(t, "one's own link makes no copy", func(p tab) {
		p.write("lisp", "(PRINT 'OWN)")
		before := p.text("#example option")
		p.share("#v1/lisp/")
		p.reload()
		p.append(" ; more")
		p.seeOnly("#example", "Your draft")
		p.seeOnly("#example option", before)
	})
	p.run(t, "naming and deleting", func(p tab) {
		p.choose("#example", "Link 1")
		p.answerDialogs("Early")
		p.click("#rename")
		p.reload()
		p.seeOnly("#example", "Early")
		p.see(".cm-content", "früh")
		p.answerDialogs("")
		p.click("#delete")
		p.count(`option[value="Early"], option[value="Link 1"]`, 0)
	})
	p.run(t, "drafts of each version", func(p tab) {
		p.eval(nil, `localStorage.setItem("telos.v1.draft.One", %s); localStorage.setItem("telos.v1.draft.Two", %s)`,
			`{"language":"idea","file":"old.idea","source":"print(1)","breakpoints":[1]}`,
			`{"version":2,"language":"idea","files":[{"name":"old.idea","text":"print(1)","breakpoints":[1]}]}`)
		p.reload()
		for _, name := range []string{"One", "Two"} {
			p.choose("#example", name)
			p.seeOnly("#example, #language, #files button, .cm-content", "idea | "+name+" | old.idea | print(1)")
			p.count(".breakpoints .breakpoint", 1)
		}
	})
	p.run(t, "two tabs", func(p tab) {
		p.write("lisp", "(PRINT 1)")
		other := newTab(p, "")
		other.seeOnly(".cm-content", "(PRINT 1)")
		other.append("(PRINT 2)")
		p.seeOnly(".cm-content", "(PRINT 1)(PRINT 2)")
		other.eval(nil, "location.hash = %s", "#v1/idea/"+pack(p, "print(99)"))
		other.seeOnly(".cm-content", "print(99)")
		p.see("#example option", other.text("#example"))
		p.toFront()
		p.append(" ")
		p.reload()
		p.seeOnly("#example, .cm-content", "Your draft | (PRINT 1)(PRINT 2)")

		// A change of which this tab has not heard.
		p.append("")
		p.eval(nil, `localStorage.setItem("telos.v1.draft.Your draft", %s)`, `{"language":"lisp","source":"UNHEARD","breakpoints":[]}`)
		p.insert("3")
		p.choose("#example", "Your draft, other tab 1")
		p.seeOnly(".cm-content", "UNHEARD")
	})
	p.run(t, "full storage", func(p tab) {
		p.eval(nil, `for (let size = 1 << 22, i = 0; size; i++) try { localStorage.setItem("filler" + i, "x".repeat(size)) } catch { size >>= 1 }`)
		p.eval(nil, "location.hash = %s", "#v1/idea/"+pack(p, "print(12345)"))
		p.see("#warning:not([hidden])", "a reload will lose “Link")
		p.click("#run")
		p.seeOnly("#output", "12345")
		p.see("#warning:not([hidden])", "a reload will lose")
		p.eval(nil, "localStorage.clear()")
		p.append(" ")
		p.count("#warning:not([hidden])", 0)
	})
	p.run(t, "theme", func(p tab) {
		background := func() (colour string) {
			p.eval(&colour, "getComputedStyle(document.body).backgroundColor")
			return colour
		}
		light := background()
		p.click("#theme")
		dark := background()
		if p.do(chromedp.Reload()); dark == light || background() != dark {
			p.Errorf("the background was %s, then %s, and after a reload %s", light, dark, background())
		}
	})
}
