package check

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Free Pascal's spellings are conveniences, open to any program that is not
// strict. Its dialect also changes what some of Pascal means, and that is done
// only where FreePascal is set.

type freeFacts struct {
	dialects         map[*source.File]*syntax.Dialect
	units            map[string]bool
	defaults         map[*types.Param]tree.Expr
	references       map[*types.Form]*types.Pointer
	fileDeclarations map[*types.File]syntax.Node
	shorts           map[int64]*types.Array
	hidden           map[string]*tree.Var // the library's variables that the program uses
}

func newFreeFacts() freeFacts {
	return freeFacts{
		units: map[string]bool{}, defaults: map[*types.Param]tree.Expr{}, references: map[*types.Form]*types.Pointer{},
		fileDeclarations: map[*types.File]syntax.Node{}, hidden: map[string]*tree.Var{}, shorts: map[int64]*types.Array{},
	}
}

// knownUnits are those whose usual routines the library has. Their names are there with or without uses.
var knownUnits = strings.Fields("system sysutils math strutils crt")

// harmlessUnits are often named but not used. A name that a program does want from one is not declared.
var harmlessUnits = strings.Fields("classes cthreads cmem dateutils dos types")

func (c *checker) takeDialects(files []*source.File, dialects map[*source.File]*syntax.Dialect) {
	c.dialects = dialects
	for _, f := range files {
		c.FreePascal = c.FreePascal || dialects[f].Free
		for _, unit := range dialects[f].Units {
			c.units[unit.Key] = true
			if !slices.Contains(knownUnits, unit.Key) && !slices.Contains(harmlessUnits, unit.Key) && len(c.faults) < maxErrors {
				c.report(unit.Pos(), "Telos does not have the unit %s: it has SysUtils, Math, StrUtils and Crt", unit.Text)
			}
		}
	}
	c.program.FreePascal = c.FreePascal
}

// hasMode reports whether the file of the current routine has a {$mode} that is one of these.
func (c *checker) hasMode(modes ...string) bool {
	d := c.dialects[c.routine.Pos.File]
	return d != nil && d.Free && slices.Contains(modes, d.Mode)
}

// lackedBy says what Telos does not have, if a name belongs to that in other Pascals; or gives "".
func lackedBy(key string) string {
	for _, feature := range [][2]string{
		{"classes and objects", "tobject tlist tstringlist tstrings tstream tfilestream freeandnil self inherited"},
		{"pointer arithmetic or raw memory", "getmem freemem reallocmem addr pchar pbyte pword plongint pinteger ptruint ptrint strlen blockread blockwrite"},
		{"variants of any type", "variant"},
	} {
		if slices.Contains(strings.Fields(feature[1]), key) {
			return feature[0]
		}
	}
	return ""
}

func sized(name string, host *types.Ordinal, low, high int64) *types.Ordinal {
	t := host.Subrange(low, high)
	t.Name = name
	return t
}

// Free Pascal's integer types. QWord has only the values that Int64 has too.
var (
	byteType = sized("Byte", types.Integer, 0, math.MaxUint8)
	wordType = sized("Word", types.Integer, 0, math.MaxUint16)
	shortInt = sized("ShortInt", types.Integer, math.MinInt8, math.MaxInt8)
	smallInt = sized("SmallInt", types.Integer, math.MinInt16, math.MaxInt16)
	longWord = sized("LongWord", types.Int64, 0, math.MaxUint32)
	qword    = sized("QWord", types.Int64, 0, math.MaxInt64)
)

var freeTypes = map[types.Type]string{
	byteType: "Byte UInt8", wordType: "Word UInt16", shortInt: "ShortInt Int8", smallInt: "SmallInt Int16",
	longWord: "LongWord Cardinal DWord UInt32", qword: "QWord UInt64 NativeUInt SizeUInt",
	types.Integer: "LongInt Int32", types.Int64: "NativeInt SizeInt", types.Real: "Single Double Extended Float TDateTime",
	types.Char: "AnsiChar", types.String: "AnsiString UTF8String", types.Text: "TextFile",
}

// colours are Crt's, in the order of their numbers.
var colours = strings.Fields(`black blue green cyan red magenta brown lightgray
darkgray lightblue lightgreen lightcyan lightred lightmagenta yellow white`)

func (c *checker) freePascalNames() map[string]object {
	names := map[string]object{
		"Pointer":      &typeName{&types.Pointer{Named: types.Named{Name: "Pointer"}}},
		"ShortString":  &typeName{c.shortString(math.MaxUint8)},
		"TStringArray": &typeName{c.listOf(types.String)},
		"Pi":           &constant{types.Real, math.Pi},
		"MaxLongInt":   &constant{types.Integer, types.Integer.High},
		"LineEnding":   &constant{types.Char, int64('\n')},
		"sLineBreak":   &constant{types.Char, int64('\n')},
		"RandSeed":     shorthand(func(at source.Pos) operand { return operand{Expr: use(at, c.libraryVariable("RandSeed", longWord))} }),
		"StdErr":       shorthand(c.standardError),
		"ErrOutput":    shorthand(c.standardError),

		"Inc":         procedure(1, 2, c.step(syntax.Plus)),
		"Dec":         procedure(1, 2, c.step(syntax.Minus)),
		"Include":     procedure(2, 2, c.changeMember(syntax.Plus)),
		"Exclude":     procedure(2, 2, c.changeMember(syntax.Minus)),
		"Exit":        procedure(0, 1, c.exit),
		"Break":       procedure(0, 1, c.breakLoop),
		"Continue":    procedure(0, 0, c.continueLoop),
		"Check":       procedure(1, 1, c.checkThat),
		"Assert":      procedure(1, 2, c.assert),
		"Assigned":    function(1, 1, c.isAssigned),
		"Randomize":   procedure(0, 0, c.randomize),
		"RandomRange": function(2, 2, c.randomRange),
		"Str":         procedure(2, 2, c.str),
		"Val":         procedure(2, 3, c.val),
		"SizeOf":      function(1, 1, c.sizeOf),
		"FillChar":    procedure(3, 3, c.fillChar),
		"FillByte":    procedure(3, 3, c.fillChar),
		"Move":        procedure(3, 3, c.move),
	}
	for t, list := range freeTypes {
		for name := range strings.FieldsSeq(list) {
			names[name] = &typeName{t}
		}
	}
	maps.Copy(names, c.fileNames())
	return names
}

// libraryVariable returns one of the library's global variables, which is made on its first use.
func (c *checker) libraryVariable(name string, t types.Type) *tree.Var {
	if c.hidden[name] == nil {
		c.hidden[name] = c.newGlobal(name, t)
	}
	return c.hidden[name]
}

// freeArithmetic works in 64 bits, as Free Pascal does, so only what is assigned must fit.
func (c *checker) freeArithmetic(at source.Pos, op tree.Operator, x, y tree.Expr) tree.Expr {
	var t types.Type = types.Int64
	if op == tree.Mod {
		op = tree.Remainder
	}
	if op == tree.Div || op == tree.Remainder {
		t = commonNumber(x.Type(), y.Type())
	}
	result := folded(at, t, op, c.convert(x, t), c.convert(y, t))
	if n, known := ordinalValue(result); known {
		return literal(at, n)
	}
	return result
}

// sameValues reports whether s and t are ordinal types that differ at most in name.
func sameValues(s, t types.Type) bool {
	a, ok := s.(*types.Ordinal)
	b, alsoOK := t.(*types.Ordinal)
	return ok && alsoOK && a.Host == b.Host && a.Low == b.Low && a.High == b.High
}

// alike reports whether two types were declared apart, but are one type to Free Pascal.
func alike(s, t types.Type) bool {
	a, ok := s.(*types.Array)
	b, alsoOK := t.(*types.Array)
	return types.Same(s, t) || sameValues(s, t) || ok && alsoOK && !a.Open && !b.Open && a.Short == b.Short && sameValues(a.Index, b.Index) && alike(a.Elem, b.Elem)
}

// freeArrayConversion is arrayConversion for what only Free Pascal allows.
func (c *checker) freeArrayConversion(x tree.Expr, t *types.Array) tree.Expr {
	if alike(x.Type(), t) {
		return converted(x, tree.Rebound, t)
	}
	if s, known := stringValue(x); known && t.Elem == types.Char && !t.Open && int64(len(s)) <= t.Index.Count() && t.Index.Count() <= maxPadded {
		return constOf(x.Pos(), t, s+strings.Repeat("\x00", int(t.Index.Count())-len(s)))
	}
	return nil
}

// copyInAndOut passes a plain array to a Var parameter that is a dynamic one.
func (c *checker) copyInAndOut(in *invocation, array tree.Expr, t *types.Dynamic) tree.Expr {
	array = in.keep(array)
	list := in.value(c.convert(array, t))
	in.last(do(library(array.Pos(), nil, "CopyBack", lent(list), typeOf(t), changed(array), countOf(array))))
	return list
}

// referenceTo is the type that the name of a form stands for in Free Pascal.
func (c *checker) referenceTo(form *types.Form) *types.Pointer {
	if c.references[form] == nil {
		c.references[form] = &types.Pointer{Named: form.Named, Space: types.Routine, Targets: []types.Type{form}}
	}
	return c.references[form]
}

// address checks @x, which must be a routine.
func (c *checker) address(x *syntax.Address) tree.Expr {
	r, ok := c.resolve(x.X).(*routine)
	if !ok {
		c.fail(x.Pos(), "Telos does not have the addresses of variables, or pointer arithmetic: pass a Var parameter, or use an index")
	}
	return c.reference(x.Pos(), r.Routine)
}

// congruentReference gives a reference to a routine the type t, in Free Pascal,
// if the routine has the right parameters. Otherwise it returns nil.
func (c *checker) congruentReference(x tree.Expr, t *types.Pointer) tree.Expr {
	r, ok := x.(*tree.Closure)
	form, _ := t.Target().(*types.Form)
	if !c.FreePascal || !ok || form == nil || t.Space != types.Routine || difference(r.Routine.Form, form) != "" {
		return nil
	}
	return &tree.Closure{Typed: typed(r.At, t), Routine: r.Routine}
}

// modeOf is how a section's parameters, of type t, are passed. A structure that is const need not be copied.
func modeOf(s *syntax.Section, t types.Type) types.Mode {
	switch t.(type) {
	case *types.Array, *types.Record, *types.File:
		if s.Const {
			return types.ReadOnly
		}
	}
	return s.Mode
}

func (c *checker) defaultValue(s *syntax.Section, t types.Type) tree.Expr {
	x := c.exprOf(s.Default, t)
	if k := evaluated(x); k != nil && s.Mode == types.Value {
		return k
	}
	c.fail(s.Default.Pos(), "only a value parameter has a default, and that is a constant")
	return nil
}

// power checks x ** y, which is an integer if both are.
func (c *checker) power(at source.Pos, x, y tree.Expr) tree.Expr {
	if types.IsInteger(x.Type()) && types.IsInteger(y.Type()) {
		return library(at, types.Int64, "WholePower", inRange(x, types.Int64), inRange(y, types.Int64))
	}
	return library(at, types.Real, "Power", c.convert(x, types.Real), c.convert(y, types.Real))
}
