package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

type exchange struct {
	request string
	status  int
	answer  string
}

func converse(t *testing.T, rules lang.Source, exchanges ...exchange) {
	t.Helper()
	engine, err := wasmhost.NewEngine(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close(t.Context())
	prepared, err := prepare(t.Context(), engine, rules)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range exchanges {
		w := httptest.NewRecorder()
		handler(prepared)(w, httptest.NewRequest(http.MethodPost, "/decide", strings.NewReader(e.request)))
		if w.Code != e.status || !strings.Contains(w.Body.String(), e.answer) {
			t.Errorf("%s: %.40s gets %d, %s", rules.Name, e.request, w.Code, w.Body)
		}
	}
}

func pricing(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("../pricing/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestThePricingRuleIsServedInBothLanguages(t *testing.T) {
	order := pricing(t, "order.json")
	for _, name := range []string{"rules.lisp", "rules.tel"} {
		converse(t, lang.Source{Name: name, Text: pricing(t, name)},
			exchange{order, http.StatusOK, `{"eligible":true,"reasons":[],"totalCents":`},
			exchange{order[:len(order)/2], http.StatusUnprocessableEntity, "line "})
	}
}

func TestRequestsDoNotSeeEachOther(t *testing.T) {
	const rules = `
		(setq seen nil)
		(de decide (x)
		  (push seen x)
		  (while (equal x "spin") do nil)
		  (while (equal x "hoard") do (push seen (array 1000)))
		  seen)`
	converse(t, lang.Source{Name: "rules.lisp", Text: rules},
		exchange{`1`, http.StatusOK, `[1]`},
		exchange{`"spin"`, http.StatusServiceUnavailable, "took too much"},
		exchange{`"hoard"`, http.StatusServiceUnavailable, "took too much"},
		exchange{`2`, http.StatusOK, `[2]`})
}
