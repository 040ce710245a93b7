package check

import (
	"math"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A standard is a predeclared routine. It has the checkers for the uses that
// it allows.
type standard struct {
	least, most int // arguments
	procedure   func(*invocation) tree.Stmt
	function    func(*invocation) tree.Expr
	pattern     func(*invocation, types.Type) tree.Expr
	coroutine   func(*invocation) tree.Expr
}

func (s *standard) kind() string { return "a standard " + s.routineKind().String() }

const many = math.MaxInt

func procedure(least, most int, check func(*invocation) tree.Stmt) *standard {
	return &standard{least: least, most: most, procedure: check}
}

func function(least, most int, check func(*invocation) tree.Expr) *standard {
	return &standard{least: least, most: most, function: check}
}

func madeName(text string) *syntax.Name {
	return syntax.NameAt(source.Pos{}, text, strings.ToLower(text))
}

// predeclare fills the outermost scope, any of whose names a program may take for its own.
func (c *checker) predeclare() {
	c.scope = newScope(nil)
	c.program.Input, c.program.Output = c.newGlobal("input", types.Text), c.newGlobal("output", types.Text)
	for _, table := range []map[string]object{c.pascalNames(), c.telosNames(), c.databaseNames()} {
		for name, o := range table {
			c.declare(madeName(name), o)
		}
	}
	c.predeclareEvents()
	if c.universe = c.scope; !c.Strict {
		c.scope.opened = c.libraryName
	}
}

func (c *checker) newGlobal(name string, t types.Type) *tree.Var {
	v := &tree.Var{Name: name, Type: t}
	c.program.Globals = append(c.program.Globals, v)
	return v
}

func (c *checker) pascalNames() map[string]object {
	return map[string]object{
		"Integer": &typeName{types.Integer},
		"Int64":   &typeName{types.Int64},
		"Real":    &typeName{types.Real},
		"Boolean": &typeName{types.Boolean},
		"Char":    &typeName{types.Char},
		"Text":    &typeName{types.Text},
		"false":   &constant{types.Boolean, int64(0)},
		"true":    &constant{types.Boolean, int64(1)},
		"Maxint":  &constant{types.Integer, types.Integer.High},
		"input":   &variable{Var: c.program.Input},
		"output":  &variable{Var: c.program.Output},

		"abs":    function(1, 1, c.arithmetic(tree.Abs)),
		"sqr":    function(1, 1, c.arithmetic(tree.Sqr)),
		"sin":    function(1, 1, c.transcendental(tree.Sin)),
		"cos":    function(1, 1, c.transcendental(tree.Cos)),
		"exp":    function(1, 1, c.transcendental(tree.Exp)),
		"ln":     function(1, 1, c.transcendental(tree.Ln)),
		"sqrt":   function(1, 1, c.transcendental(tree.Sqrt)),
		"arctan": function(1, 1, c.transcendental(tree.Arctan)),
		"trunc":  function(1, 1, c.transfer(tree.Trunc)),
		"round":  function(1, 1, c.transfer(tree.Round)),
		"succ":   function(1, 1, c.neighbour(tree.Succ)),
		"pred":   function(1, 1, c.neighbour(tree.Pred)),
		"ord":    function(1, 1, c.ord),
		"chr":    function(1, 1, c.chr),
		"odd":    function(1, 1, c.odd),
		"Random": function(0, 1, c.random),
		"halt":   procedure(0, 1, c.halt),
		"pack":   procedure(3, 3, c.pack),
		"unpack": procedure(3, 3, c.unpack),

		"new":     procedure(1, many, c.newObject),
		"dispose": procedure(1, many, c.dispose),

		"reset":   procedure(1, 3, c.open(tree.Reset)),
		"rewrite": procedure(1, 3, c.open(tree.Rewrite)),
		"get":     procedure(1, 1, c.fileProcedure(tree.Get)),
		"put":     procedure(1, 1, c.fileProcedure(tree.Put)),
		"page":    procedure(0, 1, c.page),
		"eof":     function(0, 1, c.eof),
		"eoln":    function(0, 1, c.eoln),
		"read":    procedure(0, many, c.read(false)),
		"readln":  procedure(0, many, c.read(true)),
		"write":   procedure(0, many, c.write(false)),
		"writeln": procedure(0, many, c.write(true)),
	}
}

func (c *checker) telosNames() map[string]object {
	return map[string]object{
		"HiBound":          function(1, 2, c.bound(true)),
		"LoBound":          function(1, 2, c.bound(false)),
		"CopyStructure":    function(1, 2, c.copyStructure),
		"DisposeStructure": procedure(1, 1, c.disposeStructure),
		"SameType":         function(2, 2, c.sameType),
		"VarHash":          function(1, 1, c.varHash),
		"Ref":              function(1, 1, c.ref),
		"Bind":             procedure(2, 2, c.bind),
		"Execute":          procedure(1, 1, c.execute),
		"Eval":             function(1, 1, c.eval),
		"Resume":           procedure(0, 0, c.resume),
		"Yield":            procedure(1, 1, c.yield),
		"Enable":           procedure(1, 1, c.enable),
		"Disable":          procedure(0, 1, c.disable),
		"ErrorMessage":     errorMessage{},
		"Terminate":        procedure(1, 1, c.terminate),
	}
}

func (c *checker) databaseNames() map[string]object {
	matchAny := &standard{pattern: c.matchAny}
	return map[string]object{
		"Any":         matchAny,
		"MatchAny":    matchAny,
		"MatchValue":  &standard{least: 1, most: 1, pattern: c.matchValue},
		"MatchObject": &standard{most: many, pattern: c.matchObject},
		"Match":       function(2, 2, c.match),
		"Index":       procedure(1, many, c.indexBy),

		"Store":      &standard{least: 1, most: 1, function: c.store, procedure: c.discard(c.store)},
		"Change":     procedure(2, 2, c.change),
		"Replace":    procedure(2, 2, c.replace),
		"Delete":     procedure(1, 3, c.delete),
		"Fetch":      function(1, 2, c.fetch),
		"Commit":     procedure(0, 0, c.commit),
		"Defined":    function(1, 2, c.defined),
		"Find":       function(1, 1, c.findOne),
		"FindEach":   &standard{least: 2, most: 2, coroutine: c.findEach},
		"PatternGet": &standard{least: 3, most: 3, coroutine: c.patternGet},

		"ContextRef":     &typeName{types.ContextRef},
		"CurrentContext": shorthand(currentContext),
		"CreateContext":  function(1, 1, c.createContext),
		"Release":        procedure(1, 1, c.contextProcedure(tree.Release)),
		"Finalize":       procedure(2, 2, c.contextProcedure(tree.Finalize)),
		"Subcontexts":    &standard{least: 2, most: 2, coroutine: c.subcontexts},
		"FindContext":    &standard{least: 2, most: 2, coroutine: c.findContext},
	}
}

func (s *standard) routineKind() types.RoutineKind {
	switch {
	case s.function != nil:
		return types.Function
	case s.pattern != nil:
		return types.MatchRoutine
	case s.coroutine != nil:
		return types.Coroutine
	}
	return types.Procedure
}
