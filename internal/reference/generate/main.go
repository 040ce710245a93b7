// Generate rewrites the references of the libraries. It runs at the module's root.
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/telos/telos/internal/reference/extract"
)

func main() {
	if err := generate(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func generate() error {
	files, err := extract.Files(os.DirFS("."))
	if err != nil {
		return err
	}
	for path, text := range files {
		if err := os.WriteFile(filepath.FromSlash(path), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
