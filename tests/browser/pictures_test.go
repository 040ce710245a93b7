package browser

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var screenshots = flag.String("screenshots", "", "a folder for screenshots of each picture: light and dark, wide and narrow")

func (p tab) pauseIn(example, picture string) {
	p.Helper()
	p.choose("#example", example)
	p.click("#run")
	p.see("#status", "breakpoint")
	p.click("#tab-" + picture)
}

func TestPictures(t *testing.T) {
	p := newPage(t)
	p.run(t, "frames", func(p tab) {
		p.pauseIn("spaghetti.lisp", "frames")
		p.see(".basic", "EXPLORE shared by 3TREASURE GOLD")
		p.see(".extension.current", "control link to SURVEY*. access link to EXPLORE*.")
		p.see(".extension.retained", "held by MARKS")
		p.count(".arrows .control", 6)
		p.count(".arrows .access", 6)
		p.inspect("frames")
	})
	p.run(t, "closures", func(p tab) {
		p.pauseIn("accounts.idea", "closures")
		p.seeOnly(".cell .variable", "balance 120 | balance 7")
		p.count(".arrows .pointer", 4)
		p.inspect("closures")
	})
	p.run(t, "processes and contexts", func(p tab) {
		p.pauseIn("plans.tel", "processes")
		p.seeOnly(".process .heading", "planner 1 running | planner 2 suspended")
		p.inspect("processes")
		p.click("#tab-processes")
		p.press(kb.ArrowRight)
		p.see(".context.current .own", "item: eggs, amount: 0")
		p.see(".context.current .inherited", "item: apples, amount: 8), inherited from context 1")
		p.count(".arrows .control", 2)
		p.inspect("contexts")
	})
	p.run(t, "choice points", func(p tab) {
		p.write("lisp", "(DE PICK () (SELECT '(A B C)))\n(SETQ BOTH (LIST (PICK) (SELECT '(1 2))))\n(PRINT BOTH)")
		p.breakAt(3)
		p.click("#run")
		p.see(".extension .choice", "FAIL comes here (2) left")
		p.see(".extension.retained .choice", "choice point 2 (B C) left")
		p.inspect("choices")
	})
	p.run(t, "a handler for an escape out of a process", func(p tab) {
		p.pauseIn("blocks-world.tel", "frames")
		p.see(".basic strong", "bestfirst")
		p.see(".basic strong", "planner")
		p.click("#tab-processes")
		p.see(".process", "held by plans")
		p.count(`.process[data-state="continuing"], .process[data-state="suspended"]:not(:has(.held))`, 0)
		p.click("#tab-contexts")
		p.see(".context .variable", "moves")
		p.inspect("relatives")
	})
	p.run(t, "processes keep their numbers", func(p tab) {
		p.write("telos", "program p; type f = Coroutine; Coroutine c Form f; begin end;\n"+
			"Overseer o; var a: array [1..40] of ProcessRef f; begin a[1] := NewProcess c; a[40] := NewProcess c; a[1] := nil;\n"+
			"writeln end;\nbegin o end.")
		p.breakAt(3)
		p.click("#run")
		p.click("#tab-processes")
		p.seeOnly(".process strong, .process .held", "f 2 | held by a")
	})
	p.run(t, "no internals", func(p tab) {
		for _, example := range []string{"coroutines.lisp", "philosophers.lisp", "map.idea", "rules.tel"} {
			p.pauseIn(example, "frames")
			p.see(".extension.current", "line")
			shown := p.text("#picture")
			p.click("#tab-closures")
			if found := regexp.MustCompile(`ENVEVAL|%[A-Z]+|\$count|\$value|same basic`).FindString(shown + p.text("#picture")); found != "" {
				p.Errorf("%s shows %s: %s", example, found, shown)
			}
		}
		p.write("idea", "begin new say; say := print;\nsay(1) end")
		p.breakAt(2)
		p.click("#run")
		p.see(".extension.current", "say")
		p.count(`#tab-closures[data-count=""]`, 1)
	})
	p.run(t, "folding", func(p tab) {
		p.write("lisp", "(FOR I TO 500 DO (ASSERT (LIST 'N I)))\n(DE DOWN (N) (IF (> N 0) (ADD1 (DOWN (SUB1 N)))\n(LENGTH NIL)))\n(DOWN 50000)")
		p.breakAt(3)
		p.click("#run")
		p.click("#tab-contexts")
		p.see(".context", "460 objects not listed")
		p.click(".context summary")
		p.see("details[open]", "(N 40)")
		p.click("#tab-frames")
		p.seeOnly(".fold", "49,993 more frames")
		p.count(".extension", 9)
		p.inspect("folding")
	})
}

// inspect checks that a picture leaves the page no wider than a phone, and takes the screenshots.
func (p tab) inspect(name string) {
	p.Helper()
	for _, width := range []int64{390, 1360} {
		p.do(chromedp.EmulateViewport(width, 820))
		var needed int64
		if p.eval(&needed, "document.documentElement.scrollWidth"); needed > width {
			p.Errorf("the page is %d pixels wide on a screen of %d", needed, width)
		}
		for _, theme := range []string{"light", "dark"} {
			if *screenshots != "" {
				picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
				check(p, err)
				check(p, os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%d-%s.png", name, width, theme)), picture, 0o600))
				p.click("#theme")
			}
		}
	}
}
