package check

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// The library is what TELOS adds to the thesis for strings, arrays, JSON and
// time. Most of its routines are functions of the core, each declared by a
// directive above its code:
//
//	//telos:builtin Function Trim(s: String): String
//
// Several may have one name, and the first that fits a call is taken. The core's
// function gets the description of a result that is an array, then the
// arguments; a Var parameter is an object and an offset. One that keeps no
// reference to its strings says //telos:borrows.
//
// Those that take values of many types are checked here, under the same directive.

// A coreRoutine is one heading of the library, and the function that does its work.
type coreRoutine struct {
	heading  *syntax.Heading
	function string
	borrows  bool
}

var (
	coreRoutinesOnce sync.Once
	coreRoutines     map[string][]coreRoutine
)

// routinesOf returns the core's routines by their keys.
func routinesOf(core *abi.Core) map[string][]coreRoutine {
	coreRoutinesOnce.Do(func() {
		coreRoutines = map[string][]coreRoutine{}
		for _, name := range slices.Sorted(maps.Keys(core.Funcs)) {
			notes := core.Funcs[name].Notes
			for _, note := range notes {
				if text, ok := strings.CutPrefix(note, "builtin "); ok {
					r := coreRoutine{syntax.ParseHeading(text), strings.TrimPrefix(name, "telos."), slices.Contains(notes, "borrows")}
					coreRoutines[r.heading.Name.Key] = append(coreRoutines[r.heading.Name.Key], r)
				}
			}
		}
	})
	return coreRoutines
}

// libraryName returns what the library declares under a key, or nil. Nothing is
// made for a program that declares all its own names.
func (c *checker) libraryName(key string) object {
	if c.library == nil {
		c.library = map[string]object{}
		for name, o := range c.genericNames() {
			c.library[keyOf(name)] = o
		}
	}
	if result := c.resultNamed(key); result != nil {
		return result
	}
	if i := slices.Index(colours, key); i >= 0 && c.units["crt"] {
		return &constant{types.Integer, int64(i)}
	}
	if list := routinesOf(c.Core)[key]; c.library[key] == nil && list != nil {
		c.library[key] = c.coreStandard(list)
	}
	return c.library[key]
}

func (c *checker) libraryNames(yield func(string) bool) {
	if c.Strict {
		return
	}
	for name := range c.genericNames() {
		if !yield(name) {
			return
		}
	}
	for _, list := range routinesOf(c.Core) {
		if !yield(list[0].heading.Name.Text) {
			return
		}
	}
}

func (c *checker) genericNames() map[string]object {
	flags := types.NewHost("TReplaceFlag", 0, 1, "rfReplaceAll", "rfIgnoreCase")
	names := map[string]object{
		"String": &typeName{types.String},
		"Table":  &container{"Table", types.Table, 2, c.tableOperations()},
		"Heap":   &container{"Heap", types.PriorityQueue, 1, c.heapOperations()},

		"TReplaceFlags": &typeName{&types.Set{Named: types.Named{Name: "TReplaceFlags"}, Base: flags}},
		"rfReplaceAll":  &constant{flags, int64(0)},
		"rfIgnoreCase":  &constant{flags, int64(1)},

		"Between": &standard{least: 2, most: 2, pattern: c.between},
		"AtLeast": &standard{least: 1, most: 1, pattern: c.atLeast},
		"AtMost":  &standard{least: 1, most: 1, pattern: c.atMost},
		"Import":  &standard{least: 2, most: 3, function: c.importRows, procedure: c.discard(c.importRows)},

		"Length":    function(1, 1, c.length),
		"Low":       function(1, 1, c.low),
		"High":      function(1, 1, c.high),
		"SetLength": procedure(2, many, c.setLength),
		"Append":    procedure(1, 2, c.append),
		"Insert":    procedure(3, 3, c.insert),
		"Copy":      function(1, 3, c.copyPart),
		"Concat":    function(1, many, c.concat),
		"IndexOf":   function(2, 2, c.indexOf),
		"Sort":      procedure(1, 1, c.sort),

		"ToString":  function(1, 1, c.toString),
		"Format":    function(2, 2, c.format),
		"ToJSON":    function(1, 1, c.toJSON),
		"ParseJSON": procedure(2, 2, c.parseJSON),
	}
	maps.Copy(names, c.freePascalNames())
	return names
}

// coreStandard makes a standard routine of the core's functions of one name.
func (c *checker) coreStandard(list []coreRoutine) *standard {
	s := &standard{least: many}
	forms := make([]*types.Form, len(list))
	defer c.restore(c.where)
	c.where = where{scope: c.universe, routine: c.main}
	for i, r := range list {
		forms[i] = c.signature(r.heading)
		s.least, s.most = min(s.least, len(forms[i].Params)), max(s.most, len(forms[i].Params))
	}
	call := func(in *invocation) tree.Expr {
		operands := c.overloadOperands(in.args)
		i := bestForm(forms, operands)
		if i < 0 {
			c.fail(in.at, "%s does not take %s", in.name, plural(len(operands), "argument"))
		}
		return c.coreCall(in, list[i], forms[i], operands)
	}
	if forms[0].Result != nil {
		s.function = call
	} else {
		s.procedure = func(in *invocation) tree.Stmt { return do(call(in)) }
	}
	return s
}

func (c *checker) coreCall(in *invocation, r coreRoutine, form *types.Form, operands []operand) tree.Expr {
	call := library(in.at, form.Result, r.function)
	if types.DynamicOf(form.Result, types.List) != nil {
		call.Args = append(call.Args, typeOf(form.Result))
	}
	for i, p := range form.Params {
		if operands[i].Expr == nil {
			operands[i] = c.operandFor(in.args[i], p.Type)
		}
		x := c.argument(in, p, operands[i])
		switch {
		case types.IsFile(p.Type):
		case p.Mode == types.Var:
			x = changed(x)
		case r.borrows && types.IsDynamic(p.Type):
			x = lent(x)
		}
		call.Args = append(call.Args, x)
	}
	return call
}
