package backend

import (
	"fmt"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// The sections of a module, and the kinds of import and export.
const (
	sectionCustom = iota
	sectionType
	sectionImport
	sectionFunction
	sectionTable
	sectionMemory
	sectionGlobal
	sectionExport
	sectionStart
	sectionElement
	sectionCode

	kindFunction = 0
	kindTable    = 1
	kindMemory   = 2
	kindGlobal   = 3

	functionNames = 1 // a subsection of the names
)

const tableName = "table"

func registerName(r abi.Register) string { return fmt.Sprint("register", r) }

// An encoder gathers the sections of a module.
type encoder struct {
	sections   [sectionCode + 1][]code
	signatures map[string]uint32
	functions  map[*ir.Func]uint32
	host       *ir.Func
}

// newEncoder starts a module, and gives every function its index.
func (c *compiler) newEncoder(funcs []*ir.Func) *encoder {
	e := &encoder{signatures: map[string]uint32{}, functions: map[*ir.Func]uint32{}, host: &ir.Func{Name: "the host"}}
	if c.m.Core == nil {
		e.declareCore(c.m)
	} else {
		e.importCore(funcs)
	}
	for _, entry := range c.entries {
		e.functions[entry.key] = uint32(len(e.functions))
	}
	return e
}

// encode finishes the module, once its entries have their code.
func (c *compiler) encode(e *encoder) []byte {
	var names []code // for profilers and the browser's tools
	for _, entry := range c.entries {
		e.add(sectionFunction, code{}.unsigned(e.signature(entry.code.signature)))
		if entry.key.Export {
			e.add(sectionExport, code{}.name(entry.key.Name).op(kindFunction).unsigned(e.function(entry.key)))
		}
		for _, call := range entry.code.indirect {
			copy(entry.code.body[call.at:], paddedIndex(e.signature(call.signature)))
		}
		names = append(names, code{}.unsigned(e.function(entry.key)).name(entry.key.Name))
		e.add(sectionCode, code{}.sized(entry.code.body))
	}
	e.fillTable(c.m)
	out := code("\x00asm\x01\x00\x00\x00")
	for id, items := range e.sections {
		if id == sectionStart && items != nil {
			out = out.op(sectionStart).sized(items[0])
		} else if items != nil {
			out = out.op(byte(id)).sized(code{}.vector(items))
		}
	}
	return out.op(sectionCustom).sized(code{}.name("name").op(functionNames).sized(code{}.vector(names)))
}

func (e *encoder) add(section int, item code) {
	e.sections[section] = append(e.sections[section], item)
}

// declareCore defines and exports what every module of a machine shares.
func (e *encoder) declareCore(m *ir.Module) {
	host := e.signature(signatureOf([]ir.Type{ir.I32, ir.I64, ir.I64, ir.I64, ir.I64, ir.I64}, []ir.Type{ir.I64}))
	e.add(sectionImport, code{}.name(boundary.Module).name(boundary.Import).op(kindFunction).unsigned(host))
	e.functions[e.host] = 0
	e.add(sectionTable, code{typeFuncref, 0}.unsigned(m.TableBase+uint32(len(m.Table))))
	e.add(sectionExport, code{}.name(tableName).op(kindTable, 0))
	e.add(sectionMemory, code{0, 1})
	e.add(sectionExport, code{}.name(boundary.Memory).op(kindMemory, 0))
	for r := range abi.Registers {
		e.add(sectionGlobal, code{typeI32, 1, opI32Const, 0, opEnd})
		e.add(sectionExport, code{}.name(registerName(r)).op(kindGlobal, byte(r)))
	}
}

func (e *encoder) importCore(funcs []*ir.Func) {
	from := func(name string) code { return code{}.name(boundary.Core).name(name) }
	e.add(sectionImport, from(tableName).op(kindTable, typeFuncref, 0, 0))
	e.add(sectionImport, from(boundary.Memory).op(kindMemory, 0, 1))
	for r := range abi.Registers {
		e.add(sectionImport, from(registerName(r)).op(kindGlobal, typeI32, 1))
	}
	for _, f := range funcs {
		if f.Blocks != nil {
			continue
		}
		params, results := typesOf(f.Params), slices.Clone(f.Results)
		if f.Class != abi.Plain {
			params, results = slices.Insert(params, 0, ir.I64), append(results, ir.I64)
		}
		e.functions[f] = uint32(len(e.functions))
		e.add(sectionImport, from(f.Name).op(kindFunction).unsigned(e.signature(signatureOf(params, results))))
	}
}

// fillTable puts the module's functions in the table. A later module first
// grows it, in a start function, so that the host need know nothing of it.
func (e *encoder) fillTable(m *ir.Module) {
	var indexes []code
	for _, f := range m.Table {
		indexes = append(indexes, code{}.unsigned(e.function(f)))
	}
	base, n := ir.Int(m.TableBase), ir.Int(len(m.Table))
	if m.Core == nil {
		e.add(sectionElement, code{0}.constant(base).op(opEnd).vector(indexes))
		return
	}
	e.add(sectionElement, code{1, 0}.vector(indexes))
	start := code{0, opRefNull, typeFuncref}.constant(ir.Int(base.Bits+n.Bits)).
		op(opPrefix, opTableSize, 0, pureOpcodes[ir.Sub][0], opPrefix, opTableGrow, 0, opDrop).
		constant(base).constant(ir.Int(0)).constant(n).op(opPrefix, opTableInit, 0, 0, opEnd)
	e.add(sectionStart, code{}.unsigned(uint32(len(e.functions))))
	e.add(sectionFunction, code{}.unsigned(e.signature(signatureOf(nil, nil))))
	e.add(sectionCode, code{}.sized(start))
}

func (e *encoder) function(f *ir.Func) uint32 {
	index, ok := e.functions[f]
	if !ok {
		panic("this module cannot call " + f.Name)
	}
	return index
}

func signatureOf(params, results []ir.Type) code {
	c := code{typeFunc}
	for _, types := range [][]ir.Type{params, results} {
		c = c.unsigned(uint32(len(types)))
		for _, t := range types {
			c = c.op(valueType(t))
		}
	}
	return c
}

// paddedIndex always takes three bytes, so that it can be filled in later.
func paddedIndex(n uint32) code { return code{byte(n) | 0x80, byte(n>>7) | 0x80, byte(n >> 14)} }

// signature returns the index of a signature, which it adds if that is new.
func (e *encoder) signature(c code) uint32 {
	index, ok := e.signatures[string(c)]
	if !ok {
		index = uint32(len(e.signatures))
		e.signatures[string(c)] = index
		e.add(sectionType, c)
	}
	return index
}

func typesOf(vars []*ir.Var) []ir.Type {
	types := make([]ir.Type, len(vars))
	for i, v := range vars {
		types[i] = v.Type
	}
	return types
}
