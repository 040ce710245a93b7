package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

func TestRequestsDoNotSeeEachOther(t *testing.T) {
	engine, err := wasmhost.NewEngine(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close(t.Context())
	prepared, err := prepare(t.Context(), engine)
	if err != nil {
		t.Fatal(err)
	}
	const tea = `{"tier": "gold", "items": [{"sku": "tea", "count": 3}]}`
	for _, c := range []struct{ order, answer string }{
		{tea, `{"cents":450,"discount":300}`},
		{strings.Replace(tea, "tea", "gin", 1), `we do not sell "gin"`},
		{strings.Replace(tea, "3", "0", 1), "field count: 0 does not fit"},
		{tea, `{"cents":450,"discount":300}`},
	} {
		w := httptest.NewRecorder()
		handler(prepared)(w, httptest.NewRequest(http.MethodPost, "/quote", strings.NewReader(c.order)))
		if !strings.Contains(w.Body.String(), c.answer) {
			t.Errorf("%s gets %s", c.order, w.Body)
		}
	}
}
