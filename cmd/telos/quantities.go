package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A byteSize is written as a number, with a unit such as KiB or MB.
type byteSize int64

var units = map[string]float64{
	"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9,
	"k": 1 << 10, "kib": 1 << 10, "m": 1 << 20, "mib": 1 << 20, "g": 1 << 30, "gib": 1 << 30,
}

func (s *byteSize) UnmarshalText(text []byte) error {
	written := strings.ToLower(string(text))
	number := strings.TrimRight(written, "kmgib")
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if n *= units[written[len(number):]]; err != nil || !(n >= 1 && n < math.MaxInt64) {
		return fmt.Errorf("%q is not a size above 0, such as 4096, 512KiB, 64MiB or 2GiB", text)
	}
	*s = byteSize(n)
	return nil
}

func (s byteSize) String() string {
	for i, unit := range []string{"GiB", "MiB", "KiB"} {
		if size := byteSize(1) << (30 - 10*i); s >= size {
			return strconv.FormatFloat(math.Round(10*float64(s)/float64(size))/10, 'f', -1, 64) + unit
		}
	}
	return strconv.FormatInt(int64(s), 10)
}

// A count is written as 1000000, 1_000_000 or 1e6.
type count int64

func (c *count) UnmarshalText(text []byte) error {
	written := strings.ReplaceAll(string(text), "_", "")
	n, err := strconv.ParseInt(written, 10, 64)
	if x, inexact := strconv.ParseFloat(written, 64); err != nil && inexact == nil && x == math.Trunc(x) && x < math.MaxInt64 {
		n, err = int64(x), nil
	}
	if err != nil || n <= 0 {
		return fmt.Errorf("%q is not a whole number above 0, such as 1000000 or 1e9", text)
	}
	*c = count(n)
	return nil
}

// A seed is a whole number, in decimal even if it starts with 0, unless it starts with 0x, 0o or 0b.
type seed int64

func (s *seed) UnmarshalText(text []byte) error {
	n, err := strconv.ParseInt(strings.ReplaceAll(string(text), "_", ""), 10, 64)
	if err != nil && strings.ContainsAny(string(text), "xXoObB") {
		n, err = strconv.ParseInt(string(text), 0, 64)
	}
	if err != nil {
		return fmt.Errorf("%q is not a whole number of at most 64 bits", text)
	}
	*s = seed(n)
	return nil
}

// A duration is written as Go's are, or as a number of seconds.
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	t, err := time.ParseDuration(string(text))
	if _, notNumber := strconv.ParseFloat(string(text), 64); notNumber == nil {
		t, err = time.ParseDuration(string(text) + "s")
	}
	if err != nil || t <= 0 {
		return fmt.Errorf("%q is not a time above 0, such as 500ms, 2s or 1m30s", text)
	}
	*d = duration(t)
	return nil
}

func (d duration) String() string { return time.Duration(d).String() }
