package boundary

// The operations on messages. Each side has at most one waiting for the other.
//
//	EnterRun   the guest receives the image's input, if it has any
//	EnterCall  it receives a list of the function and its arguments, and sends the result
//	           or a TagError; with a TagNote of n before it, that is about argument n
//	EnterView  it sends the view
//	Calling    it has sent a list of a function and its arguments, and receives the result or a TagError
//
// A function is a name, or in a typed program an index into its entries or externals.
const (
	OpSend       = 200 + iota // (from, length)
	OpReceive                 // (to, room) returns the length, and hands the message over if it fits
	OpFuncs                   // () makes the names of the embedder's functions the waiting message
	OpHasFunc                 // (name, length) returns 1 if one of them has that name in any letter case, else 0
	OpCall                    // (function, tags, a, b) is described below
	OpSleep                   // (nanoseconds) returns the ID of a call that is answered after that time, or Refused inside a call back from Go
	OpAwait                   // (ID, task) names the task, a positive number, that waits for a call
	OpAnswered                // () returns the task of a call that has been answered since, or 0 if it has none; or one of the two below
	OpTakeAnswer              // (ID) returns 1, and makes the reply the waiting message; or 0 if there is none yet; or Refused if the call was dropped
	OpSplit                   // (items, first) returns the ID of a call, or Refused. Its reply is an index in each fork; in the parent, a list of the result, or of an error's code and text
	OpEndItem                 // (raised) ends a fork with the message that was sent, its value or such an error; or returns Refused
)

// A Go function that answers later gives a reply that is a TagOpaque, the ID of
// the call. When nothing else can run, the guest returns Pending.
const (
	NoAnswer = -1 - iota // some calls still wait
	NoneWaits
)

// OpCall calls a Go function of at most two arguments in place, with no message and
// no spill. The function is an index, or the span (address<<32 | length) of a name.
// Tags holds the number of arguments in its lowest byte, and then the tag of each. An
// argument is an integer, the bits of a float, or the span of a string or a symbol.
// It returns the function's result if that is an integer above these two, or one of them.
const (
	CallPosted = -1<<63 + iota // the mailbox has the reply
	CallSpills                 // the guest is to return Calling, with no message, and will then find the reply

	MaxInPlace = 2
)

// CallFuel is the cost of calling a Go function. A core that has a mailbox charges it itself.
const CallFuel = 50

// A message is one value in prefix order: a tag byte, its fields in little-endian,
// then the values that it holds.
const (
	TagNil    = iota
	TagFalse  // Lisp reads it as NIL
	TagTrue   // Lisp's T
	TagInt    // i64
	TagFloat  // f64
	TagBig    // u32 length, and an integer beyond 64 bits: a sign byte (1 if negative), then the magnitude, big-endian
	TagString // u32 length, bytes
	TagSymbol // u32 length, bytes
	TagError  // u32 length, bytes: why there is no value
	TagOpaque // i64 that stands for an object which stays in the guest
	TagList   // u32 n, n values
	TagDotted // u32 n, n values, the last of which is the tail
	TagArray  // u32 n, n values
	TagMap    // u32 n, n keys each followed by its value
	TagNote   // i64 about the value that follows, such as its place in the source
	TagJSON   // u32 length, bytes: JSON, which the host has not checked
)
