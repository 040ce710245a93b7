package coregen

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/backend"
	"github.com/telos/telos/lang/internal/ir"
)

// A generator lowers one core.
type generator struct {
	*Loader
	m         *ir.Module
	sources   []*source
	declared  map[*types.TypeName]types.Type // what each named type is declared over
	layouts   map[string]uint32
	addresses map[*types.Var]uint32
	functions map[types.Object]*function
	hooks     map[types.Object]*hook
	wirings   map[*ast.AssignStmt]bool
	marked    map[types.Object]bool // for front ends; see isListed
	all       []*function
	queue     []*function
	init      *ir.Func
	faults    []error
}

// A function is one of the core's, declared or literal.
type function struct {
	*ir.Func
	node      ast.Node
	signature *types.Signature
	body      *ast.BlockStmt
	notes     []string
	wanted    bool
	isValue   bool               // it is used as a function value
	calls     []*function        // directly
	callsAny  []*types.Signature // through function values
}

// A refusal is Go outside the subset.
type refusal struct{ error }

func (g *generator) refuse(at token.Pos, format string, args ...any) {
	panic(refusal{fmt.Errorf("%s: %s", g.files.Position(at), fmt.Sprintf(format, args...))})
}

// attempt runs step, and records a fault in it so that the rest is still checked.
func (g *generator) attempt(at token.Pos, step func()) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case refusal:
			g.faults = append(g.faults, fault)
		default:
			g.faults = append(g.faults, fmt.Errorf("%s: %v", g.files.Position(at), fault))
		}
	}()
	step()
}

// Generate links the package in folder with the driver loop and all they need.
func (l *Loader) Generate(folder string) (*abi.Core, error) {
	sources, err := l.closure("runtime/internal/driver", folder)
	if err != nil {
		return nil, err
	}
	g := &generator{
		Loader: l, sources: sources, m: ir.NewModule(nil, abi.StaticStart, 1), // table entry 0 is the nil function
		declared: map[*types.TypeName]types.Type{}, layouts: map[string]uint32{},
		addresses: map[*types.Var]uint32{}, functions: map[types.Object]*function{},
		hooks: map[types.Object]*hook{}, wirings: map[*ast.AssignStmt]bool{}, marked: map[types.Object]bool{},
	}
	g.m.Resolve, g.m.Compact = g.resolve, true
	g.init = g.m.NewFunc("init", ir.Void)
	g.declare()
	g.declareHooks()
	g.attempt(token.NoPos, g.placeVariables)
	if g.faults != nil {
		return nil, errors.Join(g.faults...)
	}
	g.lowerInit()
	core := &abi.Core{Funcs: map[string]abi.Func{}, Numbers: map[string]int64{}}
	g.listNumbers(core.Numbers)
	for ; len(g.queue) > 0; g.queue = g.queue[1:] {
		f := g.queue[0]
		g.attempt(f.node.Pos(), func() { g.lower(f) })
	}
	if g.faults != nil {
		return nil, errors.Join(g.faults...)
	}
	g.guardRecursion()
	if core.Unit, err = backend.Compile(g.m); err != nil {
		return nil, err
	}
	core.Data = append(core.Data, g.lowMemory())
	for _, f := range g.all {
		if f.Export && !f.Root {
			d := abi.Func{Results: f.Results, Class: f.Class, NoReturn: f.NoReturn, Harmless: f.Harmless, Notes: f.notes}
			for _, p := range f.Params {
				d.Params = append(d.Params, p.Type)
			}
			core.Funcs[f.Name] = d
		}
	}
	return core, nil
}

// isCore tells the core's own packages from those that it shares with the host.
func (s *source) isCore() bool {
	return strings.HasPrefix(s.Path(), module+"runtime/") || strings.HasPrefix(s.Path(), module+"stack")
}

func (g *generator) declare() {
	for _, s := range g.sources {
		for _, file := range s.syntax {
			ast.Inspect(file, func(n ast.Node) bool {
				if spec, ok := n.(*ast.TypeSpec); ok {
					g.declared[g.info.Defs[spec.Name].(*types.TypeName)] = g.info.TypeOf(spec.Type)
				}
				return true
			})
		}
	}
	g.eachDeclaration(g.findExports)
	g.eachDeclaration(func(s *source, decl ast.Decl) {
		if d, ok := decl.(*ast.FuncDecl); ok {
			g.declareFunction(s, d)
		}
	})
}

func (g *generator) declareFunction(s *source, d *ast.FuncDecl) {
	object := g.info.Defs[d.Name].(*types.Func)
	name, exported := object.Name(), object.Exported()
	if receiver := object.Signature().Recv(); receiver != nil {
		owner := namedOf(receiver.Type()).Obj()
		name, exported = owner.Name()+"."+name, exported && owner.Exported()
	}
	f := g.newFunction(s.Name()+"."+name, d, object.Signature(), d.Body)
	g.functions[object] = f
	f.notes = directives(d.Doc)
	g.marked[object] = f.isBuiltin() || slices.Contains(f.notes, "export")
	if f.Export = exported && g.isListed(s, object); f.Export {
		g.attempt(d.Pos(), func() { g.want(f) })
	}
}

func (g *generator) newFunction(name string, node ast.Node, signature *types.Signature, body *ast.BlockStmt) *function {
	f := &function{Func: &ir.Func{Name: name, Inline: ir.InlineSmall}, node: node, signature: signature, body: body}
	g.all = append(g.all, f)
	return f
}

// want gives f its signature, and sees that it is lowered.
func (g *generator) want(f *function) *ir.Func {
	if f.wanted {
		return f.Func
	}
	f.wanted = true
	if f.signature.Variadic() || f.signature.TypeParams() != nil {
		g.refuse(f.node.Pos(), "%s is variadic or generic", f.Name)
	}
	for _, p := range parameters(f.signature) {
		f.Params = append(f.Params, f.NewVar(g.typeOf(p.Type(), f.node.Pos())))
	}
	for result := range f.signature.Results().Variables() {
		f.Results = append(f.Results, g.typeOf(result.Type(), f.node.Pos()))
	}
	has := func(note string) bool { return slices.Contains(f.notes, note) }
	f.NoReturn, f.Harmless, f.Root, f.Busy = has("noreturn"), has("harmless"), has("root"), has("busy")
	f.Spills = has("spills")
	switch {
	case f.Root:
		f.Name = boundary.Enter
	case has("inline"):
		f.Inline = ir.InlineAlways
	case has("noinline"):
		f.Inline = ir.InlineNever
	}
	g.m.Funcs, g.queue = append(g.m.Funcs, f.Func), append(g.queue, f)
	return f.Func
}

func parameters(signature *types.Signature) []*types.Var {
	params := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		params = slices.Insert(params, 0, signature.Recv())
	}
	return params
}

// resolve finds a function that the builder or the back end calls by name.
func (g *generator) resolve(name string) *ir.Func {
	for _, f := range g.all {
		if f.Name == name {
			return g.want(f)
		}
	}
	return nil
}

func (g *generator) listNumbers(numbers map[string]int64) {
	for _, s := range g.sources {
		for _, name := range s.Scope().Names() {
			object, key := s.Scope().Lookup(name), s.Name()+"."+name
			if !g.isListed(s, object) {
				continue
			}
			switch object := object.(type) {
			case *types.Const:
				if value := constant.ToInt(object.Val()); value.Kind() == constant.Int {
					numbers[key] = integerBits(value)
				}
			case *types.Var:
				numbers[key] = int64(g.addresses[object])
			case *types.TypeName:
				g.attempt(object.Pos(), func() { g.listType(numbers, key, object.Type(), object.Pos()) })
			}
		}
	}
}

func (g *generator) listType(numbers map[string]int64, key string, t types.Type, at token.Pos) {
	switch u := t.Underlying().(type) {
	case *types.Slice:
		numbers[key] = int64(g.layoutOf(t, at))
	case *types.Struct:
		shape := g.shapeOf(t, at)
		numbers[key] = int64(g.layoutOf(t, at))
		numbers[key+".size"] = int64(abi.HeaderSize + ir.Align(shape.size))
		for i, offset := range shape.offsets {
			numbers[key+"."+u.Field(i).Name()] = int64(abi.HeaderSize + offset)
		}
	}
}

func integerBits(value constant.Value) int64 {
	if n, exact := constant.Int64Val(value); exact {
		return n
	}
	n, _ := constant.Uint64Val(value)
	return int64(n)
}

// lowMemory is what lies below static space.
func (g *generator) lowMemory() abi.Segment {
	low := make([]byte, abi.StaticStart)
	copy(low[abi.PairLayout:], ir.Layout{Size: abi.PairSize}.Bytes())
	copy(low[abi.BytesLayout:], ir.Layout{Size: abi.HeaderSize, Stride: 1}.Bytes())
	copy(low[abi.StaticEndAt:], ir.Words(g.m.StaticEnd))
	copy(low[abi.RootsAt:], ir.Words(g.addresses[nil]))
	copy(low[boundary.EditionAt:], ir.Words(boundary.Edition))
	return abi.Segment{Bytes: low}
}
