// Package abi fixes how values, objects and frames look in linear memory. The
// compiler and the guest core agree on it; the host never reads it, so it is
// free to change between releases.
package abi

// A value has 64 bits:
//
//	integer   n<<1                         63 bits
//	float     rotl(bits+FloatBias, 4)      low bits 11; other floats are boxed
//	pointer   address<<32 | layout | 1     so a type test reads no memory
//
// An object starts with a header: layout|5, then a word that is a vector's
// length, a frame's control link, or free for a record's own use. Only a pair
// has none: no value ends in the bits 101, which tells a header from a CAR.
const (
	TagMask    = 7
	PointerTag = 1
	HeaderTag  = 5
	FloatTag   = 3
	FloatBias  = 7 << 59
	FloatTurn  = 4

	HeaderSize = 8
	AuxOffset  = 4
	PairSize   = 16
)

// Low memory. The first 64 bytes stay zero, so a nil object has no layout and
// no length. Static space is a row of objects that never move and are all roots.
const (
	PairLayout  = 64
	BytesLayout = 96  // strings, []byte, and raw static data
	StaticEndAt = 128 // holds the end of static space as linked
	MainAt      = 132 // holds the table index of the program's entry
	ResumedAt   = 136 // holds the frame being resumed
	ActionAt    = 140 // holds the table index of the action that is to run first, or 0
	ResultAt    = 144 // holds the 64 bits being returned to the frame, or the action's first argument
	RootsAt     = 152 // holds the core's package variables, one static object
	NilAt       = 224 // a pair that is Lisp's NIL, and holds it twice; boundary.EditionAt follows it
	StaticStart = 768 // the mailbox of package boundary comes before it

	Slack = 512 // memory goes on at least this far past any object

	PairWord = PairLayout | PointerTag // the low half of every pointer to a pair
)

// The spill under way. Frames are written innermost first, so each one's link
// is a hole that the next fills. No collection runs until it is complete.
const (
	InnermostAt = 160 // holds the first frame written
	HoleAt      = 164 // holds the address of the hole, which between spills is InnermostAt
	MeterAt     = 168 // holds the meter as it was when the spill began
)

// A layout tells the collector an object's size and where its pointers are.
const (
	LayoutSize     = 0  // u32: bytes before the elements, with the header
	LayoutClass    = 4  // u8
	LayoutStride   = 8  // u32: bytes in each element of a vector
	LayoutInfo     = 12 // u32: the front end's own
	LayoutRuns     = 16 // u32: number of runs in the fixed part
	LayoutElemRuns = 20 // u32: number of runs in each element; they follow the others
	LayoutFirstRun = 24
)

// The classes of layout.
const (
	ClassRecord = iota
	ClassVector
	ClassFrame
)

// A run is Count slots, Stride bytes apart, from Offset on.
const (
	RunOffset = 0
	RunCount  = 4
	RunStride = 8
	RunHolds  = 12 // HoldsRef, HoldsValue, or a layout whose runs apply at each slot
	RunSize   = 16

	HoldsRef   = 1
	HoldsValue = 2
)

// A site is a continuation point, and is the layout of the frames that wait
// there. A frame is a header and 8-byte slots: the mark if there is one, the
// variables of each scope from the outermost in, other values, references, and
// last what the collector ignores.
const (
	SiteAwaits   = 5  // u8: HoldsRef or HoldsValue if the awaited result is one, else 0
	SiteFlags    = 6  // u8
	SiteValues   = 8  // u16: number of value slots
	SiteRefs     = 10 // u16: number of reference slots
	SiteScope    = 12 // u32: innermost scope, or 0 in the core's own code
	SitePosition = 16 // u32: line<<ColumnBits | column
	SiteResume   = 20 // u32: table index of the function's resume entry
	SiteSize     = 24 // a function's sites are adjacent, so their order numbers them

	ColumnBits = 10
	SlotSize   = 8
)

// The flags of a site.
const (
	SiteSafePoint = 1 << iota // no call is pending, so a process may be preempted here
	SiteMarked                // slot 0 is the function's mark
	SiteShared                // a mark other than 0 is the frame's shared basic frame
	SiteProgram               // it is a front end's code, not the core's
)

// A scope is a routine, or a block inside one that binds variables.
const (
	ScopeParent = 0  // u32: enclosing scope, or 0
	ScopeName   = 4  // u32: the routine's name, a string; 0 for a block or a hidden routine
	ScopeFile   = 8  // u32: the file's name, a string
	ScopeInfo   = 12 // u32: the front end's own
	ScopeFirst  = 16 // u16: slot of the first variable
	ScopeCount  = 18 // u16: number of variables
	ScopeCall   = 20 // u32: for an inlined routine, the position of its call
)

// The meter is an i64 that metered functions take first and return last, so it
// stays in a register. Its high bits are the fuel left in the slice, and its
// low bits count native frames up to DepthFull. A safe point spills when it is
// negative or full. A function that has spilled returns a meter of 0.
const (
	FuelShift = 16
	DepthFull = 1 << 15
	Attention = 1 << 62 // subtracted to make the next safe point spill
)

// A Register is one of the core's wasm globals.
type Register uint8

// The registers.
const (
	HeapTop   Register = iota // next free byte
	HeapLimit                 // allocating past this asks for a collection
	Young                     // objects from here up are young
	Registers
)

// MaxSpillArgs is how many slots the core's largest stack.SpillN fills.
const MaxSpillArgs = 5
