package browser

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"

	"github.com/telos/telos/tests/internal/suite"
)

func BenchmarkDownload(b *testing.B) {
	plain, compressed := download(b)
	b.ReportMetric(float64(plain)/1e6, "MB")
	b.ReportMetric(float64(compressed)/1e6, "MB-compressed")
	b.ReportMetric(0, "ns/op")
}

// clickToFinish presses Run, and gives the milliseconds until the page says that the run is over.
const clickToFinish = `new Promise((done) => {
	const status = document.querySelector("#status"), began = performance.now();
	new MutationObserver((_, observer) => {
		if (status.dataset.state === "running") return;
		observer.disconnect();
		done(performance.now() - began);
	}).observe(status, { attributes: true });
	document.querySelector("#run").click();
})`

// rendererTime returns the milliseconds of processor time that Chromium's pages and workers have used.
func (p tab) rendererTime() (ms float64) {
	p.Helper()
	info, err := chromedp.CallBrowser(p.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	check(p, err)
	for _, process := range info.ProcessInfo {
		if process.Type == "renderer" {
			ms += process.CPUTime * 1e3
		}
	}
	return ms
}

// A cost is the least of several runs, by the clock and in processor time.
type cost struct{ clock, processor float64 }

func (c *cost) add(clock, processor float64) {
	c.clock, c.processor = min(cmp.Or(c.clock, clock), clock), min(cmp.Or(c.processor, processor), processor)
}

func (c *cost) report(b *testing.B, name string) {
	b.ReportMetric(c.clock, "ms-"+name)
	b.ReportMetric(c.processor, "cpu-ms-"+name)
	b.ReportMetric(0, "ns/op")
}

// The first run after the page has loaded, and those after it.
func BenchmarkSmallProgram(b *testing.B) {
	for language, example := range map[string]string{"lisp": "coroutines.lisp", "telos": "lists.tel", "idea": "newarray.idea"} {
		b.Run(example, func(b *testing.B) {
			source, err := os.ReadFile(filepath.Join(suite.Root(), "examples", example))
			check(b, err)
			p := newPage(b)
			p.write(language, string(source))
			run := func(c *cost) {
				var ms float64
				before := p.rendererTime()
				p.eval(&ms, clickToFinish)
				c.add(ms, p.rendererTime()-before)
				p.seeOnly("#status", "Finished")
			}
			var first, later cost
			run(&first)
			for b.Loop() {
				run(&later)
			}
			first.report(b, "first")
			later.report(b, "later")
		})
	}
}

// The browser against the command line, compilation included, in runs that take turns.
func BenchmarkCompute(b *testing.B) {
	worker := newWorker(b)
	sizes := map[string]string{"calls": "400", "mandelbrot": "600", "sort": "100", "trees": "1200", "generators": "3000000"}
	for _, file := range []string{
		"calls.pas", "mandelbrot.pas", "sort.pas", "trees.pas", "generators.tel",
		"calls.lisp", "mandelbrot.lisp", "sort.lisp", "trees.lisp", "generators.lisp",
	} {
		b.Run(file, func(b *testing.B) {
			name, _, _ := strings.Cut(file, ".")
			j := jobOf(b, suite.Program{Path: "tests/bench/programs/" + name + "/" + file, Input: sizes[name] + "\n"})
			var inBrowser, inCommand cost
			p := worker.in(b)
			for b.Loop() {
				before := p.rendererTime()
				got := p.drive(nil, j.requests()...)
				inBrowser.add(got.Milliseconds, p.rendererTime()-before)

				cmd := suite.Command(b, "run", j.path)
				cmd.Stdin = strings.NewReader(j.input)
				began := time.Now()
				want := suite.Finish(b, cmd)
				inCommand.add(time.Since(began).Seconds()*1e3, (cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()).Seconds()*1e3)
				if string(got.Stdout) != want.Stdout || got.Status != 0 {
					b.Fatalf("the browser gave %q %s, and the command line %v", got.Stdout, got.Report, want)
				}
			}
			inBrowser.report(b, "browser")
			inCommand.report(b, "command")
		})
	}
}
