package runtime

import (
	_ "embed" // for the generated files
	"sync"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
)

var (
	//go:embed generated/mixed.wasm
	mixedWasm []byte
	//go:embed generated/mixed.manifest
	mixedManifest []byte
	//go:embed generated/mixed.image
	mixedImage []byte
)

var (
	// Mixed returns the core that programs in both Lisp and TELOS run on.
	Mixed = sync.OnceValue(func() *abi.Core { return load(mixedManifest, mixedWasm) })
	// MixedImage is LispImage for that core.
	MixedImage = sync.OnceValues(func() (*image.Image, error) { return loadImage(mixedImage, mixedWasm) })
)

// MixedWasm returns that core's module alone.
func MixedWasm() []byte { return mixedWasm }
