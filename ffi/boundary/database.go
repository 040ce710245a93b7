package boundary

// A value in the database is a row of parts, the top object first. A part is a
// header (u32 type, u32 size) and a body, padded to a multiple of 8. A type is
// a place in the image's schema, which says how a body is laid out. In a body:
//
//	a pointer     u32: the offset in the value of its target's body, or 0 for Nil
//	a String or an Array Of T   as a pointer to an open array that has its elements, or 0 if there are none
//	a binding     u32 as for a pointer, or else kept; u32 offset in that body; the bounds of an open array
//	a process     u32 kept, or 0
//	a DB-> pointer, DBC-> pointer or context    its 64-bit name, or 0
//
// A kept word is odd, and stands for something that stays in the guest. A
// fact's body is a message.
const (
	PartHeader = 8
	MaxValue   = 1 << 27
	FactType   = 0
	// A DB-> pointer shifted right by SerialShift is its object's number, which lasts in a file.
	SerialShift = 26
)

// A query is a row of terms, all of which must hold of one component, at first
// the top object. A term is a header (u32 kind | argument<<8, u32 size) and a
// body, padded to a multiple of 8.
const (
	TermEqual   = iota // the component equals the body, which for a String is its bytes
	TermField          // the terms of the body hold of the field that the argument numbers
	TermFollow         // they hold of what the pointer leads to, whose type is the argument
	TermEvery          // they hold of each element
	TermWithin         // each simple value in the body, a value, is somewhere within the component
	TermOffered        // the object has a pattern whose wants are all within the body, a value
	TermWants          // not for a search: the body is a query that a stored pattern makes of the argument's type
	TermLength         // the fact has as many elements as the argument says
	TermElement        // the fact's element that the argument numbers is the body, a message
	TermAtLeast        // the component, an ordinal, a real or a string, is at least the body
	TermAtMost         // or at most
)

// The operations of the database. A span is address<<32 | length, and a place
// is type<<32 | offset, in the body of a part that must have that type. A
// pointer is a DB-> pointer, or if the context is Direct a DBC-> pointer. An
// operation that answers leaves bytes for OpReceive, and returns how many. One
// that is misused returns Refused and leaves a message, a TagError. Any but
// OpReadPart may return Again. OpFetch and OpFindAll take a span as their fifth
// argument: an answer that fits is written there instead.
//
// Those marked * answer with the contexts in conflict, 8 bytes each.
const (
	OpStore       = iota + 700 // (context, value span, wants span) returns a DB-> pointer
	OpReplace                  // (pointer, context, value span, wants span) *
	OpChange                   // (pointer, context, place, span, the context in which to change it) *
	OpDelete                   // (pointer, context) *
	OpReadPart                 // (pointer, context, place, span) fills the span
	OpComponent                // (pointer, context, place) returns the pointer there as a DBC-> pointer
	OpFetch                    // (pointer, context, place, the component's type) answers with a value, or a fact with its message
	OpDefined                  // (pointer, context) returns 0 or 1
	OpHasOwn                   // (pointer, context) returns whether the context exists and gave it a value
	OpTypeOf                   // (pointer, Direct or not) returns its target's type, or 0 if it has none
	OpObjectOf                 // (DBC-> pointer) returns a DB-> pointer
	OpFind                     // (context, type, query span) returns the first match, or 0
	OpSearch                   // (context, type, query span) returns a handle
	OpNext                     // (handle, whether the last was taken, context) returns the next candidate, or 0
	OpEndSearch                // (handle) frees all but the handle
	OpCopySearch               // (handle) returns the handle of a copy
	OpKept                     // (span) sets bit n there for each kept word 2n+1, and returns how many values it read
	OpCommit                   // () writes the root context's changes to the file, if there is one
	OpAssert                   // (context, span of a fact) stores it unless it is there, and returns whether it did
	OpErase                    // (pointer, context) removes a fact in the context and below
	OpRecords                  // (context, span of the message (type field value …)) answers with a list of property lists
	OpFindAll                  // (context, FactType, query span) answers with a list of the facts that satisfy it
	OpChangeParts              // as OpChange, for a component that holds a String or an Array Of T: the span is a value *
	OpListRecords              // as OpRecords, but the list comes in batches
	OpQuery                    // (context, span of the message (terms clause…)) gives a list of rows, in batches
	OpPlan                     // likewise gives a list of lines, which say how that would be answered
	OpNextBatch                // () answers with a list of the next items of what was last given in batches, or returns 0
	OpImport                   // (context, span of the message (file type option value…)) stores a file's rows, and returns how many; the type is a name or a number

	// Direct stands for the context of a DBC-> pointer, which needs none.
	Direct = -1
	// TooLong is the result of a search that has done enough for one operation.
	// OpNext is then repeated; OpFind and OpFindAll give way to OpSearch.
	TooLong = -2
)

// QueryFunctions names those that a test in OpQuery may call, each between blanks.
const QueryFunctions = " * + - / /= < <= = > >= ABS AND DIFFERENCE EQ EQP EQUAL EVENP GEQ GREATERP IGEQ IGREATERP ILEQ ILESSP LEQ LESSP" +
	" MEMBER MOD NCHARS NEQ NOT NULL NUMBERP ODDP OR PLUS QUOTIENT REMAINDER STRING-DOWNCASE STRING-ENDS STRING-STARTS" +
	" STRING-UPCASE STRINGP STRPOS TIMES ZEROP "
