// Package quantity reads and writes the sizes, counts and times of the commands' flags.
package quantity

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A Size is a number of bytes, written with a unit such as KiB or MB.
type Size int64

var units = map[string]float64{
	"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9,
	"k": 1 << 10, "kib": 1 << 10, "m": 1 << 20, "mib": 1 << 20, "g": 1 << 30, "gib": 1 << 30,
}

func (s *Size) UnmarshalText(text []byte) error {
	written := strings.ToLower(string(text))
	number := strings.TrimRight(written, "kmgib")
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if n *= units[written[len(number):]]; err != nil || !(n >= 1 && n < math.MaxInt64) {
		return fmt.Errorf("%q is not a size above 0, such as 4096, 512KiB, 64MiB or 2GiB", text)
	}
	*s = Size(n)
	return nil
}

func (s Size) String() string {
	for i, unit := range []string{"GiB", "MiB", "KiB"} {
		if size := Size(1) << (30 - 10*i); s >= size {
			return strconv.FormatFloat(math.Round(10*float64(s)/float64(size))/10, 'f', -1, 64) + unit
		}
	}
	return strconv.FormatInt(int64(s), 10)
}

// A Count is written as 1000000, 1_000_000 or 1e6.
type Count int64

func (c *Count) UnmarshalText(text []byte) error {
	written := strings.ReplaceAll(string(text), "_", "")
	n, err := strconv.ParseInt(written, 10, 64)
	if x, inexact := strconv.ParseFloat(written, 64); err != nil && inexact == nil && x == math.Trunc(x) && x < math.MaxInt64 {
		n, err = int64(x), nil
	}
	if err != nil || n <= 0 {
		return fmt.Errorf("%q is not a whole number above 0, such as 1000000 or 1e9", text)
	}
	*c = Count(n)
	return nil
}

// A Duration is written as Go's are, or as a number of seconds.
type Duration time.Duration

func (d *Duration) UnmarshalText(text []byte) error {
	t, err := time.ParseDuration(string(text))
	if _, notNumber := strconv.ParseFloat(string(text), 64); notNumber == nil {
		t, err = time.ParseDuration(string(text) + "s")
	}
	if err != nil || t <= 0 {
		return fmt.Errorf("%q is not a time above 0, such as 500ms, 2s or 1m30s", text)
	}
	*d = Duration(t)
	return nil
}

func (d Duration) String() string { return time.Duration(d).String() }
