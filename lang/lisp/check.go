package lisp

import (
	"math"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/internal/source"
)

const maxFaults = 20

// check reports what the reader would refuse in a program's files, without
// running any of it.
func check(files []*source.File, interlisp bool) source.Errors {
	var faults source.Errors
	c := checker{named: map[string]bool{}}
	perFile := make([]source.Errors, len(files))
	firstSign := make([]int, len(files)+1)
	for i, file := range files {
		c.file, c.faults = file, nil
		table := sexpr.TableOf(file.Text, interlisp)
		for from := 0; from >= 0 && len(c.faults) < maxFaults; {
			from = c.scan(table, from)
		}
		perFile[i], firstSign[i+1] = c.faults, len(c.signs)
	}
	for i := range files {
		if foreign := c.foreign(c.signs[firstSign[i]:firstSign[i+1]]); foreign != nil {
			perFile[i] = source.Errors{foreign}
		}
		faults = append(faults, perFile[i]...)
	}
	return faults
}

type checker struct {
	file   *source.File
	faults source.Errors
	signs  []sign
	named  map[string]bool // the foreign words that the program may itself define
}

// scan checks from an offset on. After a bracket that is never closed it returns
// where the next top-level form seems to start, and otherwise -1.
func (c *checker) scan(table sexpr.Table, from int) int {
	s := sexpr.New(c.file.Text[from:], table)
	s.Program = true
	before := len(c.faults)
	for previous := sexpr.End; len(c.faults) < maxFaults; {
		token := s.Next()
		at := c.file.At(from + s.Start)
		switch token {
		case sexpr.End:
			return -1
		case sexpr.Symbol:
			if s.Inner == nil && s.Word == "STOP" {
				return -1
			}
			if table == sexpr.Typed {
				c.noteSymbol(s, previous == sexpr.Open, at)
			} else if _, foreign := foreignHeads[s.Word]; foreign {
				c.named[s.Word] = true // a saved file may define it for the typed ones
			}
		case sexpr.Float:
			if x, _ := strconv.ParseFloat(s.Word, 64); math.IsInf(x, 0) {
				c.faults.Add(at, "%s is too large for a floating-point number", s.Word)
			}
		case sexpr.Fault:
			if s.Message == sexpr.Unclosed {
				return c.unclosed(at, before)
			}
			if c.faults.Add(at, "%s", s.Message); s.Message == sexpr.TooDeep {
				return -1
			}
		}
		previous = token
	}
	return -1
}

// unclosed reports a bracket, in order, and drops the faults that scanning will find again.
func (c *checker) unclosed(at source.Pos, before int) int {
	next := strings.Index(c.file.Text[at.Offset:], "\n(")
	if next >= 0 {
		next += at.Offset + 1
	}
	found := c.faults[before:]
	c.faults = c.faults[:before:before]
	for _, fault := range found {
		if fault.Pos.Offset < at.Offset {
			c.faults = append(c.faults, fault)
		}
	}
	c.faults.Add(at, sexpr.Unclosed)
	for _, fault := range found {
		if fault.Pos.Offset >= at.Offset && (next < 0 || fault.Pos.Offset < next) {
			c.faults = append(c.faults, fault)
		}
	}
	return next
}
