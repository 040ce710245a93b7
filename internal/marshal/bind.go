package marshal

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/funcs"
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
	list      []Func         // in order of lower-case name
	byName    map[string]int // by each name in lower case, and as Lisp spells it
	externals []*Func        // for each of the program's
	names     []byte         // the answer to boundary.OpFuncs
}

// A Func is the heading of one of the functions.
type Func struct {
	Name       string
	upper      string // as Lisp spells it
	index      int
	concurrent bool
	*plan
	// In a typed program that declares it, these are the declaration, the program's types, and that of any result.
	declared   *image.Signature
	types      Types
	resultType *image.Type
	// inPlace is the number of its arguments if it may be called in place, or else -1.
	inPlace int
	// takesInt says which of those take any integer just as it is.
	takesInt [maxAdapted]bool
}

// paramType returns the declared type of argument i, or nil.
func (f *Func) paramType(i int) *image.Type {
	if f.declared == nil {
		return nil
	}
	return &f.types[f.declared.Params[i].Type]
}

// givesNothing reports whether the program gets no result from f, whatever it returns in Go.
func (f *Func) givesNothing() bool {
	return f.result == nil || f.declared != nil && f.resultType == nil
}

func (f *Func) prepareInPlace() {
	if f.inPlace = -1; f.adapter == nil || f.takesContext || f.concurrent {
		return
	}
	f.inPlace = len(f.params)
	for i := range f.params {
		t := f.paramType(i)
		f.takesInt[i] = (t == nil || t.Shape == image.Integer) && f.params[i].Size() == 8 && reflect.Zero(f.params[i]).CanInt()
	}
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
		fn, concurrent := funcs.Unwrap(given[name])
		p, err := planFor(name, fn)
		if err != nil {
			return Funcs{}, err
		}
		key := strings.ToLower(name)
		if _, twice := h.byName[key]; twice {
			return Funcs{}, fmt.Errorf("two Go functions are named %s, but for letter case", key)
		}
		upper := strings.ToUpper(name)
		if h.byName[key] = i; strings.ToLower(upper) == key {
			h.byName[upper] = i
		}
		h.list, h.names = append(h.list, Func{Name: name, upper: upper, index: i, plan: p, concurrent: concurrent}), wire.AppendText(h.names, wire.String, name)
	}
	if err := h.declare(program); err != nil {
		return Funcs{}, err
	}
	for i := range h.list {
		h.list[i].prepareInPlace()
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
		f := &h.list[at]
		f.declared, f.types, f.resultType = s, program.Types, Types(program.Types).At(s.Result)
		h.externals = append(h.externals, f)
	}
	return nil
}

// pick returns the function for each heading, unless one is missing or has another type.
func (h *headings) pick(given ffi.Funcs) ([]any, bool) {
	functions := make([]any, len(h.list))
	for i := range h.list {
		fn, concurrent := funcs.Unwrap(given[h.list[i].Name])
		functions[i] = fn
		if reflect.TypeOf(fn) != h.list[i].of || !isFunction(fn) || concurrent != h.list[i].concurrent {
			return nil, false
		}
	}
	return functions, true
}

// Names returns a message that lists the names of the functions.
func (h *headings) Names() []byte { return h.names }

// List returns those names.
func (h *headings) List() []string {
	names := make([]string, len(h.list))
	for i := range h.list {
		names[i] = h.list[i].Name
	}
	return names
}

// External returns the function for an index into a typed program's externals, or nil.
func (h *headings) External(i int) *Func {
	if uint(i) >= uint(len(h.externals)) {
		return nil
	}
	return h.externals[i]
}

// Up to this many names are quicker to compare than one is to hash.
const fewNames = 8

// Named returns the function that has a name, in any letter case, or nil.
func (h *headings) Named(name []byte) *Func {
	if len(h.list) <= fewNames {
		for i := range h.list {
			if h.list[i].upper == string(name) {
				return &h.list[i]
			}
		}
	}
	at, ok := h.byName[string(name)]
	if !ok {
		if at, ok = h.byName[strings.ToLower(string(name))]; !ok {
			return nil
		}
	}
	return &h.list[at]
}
