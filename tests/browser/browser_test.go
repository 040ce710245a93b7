// Package browser tests the playground in headless Chromium, and its examples and main controls in Firefox too.
package browser

import (
	"context"
	"encoding/json"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/telos/telos/tests/internal/suite"
)

// A page that takes this long to do one thing has hung.
var patience = 90 * time.Second

func init() {
	flag.DurationVar(&patience, "patience", patience, "how long to wait for the page to do one thing")
}

// What all the tests share, once one has needed it.
var (
	site     string
	server   *httptest.Server
	chromium context.Context
	cleanups []func()
)

type runner struct{ *testing.M }

func (r runner) Run() int {
	status := r.M.Run()
	for i := range cleanups {
		cleanups[len(cleanups)-1-i]()
	}
	return status
}

func TestMain(m *testing.M) { suite.Main(runner{m}) }

func web(name string) string { return filepath.Join(suite.Root(), "playground", "web", name) }

// buildSite builds the page afresh, and serves it as a plain file server would, from a subfolder.
func buildSite(t testing.TB) {
	t.Helper()
	if server != nil {
		return
	}
	if _, err := os.Stat(web("node_modules")); err != nil {
		t.Skip(`the page's packages are not installed: run "make page"`)
	}
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("node, which builds the page, is not on PATH")
	}
	dir, err := os.MkdirTemp("", "telos-site")
	check(t, err)
	cleanups = append(cleanups, func() { _ = os.RemoveAll(dir) })
	site = filepath.Join(dir, "some", "folder")
	build := exec.Command("node", "build.js", site)
	build.Dir = web("")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building the page: %v\n%s", err, output)
	}
	server = httptest.NewServer(http.FileServer(http.Dir(dir)))
	cleanups = append(cleanups, server.Close)
}

func startChromium(t testing.TB) {
	t.Helper()
	if chromium != nil {
		return
	}
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	buildSite(t)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, quit := chromedp.NewContext(allocator)
	cleanups = append(cleanups, release, quit)
	check(t, chromedp.Do(ctx))
	chromium = ctx
}

var check = suite.Check

// A tab fails its test at the first thing that goes wrong.
type tab struct {
	testing.TB
	ctx     context.Context // in Chromium
	firefox *relay          // or else
}

// newTab opens a file of the site.
func newTab(t testing.TB, file string) tab {
	t.Helper()
	startChromium(t)
	ctx, closeTab := chromedp.NewContext(chromium)
	t.Cleanup(closeTab)
	check(t, chromedp.Do(ctx))
	check(t, chromedp.Listen(ctx, func(event any) {
		if thrown, ok := event.(*runtime.EventExceptionThrown); ok {
			t.Errorf("the page threw: %+v", thrown.ExceptionDetails.Exception)
		}
	}))
	p := tab{TB: t, ctx: ctx}
	p.do(chromedp.EmulateViewport(1360, 820), chromedp.Navigate(address(file)))
	return p
}

func address(file string) string { return server.URL + "/some/folder/" + file }

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	check(p, chromedp.Do(ctx, actions...))
}

// eval awaits a script, in which each %s stands for an argument as JSON. The result may be nil.
func (p tab) eval(result any, script string, args ...any) {
	p.Helper()
	for _, arg := range args {
		text, err := json.Marshal(arg)
		check(p, err)
		script = strings.Replace(script, "%s", strings.ReplaceAll(string(text), "%", `\u0025`), 1)
	}
	value, err := p.evaluate(script)
	if check(p, err); result != nil {
		check(p, json.Unmarshal(value, result))
	}
}

func (p tab) evaluate(script string) ([]byte, error) {
	if p.firefox != nil {
		return p.firefox.evaluate(script)
	}
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[[]byte](script, chromedp.EvalAwaitPromise))
}

// in returns the same tab, for another test to use.
func (p tab) in(t testing.TB) tab {
	p.TB = t
	return p
}
