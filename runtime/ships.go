package runtime

import "bytes"

// Ships reports whether a wasm module is one of those embedded here: a core, or part of the Lisp image.
func Ships(wasm []byte) bool {
	return bytes.Equal(wasm, telosWasm) || bytes.Equal(wasm, lispWasm) || bytes.Equal(wasm, mixedWasm) ||
		len(wasm) > 0 && bytes.Contains(lispImage, wasm)
}
