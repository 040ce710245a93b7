package browser

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/telos/telos/playground"
	"github.com/telos/telos/tests/internal/suite"
)

func TestServeAndExport(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	r := suite.Telos(t, "", "serve", "--export", dir)
	if _, err := playground.Files(); err != nil {
		if r.Status != 2 || !strings.Contains(r.Stderr, "make build") {
			t.Errorf("without the page: %v", r)
		}
		return
	}
	if again := suite.Telos(t, "", "serve", "--export", dir); r.Status != 0 || again.Status != 0 {
		t.Fatalf("%v\nand then %v", r, again)
	}

	cmd := suite.Command(t, "serve", "--addr", "127.0.0.1:0")
	output, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	line, err := bufio.NewReader(output).ReadString('\n')
	check(t, err)
	host := regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(line)
	for _, name := range []string{"index.html", "page.js", "worker.js", "style.css", "brotli.wasm", "telos.wasm.br"} {
		response, err := http.Get("http://" + host + "/" + name)
		check(t, err)
		served, err := io.ReadAll(response.Body)
		check(t, err)
		check(t, response.Body.Close())
		if exported, err := os.ReadFile(filepath.Join(dir, name)); err != nil || !bytes.Equal(served, exported) {
			t.Errorf("%s: served %d bytes, but exported %d (%v)", name, len(served), len(exported), err)
		}
	}
	if r := suite.Telos(t, "", "serve", "--addr", host); r.Status != 2 || !strings.Contains(r.Stderr, "--addr") {
		t.Errorf("on a port that is taken: %v", r)
	}
}

// download returns the site's bytes as they are, and from a server that compresses text.
func download(t testing.TB) (plain, compressed int) {
	t.Helper()
	buildSite(t)
	entries, err := os.ReadDir(site)
	check(t, err)
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(site, e.Name()))
		check(t, err)
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = w.Write(data) // a Buffer cannot fail
		check(t, w.Close())
		plain, compressed = plain+len(data), compressed+min(len(data), packed.Len())
	}
	return plain, compressed
}

func TestDownloadIsSmall(t *testing.T) {
	if _, compressed := download(t); compressed >= 5e6 {
		t.Errorf("the page is %d bytes compressed; the most is 5 MB", compressed)
	}
}
