package browser

import (
	"encoding/json"
	"errors"
	"flag"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

var inFirefox = flag.Bool("firefox", false, "also run the tests in Firefox")

// A relay is the server's end of playground/web/test/relay.js. Firefox does not speak Chromium's debugging protocol.
type relay struct {
	scripts chan string
	results chan result
}

type result struct {
	Value json.RawMessage
	Error string
}

func (r *relay) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	var last result
	if err := json.NewDecoder(request.Body).Decode(&last); err != nil {
		last.Error = err.Error()
	}
	r.results <- last
	select {
	case script := <-r.scripts:
		_, _ = io.WriteString(w, script) // if that fails, no result comes
	case <-request.Context().Done():
	}
}

func (r *relay) await() ([]byte, error) {
	select {
	case got := <-r.results:
		if got.Error != "" {
			return nil, errors.New("the page threw: " + got.Error)
		}
		return got.Value, nil
	case <-time.After(patience):
		return nil, errors.New("no answer came from Firefox")
	}
}

func (r *relay) evaluate(script string) ([]byte, error) {
	r.scripts <- script
	return r.await()
}

// offline keeps a new profile from looking up any host, and from greeting its user.
const offline = `user_pref("network.dns.disabled", true);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("browser.shell.checkDefaultBrowser", false);
user_pref("browser.aboutwelcome.enabled", false);
user_pref("termsofuse.bypassNotification", true);
user_pref("focusmanager.testmode", true);
`

// newFirefoxPage opens the playground in a new profile.
func newFirefoxPage(t *testing.T) tab {
	t.Helper()
	if !*inFirefox {
		t.Skip("make test-firefox runs this")
	}
	path, err := exec.LookPath("firefox-esr")
	if err != nil {
		t.Skip("firefox-esr is not on PATH")
	}
	buildSite(t)
	index, err := os.ReadFile(filepath.Join(site, "index.html"))
	check(t, err)
	r := &relay{make(chan string, 1), make(chan result, 1)}
	routes := http.NewServeMux()
	routes.Handle("/", http.FileServer(http.Dir(site)))
	routes.Handle("/relay", r)
	routes.HandleFunc("/relay.js", func(w http.ResponseWriter, q *http.Request) { http.ServeFile(w, q, web("test/relay.js")) })
	routes.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, string(index)+`<script type="module" src="relay.js"></script>`) // if that fails, no result comes
	})
	own := httptest.NewServer(routes)
	t.Cleanup(own.Close)

	profile, err := os.MkdirTemp("", "telos-firefox")
	check(t, err)
	cleanups = append(cleanups, func() { _ = os.RemoveAll(profile) }) // later, since its helpers write as they end
	check(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(offline), 0o600))
	firefox := exec.Command(path, "--headless", "--no-remote", "--profile", profile, "--window-size=1360,820", own.URL)
	firefox.Env = append(os.Environ(), "HOME="+profile)
	check(t, firefox.Start())
	t.Cleanup(func() { _, _ = firefox.Process.Kill(), firefox.Wait() })
	_, err = r.await()
	check(t, err)
	p := tab{TB: t, firefox: r}
	p.see("#status", "Ready")
	return p
}

func TestFirefox(t *testing.T) {
	p := newFirefoxPage(t)
	tryExamples(t, p)
	open := func(p tab, language, source, lines string) {
		p.eval(nil, "location.hash = %s", "#v1/"+language+"/"+pack(p, source)+lines)
		p.see(".cm-content", source[:12])
	}
	p.run(t, "steps and input", func(p tab) {
		open(p, "telos", countdown, "/7")
		p.click("#run")
		p.see("#status", "Waiting for input")
		p.eval(nil, `document.querySelector("#input").value = "2"`)
		p.click("#send")
		p.seeOnly(".here", "n := n - 1")
		p.click("#back")
		p.seeOnly(".here", "writeln(n:1);")
		p.click("#step")
		p.seeOnly(".here", "n := n - 1")
		p.click("#over")
		p.see(".globals", "n 1")
		p.finish()
		p.seeOnly("#output", "2 2 1 off")
	})
	p.run(t, "stop", func(p tab) {
		open(p, "lisp", "(DE SPIN (N) (PROG () L (GO L))) (PRINT 'BEGUN) (SPIN 7)", "")
		p.click("#run")
		p.see(".basic", "SPIN")
		p.click("#stop")
		p.seeOnly("#status, #output", "Stopped | BEGUN Stopped.")
	})
	p.run(t, "deep recursion, formatting and links", func(p tab) {
		open(p, "lisp", "(DE DOWN (N)   (IF (> N 0) (ADD1 (DOWN (SUB1 N))) 0))\n(PRINT (DOWN 100000))", "")
		p.click("#format")
		p.click("#run")
		p.seeOnly("#output", "100000")
		p.share("#v1/lisp/")
	})
}
