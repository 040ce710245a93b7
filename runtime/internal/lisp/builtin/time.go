package builtin

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// timeArgument rounds a float down, so that a time before 1970 stays within its second.
func timeArgument(v Value) int64 {
	for {
		if v = data.NumberArgument(v); v.IsInt() && text.IsTime(v.Int()) {
			return v.Int()
		}
		if x := math.Floor(data.FloatOf(v)); math.Abs(x) < 1<<53 && text.IsTime(int64(x)) {
			return int64(x)
		}
		v = eval.Raise("TIME", "the time is not within the years 0 to 9999", v)
	}
}

//telos:section Time

// TimeParse returns the seconds since the start of 1970 in UTC, for a time such as
// "2026-03-14T18:22:05+01:00" (RFC 3339) or a date such as "2026-03-14". It drops a fraction of a second.
//
//telos:builtin TIME-PARSE
//telos:parameters string
//telos:raises NOT-STRING TIME
func TimeParse(v Value) Value {
	for {
		if seconds := text.ParseTime(textArgument(v)); seconds != text.NoTime {
			return guest.Int(seconds)
		}
		v = eval.Raise("TIME", "not a time like 2026-03-14T18:22:05Z, or a date like 2026-03-14", v)
	}
}

// TimeFormat returns the time that is `seconds` after the start of 1970, as "2026-03-14T17:22:05Z".
//
//telos:builtin TIME-FORMAT
//telos:parameters seconds
//telos:raises NOT-NUMBER TIME
func TimeFormat(seconds Value) Value {
	b := text.NewBuilder()
	b.WriteTime(timeArgument(seconds))
	return guest.Box(b.Text())
}

// The names of text.Year to text.Weekday.
var timeParts = [...]string{"YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "WEEKDAY"}

// TimePart returns one `part` of a time in UTC: `YEAR`, `MONTH`, `DAY`, `HOUR`,
// `MINUTE`, `SECOND`, or `WEEKDAY`, which is 0 for Sunday. The part is a symbol or a string.
//
//telos:builtin TIME-PART
//telos:parameters seconds part
//telos:raises NOT-NUMBER BAD-ARGUMENT TIME
func TimePart(v, part Value) Value {
	seconds := timeArgument(v)
	for {
		name := ""
		if object.IsSymbol(part) {
			name = bareName(part)
		} else if data.IsString(part) {
			name = data.TextOf(part)
		}
		for i := range len(timeParts) {
			if text.EqualFolded(timeParts[i], name) {
				return guest.Int(int64(text.TimePart(seconds, i)))
			}
		}
		part = eval.Raise("BAD-ARGUMENT", "a part of a time is YEAR, MONTH, DAY, HOUR, MINUTE, SECOND or WEEKDAY", part)
	}
}
