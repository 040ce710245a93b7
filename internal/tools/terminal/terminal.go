// Package terminal is the debugger's face at a terminal: it reads commands, and prints where the program stands.
package terminal

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/wasmhost"
)

// A Session debugs one run.
type Session struct {
	Run      *debugger.Run
	Analysis *tools.Analysis
	Out      io.Writer
	// ReadLine prompts for a line, and gives io.EOF when there are no more.
	ReadLine func(prompt string) (string, error)
	// Interrupted reports, once, that the user wants the program to stop.
	Interrupted func() bool

	console debugger.Console
	midLine bool // the program's output has not ended its line
	thread  inspect.Path
	frame   int
}

var errQuit = errors.New("quit")

// Converse takes the program to its first line, and then obeys commands until they end.
func (s *Session) Converse() error {
	s.Run.StepIn()
	s.await()
	for last := ""; ; {
		line, err := s.ReadLine("(telos) ")
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if line = strings.TrimSpace(line); line == "" {
			line = last
		}
		if last = line; line == "" {
			continue
		}
		if err := s.obey(line); errors.Is(err, errQuit) {
			return nil
		} else if err != nil {
			s.say("%v", err)
		}
	}
}

func (s *Session) say(format string, args ...any) {
	if s.midLine {
		fmt.Fprintln(s.Out)
	}
	fmt.Fprintf(s.Out, format+"\n", args...)
	s.midLine = false
}

// advance runs the program until it pauses or ends, and gives it the lines that it asks for.
func (s *Session) advance() {
	for s.Run.State == debugger.Running || s.Run.State == debugger.Waiting {
		s.Run.Advance()
		for _, piece := range s.console.News(s.Run) {
			_, _ = s.Out.Write(piece.Bytes) // a screen that has gone ends the commands too
			s.midLine = piece.Bytes[len(piece.Bytes)-1] != '\n'
		}
		if s.Interrupted() {
			s.Run.Stop()
		} else if s.Run.State == debugger.Waiting {
			if s.midLine {
				fmt.Fprintln(s.Out)
				s.midLine = false
			}
			if line, err := s.ReadLine("(input) "); err == nil {
				s.Run.Type([]byte(line+"\n"), false)
			} else {
				s.Run.Type(nil, true)
			}
		}
	}
}

// await advances, and then says where the program stands. After a failure, that is just before it.
func (s *Session) await() {
	s.advance()
	s.thread, s.frame = inspect.Path{inspect.Current}, 0
	failure, failed := errors.AsType[*wasmhost.RunError](s.Run.Err)
	switch {
	case s.Run.State == debugger.Ended && failed:
		if s.say("failed: %s", failure.Message); s.Run.BackOneStep() == nil {
			s.await()
		}
		return
	case s.Run.Err != nil:
		s.say("%v", s.Run.Err)
	case s.Run.State == debugger.Ended:
		s.say("the program has ended")
	}
	if s.Run.State == debugger.Paused {
		s.showFrame()
	}
}

// place returns the frame that commands look at.
func (s *Session) place() (inspect.Part, error) {
	frames, err := s.Run.Look(s.thread, s.frame, 1)
	if err == nil && len(frames.Parts) == 0 {
		err = errors.New("there is no such frame")
	}
	if err != nil {
		return inspect.Part{}, err
	}
	return frames.Parts[0], nil
}

func (s *Session) showFrame() {
	f, err := s.place()
	if err != nil {
		s.say("%v", err)
		return
	}
	excerpt := ""
	if file := s.Analysis.File(f.File); file != nil {
		excerpt = source.Excerpt(file.Line(f.Line), f.Column)
	}
	s.say("%s at %s:%d%s", f.Name, f.File, f.Line, excerpt)
}
