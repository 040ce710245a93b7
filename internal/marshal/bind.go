package marshal

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// Funcs are an embedder's functions, checked against one program. They never
// change, so a fork shares them, or at least their headings.
type Funcs struct {
	*headings
	functions []any // one for each heading
}

// headings are all that is known of a set of functions from their names and types.
type headings struct {
	list      []heading      // in order of lower-case name
	byName    map[string]int // by each name as it was given, and in upper and lower case
	externals []int          // for each of the program's
	names     []byte         // the answer to boundary.OpFuncs
}

type heading struct {
	name string
	*plan
	declared *image.Signature // or nil in a program that has no types
}

// Bind checks the given functions against a program. It is quick if they have the
// names and types of like, which were bound to the same program or are the zero Funcs.
func Bind(program *image.Image, given ffi.Funcs, like Funcs) (Funcs, error) {
	if like.headings != nil && len(given) == len(like.list) {
		if functions, ok := like.pick(given); ok {
			return Funcs{like.headings, functions}, nil
		}
	}
	h := &headings{byName: make(map[string]int, len(given)), names: wire.AppendList(nil, len(given))}
	names := slices.SortedFunc(maps.Keys(given), func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	for i, name := range names {
		p, err := planFor(name, given[name])
		if err != nil {
			return Funcs{}, err
		}
		key := strings.ToLower(name)
		if _, twice := h.byName[key]; twice {
			return Funcs{}, fmt.Errorf("two Go functions are named %s, but for letter case", key)
		}
		h.byName[key], h.byName[name] = i, i
		if upper := strings.ToUpper(name); strings.ToLower(upper) == key {
			h.byName[upper] = i
		}
		h.list, h.names = append(h.list, heading{name: name, plan: p}), wire.AppendText(h.names, wire.String, name)
	}
	if err := h.declare(program); err != nil {
		return Funcs{}, err
	}
	functions, _ := h.pick(given)
	return Funcs{h, functions}, nil
}

func (h *headings) declare(program *image.Image) error {
	for i := range program.Externals {
		s := &program.Externals[i]
		at, ok := h.byName[strings.ToLower(s.Name)]
		if !ok {
			return fmt.Errorf("the program declares %s external, but no Go function has that name", s.Name)
		}
		if err := h.list[at].fits(program.Types, s); err != nil {
			return fmt.Errorf("external %s: %w", s.Name, err)
		}
		h.list[at].declared, h.externals = s, append(h.externals, at)
	}
	return nil
}

// pick returns the function for each heading, unless one is missing or has another type.
func (h *headings) pick(given ffi.Funcs) ([]any, bool) {
	functions := make([]any, len(h.list))
	for i := range h.list {
		functions[i] = given[h.list[i].name]
		if reflect.TypeOf(functions[i]) != h.list[i].of || !isFunction(functions[i]) {
			return nil, false
		}
	}
	return functions, true
}

// Names returns a message that lists the names of the functions.
func (h *headings) Names() []byte { return h.names }

// Has reports whether a function has that name, in any letter case.
func (h *headings) Has(name []byte) bool {
	_, ok := h.find(name)
	return ok
}

func (h *headings) find(name []byte) (int, bool) {
	if at, ok := h.byName[string(name)]; ok {
		return at, true
	}
	at, ok := h.byName[strings.ToLower(string(name))]
	return at, ok
}
