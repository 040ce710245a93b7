package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/quantity"
)

type (
	byteSize = quantity.Size
	count    = quantity.Count
	duration = quantity.Duration
)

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
