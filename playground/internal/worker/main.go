//go:build js

// Command worker is the compiler and the host, built for the browser. It gives
// its worker one function, telos(request JSON, bytes), which returns a reply's
// JSON and bytes.
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"github.com/telos/telos/playground/internal/session"
	"github.com/telos/telos/wasmhost"
)

func main() {
	// With one thread, collection is all pause: a ballast spares small runs from it.
	ballast = make([]byte, 24<<20)
	engine, err := wasmhost.NewEngine(context.Background())
	if err != nil {
		panic(err)
	}
	s := session.New(engine)
	s.WarmUp()
	js.Global().Set("telos", js.FuncOf(func(_ js.Value, args []js.Value) any {
		data := make([]byte, args[1].Length())
		js.CopyBytesToGo(data, args[1])
		reply, snapshot := handle(s, args[0].String(), data)
		array := js.Global().Get("Uint8Array").New(len(snapshot))
		js.CopyBytesToJS(array, snapshot)
		text, _ := json.Marshal(reply) // it holds only text and integers
		return []any{string(text), array}
	}))
	select {}
}

var ballast []byte

func handle(s *session.Session, request string, data []byte) (session.Reply, []byte) {
	var q session.Request
	if err := json.Unmarshal([]byte(request), &q); err != nil {
		return session.Reply{Refusal: err.Error()}, nil
	}
	return s.Handle(q, data)
}
