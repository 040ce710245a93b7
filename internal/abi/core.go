package abi

// A Type is the type of an IR variable.
type Type uint8

// Ref and Value are traced by the collector. An Address points inside an
// object, so it may not be live where a frame can spill.
const (
	Void Type = iota
	I32
	I64
	F64
	Ref
	Value
	Address
)

// A Class says how much of the calling convention a function needs.
type Class uint8

// Each class can do all that the ones before it can.
const (
	Plain    Class = iota
	Metered        // takes and returns the meter: it allocates, or charges fuel
	Spilling       // may spill, so its callers check and have a site there
)

// A Func describes a function that the core exports.
type Func struct {
	Params   []Type
	Results  []Type
	Class    Class
	NoReturn bool
	Harmless bool
	Notes    []string // its "//telos:" directives, without the prefix
}

// A Segment is the initial content of part of memory.
type Segment struct {
	Address uint32
	Bytes   []byte
}

// A Unit is one wasm module, with the static data that it refers to.
type Unit struct {
	Wasm      []byte
	Data      []Segment
	StaticEnd uint32 // where the next unit's data may start
	TableEnd  uint32 // where the next unit's table entries may start
}

// A Core is the guest core as linked for one language.
type Core struct {
	Unit
	Funcs map[string]Func // by "package.Name" or "package.Type.Method"
	// Numbers holds, for what the core exports: "package.Constant", the address
	// of "package.Variable", the layout of "package.Type", its size as
	// "package.Type.size", and the offset of "package.Type.Field".
	Numbers map[string]int64
}
