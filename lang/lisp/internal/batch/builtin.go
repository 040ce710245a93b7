package batch

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
)

// A Builtin is a function of the core that Lisp can call. Its parameters are all
// values, and its result is a value or a truth value. Directives describe it:
//
//	builtin NAME…   its names. NAME/n serves for calls of NAME with n arguments,
//	                and INTERLISP:NAME for NAME in that dialect
//	nospread        its one parameter is the list of the arguments
//	nlambda         they are not evaluated
//	fold N          it is applied from left to right, from N if there are fewer than two
//	chain           it must hold of each adjacent pair
//	calls           it may run Lisp code, or look at frames, other than by raising an error
type Builtin struct {
	Flags
	Names    []string
	Func     string // in the core
	Arity    int
	Identity int
}

// Builtins lists a core's built-ins, in the order that numbers them.
func Builtins(core *abi.Core) ([]*Builtin, error) {
	var list []*Builtin
	owners := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(core.Funcs)) {
		if strings.HasPrefix(name, "telos.") { // the mixed core also has TELOS's built-ins
			continue
		}
		f := core.Funcs[name]
		b := &Builtin{Flags: lispcode.Library | lispcode.Quiet, Func: name, Arity: len(f.Params)}
		for _, note := range f.Notes {
			if err := b.read(strings.Fields(note)); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
		if b.Names == nil {
			continue
		}
		if len(f.Results) != 1 || slices.ContainsFunc(f.Params, func(t abi.Type) bool { return t != abi.Value }) {
			return nil, fmt.Errorf("%s: a built-in takes values and has one result", name)
		}
		for _, alias := range b.Names {
			if owners[alias] != "" {
				return nil, fmt.Errorf("%s and %s are both the built-in %s", owners[alias], name, alias)
			}
			owners[alias] = name
		}
		list = append(list, b)
	}
	return list, nil
}

func (b *Builtin) read(words []string) (err error) {
	switch words[0] {
	case "builtin":
		b.Names = append(b.Names, words[1:]...)
	case "nospread":
		b.Flags |= lispcode.Nospread
	case "nlambda":
		b.Flags |= lispcode.Nlambda
	case "chain":
		b.Flags |= lispcode.Chains
	case "calls":
		b.Flags &^= lispcode.Quiet
	case "fold":
		b.Flags |= lispcode.Folds
		b.Identity, err = strconv.Atoi(strings.Join(words[1:], ""))
	}
	return err
}
