package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Free Pascal's dates

// A TDateTime is Free Pascal's: days since 30 December 1899, here in UTC.
const (
	daysTo1970 = 25569
	daySeconds = 86400
)

// Now gives the date and time by the machine's clock, as days since 30 December 1899, in UTC.
//
//telos:builtin Function Now: TDateTime
func Now() float64 { return float64(GetTickCount64())/(1000*daySeconds) + daysTo1970 }

// Date gives the whole days of Now.
//
//telos:builtin Function Date: TDateTime
func Date() float64 { return math.Trunc(Now()) }

// Time gives the fraction of Now.
//
//telos:builtin Function Time: TDateTime
func Time() float64 { return Frac(Now()) }

// GetTickCount64 gives the machine's clock in milliseconds.
//
//telos:builtin Function GetTickCount64: Int64
func GetTickCount64() int64 { return system.Clock() / 1e6 }

// IsLeapYear tells whether a `year` has 366 days.
//
//telos:builtin Function IsLeapYear(year: Integer): Boolean
func IsLeapYear(year int) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

// EncodeDate gives a date as Now does. One that does not exist is a RunError.
//
//telos:builtin Function EncodeDate(year, month, day: Integer): TDateTime
func EncodeDate(year, month, day int) float64 {
	date := padded(year, 4) + "-" + padded(month, 2) + "-" + padded(day, 2)
	return float64(ParseTime(date)/daySeconds + daysTo1970)
}

func padded(n, digits int) string {
	b := text.NewBuilder()
	b.WriteInteger(int64(n), digits)
	return b.Text()
}

// milliseconds gives a TDateTime as so many since the start of 1970.
func milliseconds(t float64) int64 { return Floor((t-daysTo1970)*1000*daySeconds + 0.5) }

func secondsOf(t float64) int64 { return Floor(float64(milliseconds(t)) / 1000) }

// DecodeDate gives the parts of a date to three variables.
//
//telos:builtin Procedure DecodeDate(t: TDateTime; Var year, month, day: Word)
func DecodeDate(t float64, year guest.Ref, yearOffset uint32, month guest.Ref, monthOffset uint32, day guest.Ref, dayOffset uint32) {
	y, m, d := YearOf(secondsOf(t)), MonthOf(secondsOf(t)), DayOf(secondsOf(t))
	guest.Store16(uint32(year)+yearOffset, uint16(y))
	guest.Store16(uint32(month)+monthOffset, uint16(m))
	guest.Store16(uint32(day)+dayOffset, uint16(d))
}

// DayOfWeek gives the day of the week of a date, from 1 for Sunday.
//
//telos:builtin Function DayOfWeek(t: TDateTime): Integer
func DayOfWeek(t float64) int { return WeekdayOf(secondsOf(t)) + 1 }

// FormatDateTime gives `t` by a `picture`, in which runs of y, m, d, h, n, s and z stand for the
// year, month, day, hour, minute, second and millisecond. After h, m is the minute too. Three or four
// of m or d give a name in English. Text in double quotes stays as it is.
//
//telos:builtin Function FormatDateTime(picture: String; t: TDateTime): String
func FormatDateTime(picture string, t float64) string {
	b, seconds, quoting, last := text.NewBuilder(), secondsOf(t), false, byte(0)
	for at := 0; at < len(picture); {
		guest.Poll()
		letter, run := LowerChar(picture[at]), 1
		if quoting = quoting != (letter == '"'); quoting || !ContainsStr("ymdhnsz", CharString(letter)) {
			if letter != '"' {
				b.Put(picture[at])
			}
			at++
			continue
		}
		for at+run < len(picture) && LowerChar(picture[at+run]) == letter {
			run++
		}
		if letter == 'm' && last == 'h' {
			letter = 'n'
		}
		b.Write(timeField(letter, run, seconds, int(milliseconds(t)-1000*seconds)))
		at, last = at+run, letter
	}
	return b.Text()
}

// timeField gives what a run of so many of a letter stands for in FormatDateTime.
func timeField(letter byte, run int, seconds int64, millisecond int) string {
	name := ""
	switch {
	case letter == 'z':
		return padded(millisecond, run)
	case letter == 'y' && run <= 2:
		return padded(YearOf(seconds)%100, 2)
	case letter == 'm' && run > 2:
		name = text.Split("January February March April May June July August September October November December", " ")[MonthOf(seconds)-1]
	case letter == 'd' && run > 2:
		name = text.Split("Sunday Monday Tuesday Wednesday Thursday Friday Saturday", " ")[WeekdayOf(seconds)]
	default:
		return padded(text.TimePart(checkedTime(seconds), Pos(CharString(letter), "ymdhns")-1), run)
	}
	return ChooseString(run == 3, name[:3], name)
}
