package driver

import "github.com/telos/telos/stack"

// Some work is done only once, or only in one mode of running: expanding a Lisp
// function at its first call, or sending it to be compiled. Fuel must not show it,
// so it is excused. The meter runs as usual, and the host is still asked now and
// then whether to pause, but at the end the count is set back. A quantum does not
// run out meanwhile.

// Overrun runs at each safe point of strictly excused work that has used its
// allowance, with stack.Caller the interrupted frame. It must make that work end.
//
//telos:hook optional
var Overrun stack.Action

// firstExcusedSlice is how much excused work is done before the host is first asked.
const firstExcusedSlice = 1 << 15

var (
	excusedFrom   int64 // the fuel used when the work began
	excusedUntil  int64 // where its allowance ends, or 0 if no work is excused
	excusedStrict bool
	grantedBefore int64 // granted, for when the work is over
)

// Excused reports whether the work under way costs nothing.
func Excused() bool { return excusedUntil != 0 }

// StrictlyExcused reports whether it is also work that Overrun may stop.
func StrictlyExcused() bool { return Excused() && excusedStrict }

// Excuse makes up to so much work free, until EndExcuse. Work past that is
// charged, unless it is strict: then it stays free, and Overrun stops it.
func Excuse(allowance int64, strict bool) {
	if allowance > 0 {
		excusedFrom, excusedStrict, grantedBefore = FuelUsed(), strict, granted
		excusedUntil, granted = excusedFrom+allowance, excusedFrom+firstExcusedSlice
		setUsed(excusedFrom)
	}
}

// EndExcuse returns what is left of the allowance.
func EndExcuse() int64 {
	if !Excused() {
		return 0
	}
	now := FuelUsed()
	left := max(excusedUntil-now, 0)
	setUsed(refund(now))
	return left
}

// charged returns how much of a count of fuel is not excused.
func charged(count int64) int64 {
	switch {
	case !Excused():
		return count
	case excusedStrict:
		return excusedFrom
	}
	return excusedFrom + max(count-excusedUntil, 0)
}

// refund ends the excuse, and returns the count without it.
func refund(count int64) int64 {
	count = charged(count)
	excusedUntil, granted = 0, grantedBefore
	return count
}

// dropExcuse ends the excuse between steps, when the count is in used and not in the meter.
func dropExcuse() {
	if Excused() {
		used = refund(used)
	}
}

func (c *computation) setExcuseAside() {
	if c.allowance = 0; Excused() {
		c.allowance, c.strict = max(excusedUntil-used, 1), excusedStrict
		dropExcuse()
	}
}

func (c *computation) restoreExcuse() {
	if c.allowance > 0 {
		excusedFrom, excusedUntil, excusedStrict = used, used+c.allowance, c.strict
	}
}

// Outermost reports whether the computation under way was not started from inside another.
func Outermost() bool { return current.under == nil }
