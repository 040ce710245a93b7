package tree

// An Op is what a Builtin does. Comments list its Args; f is a file place.
type Op int

// Pascal's operations.
const (
	Negate Op = iota // x: Integer, Int64 or Real, like the result
	Not              // b
	Abs              // x
	Sqr              // x
	Sin              // real, and so are the next seven
	Cos
	Exp
	Ln
	Sqrt
	Arctan
	Trunc // gives the node's type, Integer or Int64
	Round
	Odd    // integer
	Succ   // ordinal; an error past the end of the host type
	Pred   // ordinal
	Random // n: gives 0..n-1; an error unless n > 0
	Halt   // none, or an exit status
	Fail   // string constant: a RunError with that message

	Reset     // f
	Rewrite   // f
	Get       // f
	Put       // f
	EOF       // f
	EOLN      // f, a text file, as for all down to Page
	Read      // f: reads a value of the node's type, Integer, Int64, Real or Char
	ReadLine  // f: skips past the line's end
	Write     // f, value, width, digits; the last two may be nil. The value is an integer, Real, Char, Boolean or string (maybe open).
	WriteLine // f
	Page      // f

	Pack    // unpacked, index, packed: either array may be open
	Unpack  // unpacked, index, packed: the same order as Pack
	Dispose // pointer, maybe multi-type
)

// The operations of levels 1 to 3A.
const (
	DisposeSubpool    Op = iota + Dispose + 1 // integer
	DisposeStructure                          // pointer
	CopyStructure                             // subpool or nil, pointer
	SameType                                  // two pointers into one space
	VarHash                                   // place, or Deref of a DB-> pointer
	Bind                                      // Select of a Bound field, or ProcessParam; then the place to bind it to
	WriteErrorMessage                         // f, width or nil: writes the message of the latest RunError
	Terminate                                 // process
	CurrentProcess                            // none
)

// The operations of levels 3B and 4. A component is a place InDatabase.
const (
	Store    Op = iota + CurrentProcess + 1 // value of a record or array type, maybe open
	Change                                  // component, value of its type
	Replace                                 // DB-> pointer of one target, value, context or nil
	Delete                                  // DB-> pointer, context or nil
	Fetch                                   // subpool or nil, component
	Defined                                 // DB-> pointer, context
	ObjectOf                                // DBC-> pointer: gives the DB->Any that it leads into
	Find                                    // pattern
	Match                                   // pattern, value or place of the type that it matches
	IndexBy                                 // one value, in an Indexing part
	Commit                                  // none
	Import                                  // Nil of a DB-> pointer to a record; two Strings, a file and a decimal mark
	Between                                 // low or nil, high or nil: gives a pattern for their type

	CurrentContext // none
	CreateContext  // context
	Release        // context
	Finalize       // ancestor, descendant

	// These are coroutines, found only as the Generator of a ForStep.

	FindEach    // pattern, place of a DB-> pointer
	FindContext // pattern, place of a ContextRef
	Subcontexts // context, place of a ContextRef
	PatternGet  // value, place of a -> pointer, place of a DB-> pointer with the same targets
)
