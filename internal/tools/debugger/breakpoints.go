package debugger

import (
	"cmp"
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

// A visit is the steps that a run has taken on its present line, so that it comes to a line
// once, and again each time round a loop within it, but not when a call returns into it.
type visit struct {
	last    wasmhost.Step
	columns []int
	left    map[Breakpoint][]int // the columns of each line's latest visit, as they were when the run left it
}

// arrives notes a step, and reports whether that starts a visit.
func (v *visit) arrives(s wasmhost.Step, o *outline) (starts bool) {
	if s.Line == v.last.Line && s.File == v.last.File {
		starts = slices.Contains(v.columns, s.Column)
	} else {
		if v.left == nil {
			v.left = map[Breakpoint][]int{}
		}
		v.left[Breakpoint{File: v.last.File, Line: v.last.Line}] = v.columns
		v.columns = v.left[Breakpoint{File: s.File, Line: s.Line}]
		further := len(v.columns) > 0 && s.Column > slices.Max(v.columns)
		starts = !further || o.routineAt(s.File, s.Line, s.Column) == o.routineAt(v.last.File, v.last.Line, v.last.Column)
	}
	if starts {
		v.columns = v.columns[:0]
	}
	v.last, v.columns = s, append(v.columns, s.Column)
	return starts
}

func (v visit) clone() visit {
	copied := visit{v.last, slices.Clone(v.columns), map[Breakpoint][]int{}}
	for line, columns := range v.left {
		copied.left[line] = slices.Clone(columns)
	}
	return copied
}

// An outline is what a run knows of its program's text.
type outline struct {
	files    map[string]*source.File
	routines []analysis.Span
	// definitions are where Lisp takes a step to define a function, which is no call of it.
	definitions map[wasmhost.Step]bool
	steps       map[string][]wasmhost.Step // the places of the other steps, in order
}

func outlineOf(info *analysis.Info, files []*source.File) outline {
	o := outline{routines: info.Routines, files: map[string]*source.File{}, definitions: map[wasmhost.Step]bool{}, steps: map[string][]wasmhost.Step{}}
	for _, f := range files {
		o.files[f.Name] = f
	}
	for _, r := range info.Routines {
		line, column := r.Pos().LineColumn()
		o.definitions[wasmhost.Step{File: r.File.Name, Line: line, Column: column}] = true
	}
	for _, at := range info.Steps {
		line, column := at.LineColumn()
		if s := (wasmhost.Step{File: at.File.Name, Line: line, Column: column}); !o.definitions[s] {
			o.steps[s.File] = append(o.steps[s.File], s)
		}
	}
	for _, steps := range o.steps {
		slices.SortFunc(steps, func(a, b wasmhost.Step) int { return cmp.Compare(a.Line, b.Line) })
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

// LineFor returns the line at which a breakpoint that is put on a line takes effect, or 0 if there is none.
// That is the line itself if it takes a step, and otherwise the nearest that does in the same routine.
func (r *Run) LineFor(file string, line int) int {
	if slices.ContainsFunc(r.outline.steps[file], func(s wasmhost.Step) bool { return s.Line == line }) {
		return line
	}
	var innermost analysis.Span
	for _, routine := range r.outline.routines {
		first, _ := routine.Pos().LineColumn()
		last, _ := routine.File.At(routine.End).LineColumn()
		if routine.File.Name == file && first <= line && line <= last && routine.Start >= innermost.Start {
			innermost = routine
		}
	}
	return r.outline.lineIn(innermost, file, line)
}

// FirstLineOf returns the first line of a routine that takes a step of its own, not of a routine inside it; or 0.
func (r *Run) FirstLineOf(routine analysis.Span) int {
	return r.outline.lineIn(routine, routine.File.Name, 0)
}

// lineIn returns the first line, from one on, at which a routine takes a step of its own; or else its last such line.
// The zero routine is the top level, for which only a later line will do.
func (o outline) lineIn(routine analysis.Span, file string, from int) (last int) {
	for _, s := range o.steps[file] {
		switch {
		case routine.File == nil && s.Line < from, routine.File != nil && !routine.Holds(routine.File.Place(s.Line, s.Column)):
		case o.routineAt(file, s.Line, s.Column) != routine:
		case s.Line >= from:
			return s.Line
		default:
			last = s.Line
		}
	}
	return last
}
