package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/telos/telos/tests/bench/hosts"
)

// A rule is one service's script, written for each host, and a request for it.
type rule struct {
	name    string
	folders []string // in which its files are sought
	request string
}

var rules = []rule{
	{"pricing", []string{"rules/pricing", "../../examples/pricing"}, "order.json"},
	{"access", []string{"rules/access"}, "request.json"},
	{"risk", []string{"rules/risk"}, "request.json"},
}

// calls has the functions that cross the boundary and do little else.
var calls = rule{name: "calls", folders: []string{"rules/calls"}}

// file returns the text of one of the rule's files, or "" if it has none of that name.
func (r rule) file(name string) string {
	for _, folder := range r.folders {
		if text, err := os.ReadFile(filepath.Join(folder, name)); err == nil {
			return string(text)
		}
	}
	return ""
}

func (r rule) source(h hosts.Host) string { return r.file("rules" + h.Extension) }

var tenants int

// newTenant makes a source that no cache has seen. Every rule blocks example.net, and no request is from there.
func newTenant(source string) string {
	tenants++
	return strings.Replace(source, "example.net", fmt.Sprint(strings.Repeat("w", tenants%50), tenants, ".example.net"), 1)
}

// tenantRequests is how many a new tenant serves.
const tenantRequests = 5

func loadTenant(h hosts.Host, source string, request []byte) (hosts.Script, error) {
	script, err := h.Load(newTenant(source))
	for i := 0; i < tenantRequests && err == nil; i++ {
		_, err = script.Serve(request)
	}
	return script, err
}

// agree checks that each host gives the same answer, kept and fresh.
func (r rule) agree(entered []hosts.Host) error {
	request := []byte(r.file(r.request))
	var first any
	for _, h := range entered {
		script, err := h.Load(r.source(h))
		if err != nil {
			return fmt.Errorf("%s in %s: %w", r.name, h.Name, err)
		}
		defer script.Close()
		for _, serve := range []func([]byte) ([]byte, error){script.ServeFresh, script.Serve, script.Serve} {
			var answer any
			text, err := serve(request)
			if err == nil {
				err = json.Unmarshal(text, &answer)
			}
			if first == nil {
				first = answer
			}
			if err != nil {
				return fmt.Errorf("%s in %s: %w", r.name, h.Name, err)
			} else if !reflect.DeepEqual(answer, first) {
				return fmt.Errorf("%s: %s answers %s, and %s %v", r.name, h.Name, text, entered[0].Name, first)
			}
		}
	}
	return nil
}
