package main

import (
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/telos/telos/playground"
)

type serveCommand struct {
	Addr   string `default:"127.0.0.1:8080" placeholder:"HOST:PORT" help:"Where to listen (default 127.0.0.1:8080); port 0 picks a free one."`
	Export string `placeholder:"DIR" help:"Write the page into this folder, for any file server, and do not serve it."`
}

func (*serveCommand) Help() string {
	return `Programs run in the browser, never on the server. Examples:

    telos serve
    telos serve --export site/playground`
}

func (c *serveCommand) Run() error {
	files, err := playground.Files()
	if err != nil {
		return err
	}
	if c.Export != "" {
		return fileError(c.Export, export(files, c.Export))
	}
	listener, err := net.Listen("tcp", c.Addr)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr HOST:PORT", err)
	}
	fmt.Printf("The playground is at http://%s/ (Ctrl-C stops it)\n", listener.Addr())
	server := http.Server{Handler: http.FileServerFS(files), ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}

// export replaces an earlier export, and leaves other files alone.
func export(files fs.FS, dir string) error {
	return fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() {
			return os.MkdirAll(filepath.Join(dir, name), 0o777)
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, name), data, 0o666)
	})
}
