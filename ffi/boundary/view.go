package boundary

// The message of EnterView is a list of records, each a list that starts with
// one of these kinds. Readers skip kinds and trailing fields that they do not
// know. Things are named by positive integers, and 0 is none.
//
// A variable is a list (name cell value (thing…)), whose things are all that the value holds, shown or not.
// In a value, a TagSymbol is text to be
// shown as it is, a TagOpaque names a thing, a TagArray is an array, and a TagMap is
// a record. In TELOS a TagList is its items side by side.
const (
	ViewMachine = iota // (current frame, current context, steps, folded, (thing… in order of birth))
	ViewGlobals        // ((variable…))
	ViewFrame          // (name, control, omitted, access, basic frame, file, line, column, (variable…))
	ViewBasic          // (name, routine, (variable…))
	ViewClosure        // (name, routine, line, (variable…))
	ViewProcess        // (name, title, state, detail, frame, context, (variable…), number in TELOS)
	ViewContext        // (context, (variable…)): the global variables as it sees them
	ViewChoice         // (frame, options left): a choice point; the latest comes first
)

// If a message waits at EnterView, it is a question of package inspect: a list of
// from, count, name, and the steps of the path as TagInt, TagString or, for a form,
// TagSymbol. The answer is a list of parts, and then how many there are in all. A
// part is a list (name value opens), or for a frame (name file line column).
