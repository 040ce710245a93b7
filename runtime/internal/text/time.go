package text

import (
	"math"

	"github.com/telos/telos/internal/guest"
)

// A time is seconds since the start of 1970 in UTC, with no leap seconds. RFC 3339
// can write those in the years 0 to 9999.
const (
	// NoTime is what ParseTime gives for text that is not a time.
	NoTime = math.MinInt64

	firstTime  = -62167219200
	lastTime   = 253402300799
	daySeconds = 86400
)

// The parts of a time. Months and days count from 1, and weekdays from 0 for Sunday.
const (
	Year = iota
	Month
	Day
	Hour
	Minute
	Second
	Weekday
)

// The calendar is reckoned in years that start in March, so that a leap day comes
// last, and from the year -400, so that nothing is negative.
const (
	yearsBefore   = 400
	daysIn400     = 146097
	daysUntil1970 = 719468 + daysIn400
)

func daysBeforeYear(year int) int { return 365*year + year/4 - year/100 + year/400 }

// daysBeforeMonth counts months from 0 for March. Their lengths repeat every five, which have 153 days.
func daysBeforeMonth(month int) int { return (153*month + 2) / 5 }

// dayNumber gives the days from the start of 1970 to the first of a month, which may be the 13th.
func dayNumber(year, month int) int {
	if month < 3 {
		year, month = year-1, month+12
	}
	return daysBeforeYear(year+yearsBefore) + daysBeforeMonth(month-3) - daysUntil1970
}

// IsTime reports whether seconds lies in the years 0 to 9999.
func IsTime(seconds int64) bool { return seconds >= firstTime && seconds <= lastTime }

// twoDigits reads the number at an offset, and gives -1 if it is not there or is above most.
func twoDigits(s string, at, most int) int {
	tens, units := byteAt(s, at), byteAt(s, at+1)
	if n := int(tens-'0')*10 + int(units-'0'); isDigit(tens) && isDigit(units) && n <= most {
		return n
	}
	return -1
}

// ParseTime reads 2006-01-02T15:04:05Z, which may have a fraction of a second and
// an offset such as +01:00 for its Z; or a date alone. The fraction is dropped.
//
//telos:busy
func ParseTime(s string) int64 {
	guest.Charge(int64(8 + len(s)>>3))
	century, year, month, day := twoDigits(s, 0, 99), twoDigits(s, 2, 99), twoDigits(s, 5, 12), twoDigits(s, 8, 31)
	if century|year < 0 || month < 1 || day < 1 || s[4] != '-' || s[7] != '-' {
		return NoTime
	}
	year += 100 * century
	days := dayNumber(year, month) + day - 1
	if day > 28 && days >= dayNumber(year, month+1) {
		return NoTime
	}
	if len(s) == len("2006-01-02") {
		return int64(days) * daySeconds
	}
	minutes, second := hoursAndMinutes(s, 11), twoDigits(s, 17, 60)
	if minutes|second < 0 || s[10]|0x20 != 't' && s[10] != ' ' || s[16] != ':' {
		return NoTime
	}
	at := len("2006-01-02T15:04:05")
	if byteAt(s, at) == '.' && isDigit(byteAt(s, at+1)) {
		at++
		for isDigit(byteAt(s, at)) {
			at++
		}
	}
	switch sign, offset := byteAt(s, at), hoursAndMinutes(s, at+1); {
	case sign|0x20 == 'z' && at+1 == len(s):
	case offset < 0 || at+len("+01:00") != len(s):
		return NoTime
	case sign == '+':
		minutes -= offset
	case sign == '-':
		minutes += offset
	default:
		return NoTime
	}
	if second == 60 && (minutes+1)%(24*60) != 0 { // a leap second is the last of a day in UTC
		return NoTime
	}
	return int64(days)*daySeconds + int64(minutes*60+second)
}

// hoursAndMinutes reads 15:04 at an offset as minutes, or gives -1.
func hoursAndMinutes(s string, at int) int {
	hour, minute := twoDigits(s, at, 23), twoDigits(s, at+3, 59)
	if hour|minute < 0 || s[at+2] != ':' {
		return -1
	}
	return hour*60 + minute
}

// TimePart gives one of the parts, Year to Weekday, of seconds, for which IsTime holds.
func TimePart(seconds int64, part int) int {
	guest.Charge(4)
	seconds += daysUntil1970 * daySeconds
	days, clock := int(seconds/daySeconds), int(seconds%daySeconds)
	switch part {
	case Hour:
		return clock / 3600
	case Minute:
		return clock / 60 % 60
	case Second:
		return clock % 60
	case Weekday:
		return (days + 3) % 7 // the reckoning starts on a Wednesday
	}
	year := int(int64(days)*400/daysIn400) + 1
	for daysBeforeYear(year) > days {
		year--
	}
	days -= daysBeforeYear(year)
	month := (5*days + 2) / 153
	switch part {
	case Day:
		return days - daysBeforeMonth(month) + 1
	case Month:
		return (month+2)%12 + 1
	}
	return year - yearsBefore + (month+2)/12
}

// WriteTime writes seconds, for which IsTime holds, as 2006-01-02T15:04:05Z.
func (b *Builder) WriteTime(seconds int64) {
	b.WriteInteger(int64(TimePart(seconds, Year)), 4)
	for part := Month; part <= Second; part++ {
		b.Put("--T::"[part-Month])
		b.WriteInteger(int64(TimePart(seconds, part)), 2)
	}
	b.Put('Z')
}
