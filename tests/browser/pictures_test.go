package browser

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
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
	p.run(t, "folding", func(p tab) {
		p.write("lisp", "(FOR I TO 500 DO (ASSERT (LIST 'N I)))\n(DE DOWN (N) (IF (> N 0) (ADD1 (DOWN (SUB1 N)))\n(LENGTH NIL)))\n(DOWN 50000)")
		p.breakAt(3)
		p.click("#run")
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
