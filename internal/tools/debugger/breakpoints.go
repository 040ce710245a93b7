package debugger

import (
	"math"
	"slices"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/wasmhost"
)

// A Breakpoint pauses a run each time that it comes to a line.
type Breakpoint struct {
	File string // or "" for any
	Line int
	// Condition, if there is one, must hold. One that cannot be evaluated pauses the run too.
	Condition string
}

func (b Breakpoint) isAt(s wasmhost.Step) bool {
	return b.Line == s.Line && (b.File == "" || b.File == s.File)
}

// A visit is the steps that a run has taken on its present line, so that
// it comes to a line once, and again each time round a loop within it.
type visit struct {
	file    string
	line    int
	columns []int
}

// arrives notes a step, and reports whether that starts a visit.
func (v *visit) arrives(s wasmhost.Step) bool {
	again := s.Line != v.line || s.File != v.file || slices.Contains(v.columns, s.Column)
	if again {
		v.file, v.line, v.columns = s.File, s.Line, v.columns[:0]
	}
	v.columns = append(v.columns, s.Column)
	return again
}

func (v visit) clone() visit {
	v.columns = slices.Clone(v.columns)
	return v
}

// An outline is what a run knows of its program's text.
type outline struct {
	files    map[string]*source.File
	routines []analysis.Span
	// definitions are where Lisp takes a step to define a function, which is no call of it.
	definitions map[wasmhost.Step]bool
	lines       map[string][]int // that take steps, in order
}

func outlineOf(info *analysis.Info, files []*source.File) outline {
	o := outline{routines: info.Routines, files: map[string]*source.File{}, definitions: map[wasmhost.Step]bool{}, lines: map[string][]int{}}
	for _, f := range files {
		o.files[f.Name] = f
	}
	for _, r := range info.Routines {
		line, column := r.Pos().LineColumn()
		o.definitions[wasmhost.Step{File: r.File.Name, Line: line, Column: column}] = true
	}
	for _, at := range info.Steps {
		line, _ := at.LineColumn()
		o.lines[at.File.Name] = append(o.lines[at.File.Name], line)
	}
	for _, lines := range o.lines {
		slices.Sort(lines)
	}
	return o
}

// routineAt returns the innermost routine that holds a place, or else the zero Span.
func (o outline) routineAt(file string, line, column int) (innermost analysis.Span) {
	if f := o.files[file]; f != nil {
		at := f.Place(line, column)
		for _, r := range o.routines {
			if r.Holds(at) && r.Start >= innermost.Start && r.Start != at.Offset {
				innermost = r
			}
		}
	}
	return innermost
}

// LineFor returns the line at which a breakpoint that is put on a line takes effect:
// the first from there on that takes a step. If there is none it returns 0.
func (r *Run) LineFor(file string, line int) int {
	lines := r.outline.lines[file]
	if i, _ := slices.BinarySearch(lines, line); i < len(lines) {
		return lines[i]
	}
	return 0
}

// FirstLineOf returns the first line of a routine that takes a step of its own, not of a routine inside it; or 0.
func (r *Run) FirstLineOf(routine analysis.Span) int {
	first, _ := routine.Pos().LineColumn()
	for line := r.LineFor(routine.File.Name, first); line > 0; line = r.LineFor(routine.File.Name, line+1) {
		if !routine.Holds(routine.File.Place(line, 1)) && line > first {
			break
		} else if inner := r.outline.routineAt(routine.File.Name, line, math.MaxInt); inner == routine || inner.Start < routine.Start || inner.File == nil {
			return line
		}
	}
	return 0
}
