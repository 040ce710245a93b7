package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Time

// ParseTime gives the seconds from the start of 1970, in UTC, to the time `s`. That is in the
// form of RFC 3339, as 2026-03-14T18:22:05Z is, or is a date alone. Any other text is a RunError.
//
//telos:builtin Function ParseTime(s: String): Int64
//telos:borrows
func ParseTime(s string) int64 {
	seconds := text.ParseTime(s)
	if seconds == text.NoTime {
		RaiseAs(convertError, quoted(s)+" is not a time")
	}
	return seconds
}

// TryParseTime is ParseTime, but tells whether `s` is a time, and only then sets `seconds`.
//
//telos:builtin Function TryParseTime(s: String; Var seconds: Int64): Boolean
//telos:borrows
func TryParseTime(s string, object guest.Ref, offset uint32) bool {
	seconds := text.ParseTime(s)
	if seconds != text.NoTime {
		guest.Store64(uint32(object)+offset, uint64(seconds))
	}
	return seconds != text.NoTime
}

// FormatTime writes a time as ParseTime reads it, in UTC. Here and below, a
// time outside the years 0 to 9999 is a RunError.
//
//telos:builtin Function FormatTime(seconds: Int64): String
func FormatTime(seconds int64) string {
	b := text.NewBuilder()
	b.WriteTime(checkedTime(seconds))
	return b.Text()
}

func checkedTime(seconds int64) int64 {
	if !text.IsTime(seconds) {
		Raise("the time " + decimal(seconds) + " is outside the years 0 to 9999")
	}
	return seconds
}

// CurrentTime gives the time by the machine's clock.
//
//telos:builtin Function CurrentTime: Int64
func CurrentTime() int64 { return system.Clock() / 1e9 }

// TimePart gives the `part` of a time that is named, in any case: year, month, day,
// hour, minute, second or weekday. Any other name is a RunError.
//
//telos:builtin Function TimePart(seconds: Int64; part: String): Integer
//telos:borrows
func TimePart(seconds int64, part string) int {
	wanted := text.SwapCase(part, 'A')
	for i, name := range []string{"year", "month", "day", "hour", "minute", "second", "weekday"} {
		if name == wanted {
			return text.TimePart(checkedTime(seconds), i)
		}
	}
	Raise(quoted(part) + " is not a part of a time")
	return 0
}

// YearOf gives the year of a time.
//
//telos:builtin Function YearOf(seconds: Int64): Integer
func YearOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Year) }

// MonthOf gives the month of a time, from 1.
//
//telos:builtin Function MonthOf(seconds: Int64): Integer
func MonthOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Month) }

// DayOf gives the day of the month of a time, from 1.
//
//telos:builtin Function DayOf(seconds: Int64): Integer
func DayOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Day) }

// HourOf gives the hour of a time, from 0 to 23.
//
//telos:builtin Function HourOf(seconds: Int64): Integer
func HourOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Hour) }

// MinuteOf gives the minute of a time.
//
//telos:builtin Function MinuteOf(seconds: Int64): Integer
func MinuteOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Minute) }

// SecondOf gives the second of a time.
//
//telos:builtin Function SecondOf(seconds: Int64): Integer
func SecondOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Second) }

// WeekdayOf gives the day of the week of a time, from 0 for Sunday.
//
//telos:builtin Function WeekdayOf(seconds: Int64): Integer
func WeekdayOf(seconds int64) int { return text.TimePart(checkedTime(seconds), text.Weekday) }
