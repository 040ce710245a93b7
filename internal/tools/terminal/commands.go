package terminal

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools/debugger"
)

type command struct {
	names, operand, help string
	obey                 func(s *Session, operand string) error
}

func commands() []command {
	return []command{
		{"break b", "[FILE:]LINE|NAME [if CONDITION]", "pause at a line, or in a routine; alone, list the breakpoints", (*Session).setBreakpoint},
		{"delete d", "[N]", "delete a breakpoint, or all", (*Session).deleteBreakpoint},
		{"continue c run r", "", "go on to a breakpoint", forward((*debugger.Run).Continue)},
		{"next n", "", "go to the next line, over calls", forward((*debugger.Run).StepOver)},
		{"step s", "", "go to the next line, into calls", forward((*debugger.Run).StepIn)},
		{"out o finish", "", "go on until this call has returned", forward((*debugger.Run).StepOut)},
		{"back", "", "go back a line", backward((*debugger.Run).BackOneLine)},
		{"rewind", "", "go back to the last breakpoint, or to the start", backward((*debugger.Run).BackToBreakpoint)},
		{"print p", "EXPRESSION", "show a value", (*Session).print},
		{"open", "EXPRESSION", "show a value's parts", (*Session).open},
		{"vars v", "", "show the frame's variables", func(s *Session, _ string) error { return s.list(s.thread.To(s.frame)) }},
		{"globals", "", "show the global variables", func(s *Session, _ string) error { return s.list(inspect.Path{inspect.Globals}) }},
		{"bt where", "[N]", "list the frames, or the first N", (*Session).backtrace},
		{"frame f", "N", "look at frame N", (*Session).chooseFrame},
		{"threads", "", "list the processes", (*Session).listThreads},
		{"thread", "N", "look at process N", (*Session).chooseThread},
		{"list l", "", "show the source around the frame's line", (*Session).listSource},
		{"help h", "", "show this; an empty line repeats the last command", (*Session).help},
		{"quit q", "", "leave", func(*Session, string) error { return errQuit }},
	}
}

func (s *Session) obey(line string) error {
	word, operand, _ := strings.Cut(line, " ")
	var known []string
	for _, c := range commands() {
		if known = append(known, strings.Fields(c.names)...); slices.Contains(known, word) {
			return c.obey(s, strings.TrimSpace(operand))
		}
	}
	return fmt.Errorf("there is no command %s%s", word, cmp.Or(source.Suggest(word, slices.Values(known)), "; help lists them"))
}

func (s *Session) help(string) error {
	for _, c := range commands() {
		names := strings.Fields(c.names)
		s.say("  %-42s %s", strings.Join(names[:min(len(names), 2)], ", ")+" "+c.operand, c.help)
	}
	return nil
}

func forward(move func(*debugger.Run)) func(*Session, string) error {
	return backward(func(r *debugger.Run) error {
		if r.State == debugger.Ended {
			return errors.New("the program has ended; back and rewind go into it again")
		}
		move(r)
		return nil
	})
}

func backward(move func(*debugger.Run) error) func(*Session, string) error {
	return func(s *Session, _ string) error {
		err := move(s.Run)
		if err == nil {
			s.await()
		}
		return err
	}
}

func (s *Session) showBreakpoint(i int) {
	b, condition := s.Run.Breakpoints[i], ""
	if b.Condition != "" {
		condition = " if " + b.Condition
	}
	s.say("breakpoint %d at %s:%d%s", i+1, b.File, b.Line, condition)
}

func (s *Session) setBreakpoint(operand string) error {
	if operand == "" {
		for i := range s.Run.Breakpoints {
			s.showBreakpoint(i)
		}
		return nil
	}
	where, condition, _ := strings.Cut(operand, " if ")
	file, line, err := s.locate(strings.TrimSpace(where))
	if err != nil {
		return err
	}
	if line = s.Run.LineFor(file, line); line == 0 {
		return fmt.Errorf("nothing runs on or after that line of %s", file)
	}
	b := debugger.Breakpoint{File: file, Line: line, Condition: strings.TrimSpace(condition)}
	s.Run.Breakpoints = append(slices.DeleteFunc(s.Run.Breakpoints, func(old debugger.Breakpoint) bool { return old.File == file && old.Line == line }), b)
	s.showBreakpoint(len(s.Run.Breakpoints) - 1)
	return nil
}

// locate takes LINE for one of the frame's file.
func (s *Session) locate(where string) (file string, line int, err error) {
	colon := strings.LastIndexByte(where, ':')
	if line, err = strconv.Atoi(where[colon+1:]); err != nil {
		return s.locateRoutine(where)
	}
	if colon < 0 {
		f, _ := s.place()
		return cmp.Or(f.File, s.Analysis.Files[0].Name), line, nil
	}
	for _, f := range s.Analysis.Files {
		if name := where[:colon]; f.Name == name || filepath.Base(f.Name) == name {
			return f.Name, line, nil
		}
	}
	return "", 0, fmt.Errorf("the program has no file %s", where[:colon])
}

// locateRoutine gives the first line of a routine's own statements, which may follow the routines inside it.
func (s *Session) locateRoutine(name string) (file string, line int, err error) {
	var names []string
	for _, o := range s.Analysis.Objects {
		if o.Extent.File == nil || o.Kind != analysis.Function && o.Kind != analysis.Test {
			continue
		}
		if names = append(names, o.Name); strings.EqualFold(o.Name, name) {
			if line = s.Run.FirstLineOf(o.Extent); line > 0 {
				return o.Extent.File.Name, line, nil
			}
		}
	}
	return "", 0, fmt.Errorf("the program has no routine %s%s", name, source.Suggest(name, slices.Values(names)))
}

// number reads one from 1 up to most, and returns it less one.
func number(operand string, most int, what string) (int, error) {
	n, err := strconv.Atoi(operand)
	if err != nil || n < 1 || n > most {
		return 0, fmt.Errorf("there is no %s %s", what, operand)
	}
	return n - 1, nil
}

func (s *Session) deleteBreakpoint(operand string) error {
	if operand == "" {
		s.Run.Breakpoints = nil
		return nil
	}
	i, err := number(operand, len(s.Run.Breakpoints), "breakpoint")
	if err == nil {
		s.Run.Breakpoints = slices.Delete(s.Run.Breakpoints, i, i+1)
	}
	return err
}

func (s *Session) print(operand string) error {
	v, err := s.Run.Evaluate(s.thread, s.frame, operand)
	if err == nil {
		s.say("%s", v.Value)
	}
	return err
}

func (s *Session) open(operand string) error {
	v, err := s.Run.Evaluate(s.thread, s.frame, operand)
	if err != nil || !v.Opens {
		return cmp.Or(err, fmt.Errorf("%s has no parts", v.Value))
	}
	return s.list(v.Path)
}

const mostListed = 100

func (s *Session) list(path inspect.Path) error {
	a, err := s.Run.Look(path, 0, mostListed)
	for _, p := range a.Parts {
		s.say("  %s = %s", p.Name, p.Value)
	}
	if a.Total == 0 && err == nil {
		s.say("  none")
	}
	s.sayRest(a)
	return err
}

func (s *Session) sayRest(a inspect.Answer) {
	if a.Total > len(a.Parts) {
		s.say("  and %d more", a.Total-len(a.Parts))
	}
}

// backtrace shows each frame's first few variables, which start with its parameters.
func (s *Session) backtrace(operand string) error {
	const usualFrames, variables = 20, 4
	n, _ := strconv.Atoi(operand)
	frames, err := s.Run.Look(s.thread, 0, cmp.Or(max(n, 0), usualFrames))
	for i, f := range frames.Parts {
		own, _ := s.Run.Look(s.thread.To(i), 0, variables)
		with := ""
		for j, p := range own.Parts {
			with += fmt.Sprintf(", %s%s = %s", []string{"with ", ""}[min(j, 1)], p.Name, p.Value)
		}
		s.say("  %d %s at %s:%d%s", i+1, f.Name, f.File, f.Line, with)
	}
	s.sayRest(frames)
	return err
}

func (s *Session) chooseFrame(operand string) error {
	frames, _ := s.Run.Look(s.thread, 0, 0)
	i, err := number(operand, frames.Total, "frame")
	if err == nil {
		s.frame = i
		s.showFrame()
	}
	return err
}

func (s *Session) listThreads(string) error {
	threads, err := s.Run.Threads()
	for i, t := range threads {
		s.say("  %d %s, %s", i+1, t.Name, t.Value)
	}
	return err
}

func (s *Session) chooseThread(operand string) error {
	threads, _ := s.Run.Threads()
	i, err := number(operand, len(threads), "thread")
	if err == nil {
		s.thread, s.frame = threads[i].Path, 0
		s.showFrame()
	}
	return err
}

func (s *Session) listSource(string) error {
	const around = 5
	f, err := s.place()
	file := s.Analysis.File(f.File)
	if file == nil {
		return cmp.Or(err, errors.New("this frame has no source"))
	}
	last, _ := file.At(max(len(file.Text)-1, 0)).LineColumn()
	for line := max(f.Line-around, 1); line <= min(f.Line+around, last); line++ {
		s.say("%s%4d  %s", map[bool]string{false: "  ", true: "=>"}[line == f.Line], line, file.Line(line))
	}
	return nil
}
