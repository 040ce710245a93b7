// Package runtime holds the guest core, as generated from the Go under
// runtime/internal and stack. It serves the compiler, and is no part of the Go
// API that embedders may rely on.
package runtime

import (
	"embed"
	"encoding/json"
	"sync"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
)

//go:embed generated
var generated embed.FS

var (
	// Pascal returns the core that TELOS programs run on.
	Pascal = sync.OnceValue(func() *abi.Core { return load("pascal", read("pascal.wasm")) })
	// Lisp returns the core that Lisp and IDEA programs run on.
	Lisp = sync.OnceValue(func() *abi.Core { return load("lisp", LispWasm()) })
	// LispWasm returns that core's module alone.
	LispWasm = sync.OnceValue(func() []byte { return read("lisp.wasm") })
	// LispImage returns that core with the library loaded and compiled. The stored
	// image has a stand-in for its first module.
	LispImage = sync.OnceValues(func() (*image.Image, error) {
		m, err := image.DecodeSnapshot(read("lisp.image"))
		if err == nil {
			m.Modules[0] = LispWasm()
		}
		return m, err
	})
)

func load(name string, wasm []byte) *abi.Core {
	core := &abi.Core{}
	if err := json.Unmarshal(read(name+".json"), core); err != nil {
		panic(err)
	}
	core.Wasm = wasm
	return core
}

func read(name string) []byte {
	content, err := generated.ReadFile("generated/" + name)
	if err != nil {
		panic(err)
	}
	return content
}
