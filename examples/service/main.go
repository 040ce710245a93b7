// Service answers each HTTP request in a fork of one prepared machine, so no request
// sees another's changes, and one that runs away costs only its own limits.
// It passes the request's JSON to the rules' function decide, and returns the result.
//
//	go run ./examples/service examples/pricing/rules.lisp
//	curl -d @examples/pricing/order.json localhost:8080/decide
package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// The top level, and then each request, may use so much.
var config = wasmhost.Config{Limits: wasmhost.Limits{Memory: 16 << 20, Fuel: 10_000_000}}

const (
	patience   = time.Second
	maxRequest = 1 << 20
)

// prepare runs the rules' top level, once.
func prepare(ctx context.Context, engine *wasmhost.Engine, rules lang.Source) (*wasmhost.Machine, error) {
	program, err := lang.Compile(rules)
	if err != nil {
		return nil, err
	}
	m, err := engine.Start(ctx, program, config)
	if err != nil {
		return nil, err
	}
	return m, m.Run(ctx)
}

func decide(ctx context.Context, prepared *wasmhost.Machine, request []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	m, err := prepared.ForkWith(ctx, config)
	if err != nil {
		return nil, err
	}
	defer m.Close(ctx)
	return m.CallJSON(ctx, "decide", request)
}

func handler(prepared *wasmhost.Machine) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		request, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequest))
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		switch answer, err := decide(r.Context(), prepared, request); {
		case errors.Is(err, wasmhost.ErrFuel), errors.Is(err, wasmhost.ErrMemory), errors.Is(err, context.DeadlineExceeded):
			http.Error(w, "the rules took too much: "+err.Error(), http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		default:
			w.Header().Set("Content-Type", "application/json")
			_, _ = w.Write(answer) // if that fails, the client has gone
		}
	}
}

func serve(ctx context.Context, addr, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		return err
	}
	defer engine.Close(ctx)
	prepared, err := prepare(ctx, engine, lang.Source{Name: path, Text: string(text)})
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return err
	}
	http.Handle("POST /decide", handler(prepared))
	log.Printf("listening on http://%s/decide", listener.Addr())
	return http.Serve(listener, nil)
}

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "where to listen")
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: service [-addr HOST:PORT] RULES")
	}
	log.Fatal(serve(context.Background(), *addr, flag.Arg(0)))
}
