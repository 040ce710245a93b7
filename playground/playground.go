// Package playground holds the page that runs Telos in a browser, as static files.
package playground

import (
	"embed"
	"errors"
	"io/fs"
)

//go:embed built
var built embed.FS

// errNotBuilt says that this binary was made without the page.
var errNotBuilt = errors.New(`this binary was made without the playground: ` +
	`run "make build" in a clone of the Telos repository (it needs Node.js and npm), and use bin/telos`)

// Files returns the page. It works from any file server and any folder.
func Files() (fs.FS, error) {
	if _, err := fs.Stat(built, "built/site/index.html"); err != nil {
		return nil, errNotBuilt
	}
	return fs.Sub(built, "built/site")
}
