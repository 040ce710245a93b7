package boundary

// The operations on text, which need Unicode's tables or Go's regular expressions.
// A span is address<<32 | length. OpUpper, OpLower and OpMatch may return Again.
const (
	// OpUpper(span, to) writes the text in upper case, and returns its length,
	// which is at most half as much again. Bytes that are not UTF-8 are kept.
	OpUpper = 900 + iota
	// OpLower(span, to) is the same for lower case.
	OpLower
	// OpMatch(pattern span, text span, from, room, work) finds the first match that
	// starts at or after an offset. It returns the number of groups, counting the
	// whole, or 0 if there is no match. If they fit, it writes each group's start
	// and end to room, a span of i32s. It returns Refused for a bad pattern, and
	// TooLong rather than take more steps than work.
	OpMatch
	// OpPatternProblem(pattern span, room span) says why a pattern is bad, and returns the length.
	OpPatternProblem
	// OpGroupNamed(pattern span, name span) returns the group's number, or -1.
	OpGroupNamed
	// OpLayOut(span, width) answers with what PRIN2 wrote there, laid out in lines. It may return Again.
	OpLayOut
)

// These bound the time that one operation takes, since none can be interrupted.
const (
	MaxCasePiece = 1 << 16 // bytes
	MaxLaidOut   = 1 << 16 // bytes
	// A step of matching is one byte of text against one instruction of the pattern.
	FirstMatchWork = 1 << 18
	MaxMatchWork   = 1 << 28
)
