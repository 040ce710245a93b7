package browser

import (
	"math"
	"strings"
	"testing"
	"time"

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

// The first run after the page has loaded, and the quickest of those after it.
func BenchmarkSmallProgram(b *testing.B) {
	for _, example := range []string{"coroutines.lisp", "lists.tel", "newarray.idea"} {
		b.Run(example, func(b *testing.B) {
			p := newPage(b)
			p.choose("#example", example)
			first, least := 0.0, math.Inf(1)
			p.eval(&first, clickToFinish)
			for b.Loop() {
				var ms float64
				p.eval(&ms, clickToFinish)
				p.seeOnly("#status", "Finished")
				least = min(least, ms)
			}
			b.ReportMetric(first, "ms-first")
			b.ReportMetric(least, "ms-later")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// Each side's least time, compilation included, over runs that take turns.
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
			inBrowser, inCommand := math.Inf(1), math.Inf(1)
			for b.Loop() {
				got := tab{b, worker.ctx}.drive(nil, j.requests()...)
				began := time.Now()
				want := suite.Telos(b, j.input, "run", j.path)
				inBrowser, inCommand = min(inBrowser, got.Milliseconds), min(inCommand, time.Since(began).Seconds()*1e3)
				if string(got.Stdout) != want.Stdout || got.Status != 0 {
					b.Fatalf("the browser gave %q %s, and the command line %v", got.Stdout, got.Report, want)
				}
			}
			b.ReportMetric(inBrowser, "ms-browser")
			b.ReportMetric(inCommand, "ms-command")
			b.ReportMetric(inBrowser/inCommand, "ratio")
			b.ReportMetric(0, "ns/op")
		})
	}
}
