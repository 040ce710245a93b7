// Generate rebuilds the cores in runtime/generated. It runs at the module's root.
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang/internal/coregen"
)

func main() {
	loader := coregen.NewLoader(".")
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"telos", "lisp", "mixed"}
	}
	for _, name := range names {
		if err := generate(loader, name); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

func generate(loader *coregen.Loader, name string) error {
	core, err := loader.Generate("runtime/internal/cores/" + name + "core")
	if err != nil {
		return err
	}
	path := filepath.Join("runtime", "generated", name)
	if err := os.WriteFile(path+".wasm", core.Wasm, 0o644); err != nil {
		return err
	}
	return os.WriteFile(path+".manifest", image.EncodeManifest(core), 0o644)
}
