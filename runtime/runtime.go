// Package runtime holds the guest core, as generated from the Go under
// runtime/internal and stack. It serves the compiler, and is no part of the Go
// API that embedders may rely on.
package runtime

import (
	_ "embed" // for the generated files
	"sync"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
)

var (
	//go:embed generated/telos.wasm
	telosWasm []byte
	//go:embed generated/telos.manifest
	telosManifest []byte
	//go:embed generated/lisp.wasm
	lispWasm []byte
	//go:embed generated/lisp.manifest
	lispManifest []byte
	//go:embed generated/lisp.image
	lispImage []byte
)

var (
	// Telos returns the core that TELOS programs run on.
	Telos = sync.OnceValue(func() *abi.Core { return load(telosManifest, telosWasm) })
	// Lisp returns the core that Lisp and IDEA programs run on.
	Lisp = sync.OnceValue(func() *abi.Core { return load(lispManifest, lispWasm) })
	// LispImage returns that core with the library loaded and compiled. The stored
	// image has a stand-in for its first module.
	LispImage = sync.OnceValues(func() (*image.Image, error) { return loadImage(lispImage, lispWasm) })
)

func loadImage(snapshot, core []byte) (*image.Image, error) {
	m, err := image.DecodeSnapshot(snapshot)
	if err == nil {
		m.Modules[0] = core
	}
	return m, err
}

// LispWasm returns the Lisp core's module alone.
func LispWasm() []byte { return lispWasm }

func load(manifest, wasm []byte) *abi.Core {
	core, err := image.DecodeManifest(manifest)
	if err != nil {
		panic(err)
	}
	core.Wasm = wasm
	return core
}
