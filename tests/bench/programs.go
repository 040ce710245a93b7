package main

import (
	"os"
	"path/filepath"
)

// A group says which targets a program counts towards.
type group int

const (
	general   group = iota // the geometric means
	switching              // the means, and the target for switches
	deep
	facts
)

// A program is one computation, written for each contender in programs/NAME.
// It reads a size and prints a checksum; at size 0 it only starts.
type program struct {
	name, covers string
	group        group
	size         int
	// small is the size at which we meet the interpreters written in Go.
	small int
}

var programs = []program{
	{"calls", "calls", general, 400, 25},
	{"gcd", "integer loops", general, 6000, 500},
	{"mandelbrot", "real loops", general, 600, 60},
	{"orbits", "reals in records", general, 1000000, 40000},
	{"sieve", "arrays", general, 400, 25},
	{"sort", "arrays", general, 100, 8},
	{"lookup", "pointers", general, 1500000, 150000},
	{"trees", "allocation, large live heap", general, 1200, 300},
	{"symbols", "symbols, property lists", general, 20000, 1000},
	{"freevars", "free variables", general, 1200, 100},
	{"words", "strings", general, 1500000, 200000},
	{"closures", "closures", general, 40000, 3000},
	{"queens", "backtracking by recursion", general, 500, 40},
	{"choices", "backtracking by copied frames", general, 200, 0},
	{"searches", "recursive backtracking by copied frames", general, 100, 0},
	{"generators", "generators", switching, 3000000, 400000},
	{"coroutines", "coroutines", switching, 4000, 1000},
	{"deep", "deep recursion", deep, 10000000, 0},
	{"facts", "the database", facts, 1000000, 0},
}

// source returns the program's file with the first of the extensions that it has, or "".
func (p program) source(extensions []string) string {
	for _, extension := range extensions {
		path := filepath.Join("programs", p.name, p.name+extension)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}
