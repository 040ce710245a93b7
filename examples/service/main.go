// Service answers each request in a fork of one prepared machine, so no request
// sees another's changes, and one that runs away costs only its own limits.
//
//	go run ./examples/service
//	curl -d '{"tier": "gold", "items": [{"sku": "tea", "count": 3}]}' localhost:8080/quote
package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"net/http"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

//go:embed rules.tel
var rules string

type order struct {
	Tier  string `json:"tier"`
	Items []item `json:"items"`
}

type item struct {
	SKU   string `json:"sku"`
	Count int    `json:"count"`
}

type quote struct {
	Cents    int64 `json:"cents"`
	Discount int64 `json:"discount"`
}

var catalogue = map[string]int64{"tea": 250, "pot": 1800, "cup": 600}

func price(sku string) (int64, error) {
	cents, ok := catalogue[sku]
	if !ok {
		return 0, fmt.Errorf("we do not sell %q", sku)
	}
	return cents, nil
}

// prepare runs the rules' top level once. Forks inherit the limits.
func prepare(ctx context.Context, engine *wasmhost.Engine) (*wasmhost.Machine, error) {
	program, err := lang.Compile(lang.Source{Name: "rules.tel", Text: rules})
	if err != nil {
		return nil, err
	}
	m, err := engine.Start(ctx, program, wasmhost.Config{
		Funcs:  ffi.Funcs{"price": price},
		Limits: wasmhost.Limits{Memory: 16 << 20, Fuel: 10_000_000},
	})
	if err != nil {
		return nil, err
	}
	return m, m.Run(ctx)
}

func apply(ctx context.Context, prepared *wasmhost.Machine, o order) (q quote, err error) {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	m, err := prepared.Fork(ctx)
	if err != nil {
		return q, err
	}
	defer m.Close(ctx)
	for _, it := range o.Items {
		if _, err := m.Call(ctx, "add", it); err != nil {
			return q, err
		}
	}
	v, err := m.Call(ctx, "total", o.Tier)
	if err != nil {
		return q, err
	}
	err = ffi.Decode(v, &q)
	return q, err
}

func handler(prepared *wasmhost.Machine) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var o order
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<20)).Decode(&o); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		switch q, err := apply(r.Context(), prepared, o); {
		case errors.Is(err, wasmhost.ErrFuel), errors.Is(err, wasmhost.ErrMemory), errors.Is(err, context.DeadlineExceeded):
			http.Error(w, "the rules took too much: "+err.Error(), http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		default:
			w.Header().Set("Content-Type", "application/json")
			_ = json.NewEncoder(w).Encode(q)
		}
	}
}

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "where to listen")
	flag.Parse()
	ctx := context.Background()
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		log.Fatal(err)
	}
	prepared, err := prepare(ctx, engine)
	if err != nil {
		log.Fatal(err)
	}
	http.Handle("POST /quote", handler(prepared))
	log.Printf("listening on %s", *addr)
	log.Fatal(http.ListenAndServe(*addr, nil))
}
