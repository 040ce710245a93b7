// Package runtime holds the guest core, as generated from the Go under
// runtime/internal and stack. It serves the compiler, and is no part of the Go
// API that embedders may rely on.
package runtime

import (
	"embed"
	"encoding/json"
	"sync"

	"github.com/telos/telos/internal/abi"
)

//go:embed generated
var generated embed.FS

var (
	// Pascal returns the core that TELOS programs run on.
	Pascal = sync.OnceValue(func() *abi.Core { return load("pascal") })
	// Lisp returns the core that Lisp and IDEA programs run on.
	Lisp = sync.OnceValue(func() *abi.Core { return load("lisp") })
)

func load(name string) *abi.Core {
	core := &abi.Core{}
	if err := json.Unmarshal(read(name+".json"), core); err != nil {
		panic(err)
	}
	core.Wasm = read(name + ".wasm")
	return core
}

func read(name string) []byte {
	content, err := generated.ReadFile("generated/" + name)
	if err != nil {
		panic(err)
	}
	return content
}
