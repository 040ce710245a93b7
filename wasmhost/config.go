package wasmhost

import (
	"io"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A Config says what a machine may use. The zero Config grants nothing.
type Config struct {
	// Stdin is read as text. Without it, input is empty.
	Stdin io.Reader
	// Stdout and Stderr get what the program writes. Without them it is dropped.
	Stdout, Stderr io.Writer
	// Args are the program's arguments. They grant nothing.
	Args []string
	// Files may be read, made and written.
	Files []string
	// Dirs grant all that lies inside them.
	Dirs []Dir
	// Data are files in memory, by name, which may only be read. They come before Files and Dirs.
	Data map[string][]byte
	// Funcs may be called by the program.
	Funcs ffi.Funcs
	// Database is a file to keep the database in. Without it, that is in memory.
	Database string
	// Clock tells the time. Without it the program sees a clock that starts in
	// 1970 and gains a millisecond at each reading, so runs repeat.
	Clock func() time.Time
	// Seed starts the program's random numbers.
	Seed int64
	// Cores is how many items of PARALLEL may be worked out at once, each in a goroutine. If 0, it is 1.
	// With more, Funcs and Clock must be safe to call from many goroutines.
	Cores int
	// Interpret has Lisp compile none of the program's functions.
	Interpret bool
	// Step is asked before each step of a program compiled with lang.Options.Debug.
	// If it returns true, the machine pauses with ErrStep. It may not use the machine.
	Step func(Step) bool
	// Profile is told of all the fuel that the machine uses, and where: the frames, innermost
	// first, which it may not keep. Package profile writes that for pprof. The run is slower.
	Profile func(frames []Frame, fuel int64)

	Limits Limits
}

// A Dir is a granted folder. Neither ".." nor a link leads out of it.
type Dir struct {
	Path     string
	ReadOnly bool
}

func (c *Config) settings() service.Settings {
	s := service.Settings{
		Interpret: c.Interpret, Memory: c.Limits.Memory, Database: c.Database,
		Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr, Args: c.Args, Files: c.Files, Data: c.Data,
		MaxOutput: c.Limits.Output, Seed: c.Seed, Clock: c.Clock,
	}
	for _, d := range c.Dirs {
		s.Dirs = append(s.Dirs, service.Dir(d))
	}
	return s
}
