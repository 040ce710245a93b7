package main

import (
	"context"
	"errors"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/wasmhost"
)

// machineFlags say what a machine may use.
type machineFlags struct {
	Memory    byteSize `default:"1GiB" placeholder:"SIZE" help:"Limit on memory, such as 64MiB (default 1GiB)."`
	Fuel      count    `placeholder:"N" help:"Limit on work: about a unit for each call or turn of a loop."`
	Timeout   duration `placeholder:"TIME" help:"Limit on time, such as 2s or 1m30s."`
	MaxOutput byteSize `placeholder:"SIZE" help:"Limit on all that the program writes."`
	Dir       []string `placeholder:"PATH[:ro]" sep:"none" help:"A folder that the program may use, or with :ro only read. Otherwise it reaches only the files named after --."`
	DB        string   `name:"db" placeholder:"FILE" help:"Keep the database in this file."`
	Seed      seed     `placeholder:"N" help:"Random seed (fixed by default, so runs repeat)."`
	Interpret bool     `help:"Lisp: compile no user function."`

	Eager           bool   `hidden:"" help:"Compile each Lisp function at its first call."`
	EagerLoops      bool   `hidden:"" help:"Compile each Lisp function in the middle of its first loop."`
	Stress          bool   `hidden:"" help:"Spill, collect and audit the heap at safe points."`
	StressEvery     int64  `hidden:"" default:"1" help:"The mean fuel between those."`
	StressSeed      uint32 `hidden:"" help:"The seed for when and how to collect."`
	WasmInterpreter bool   `hidden:"" help:"Run on wazero's interpreter."`

	cramped bool // Memory has been lowered to fit the process's address space
}

// Go cannot recover from running out of address space, so that is kept at a distance.
const (
	leastAddressSpace = 224 << 20
	spareAddressSpace = 256 << 20 // for threads, and for Go's heap, which grows 64 MiB at a time
)

// fitAddressSpace lowers the limit on memory if need be. A machine reserves twice
// that for its heap, and the host may hold as much as the limit.
func (f *machineFlags) fitAddressSpace() {
	if most := byteSize(max((addressSpaceLeft()-spareAddressSpace)/3, 8<<20)); most < f.Memory {
		f.Memory, f.cramped = most, true
	}
}

func (f *machineFlags) config(args arguments) (wasmhost.Config, error) {
	f.fitAddressSpace()
	c := wasmhost.Config{
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: args, Files: args,
		Database: f.DB, Clock: time.Now, Seed: int64(f.Seed), Interpret: f.Interpret, Cores: runtime.GOMAXPROCS(0),
		Limits: wasmhost.Limits{Memory: int64(f.Memory), Fuel: int64(f.Fuel), Output: int64(f.MaxOutput)},
	}
	for _, dir := range f.Dir {
		path, readOnly := strings.CutSuffix(dir, ":ro")
		info, err := os.Stat(path)
		if err == nil && !info.IsDir() {
			err = errors.New("not a folder")
		}
		if err != nil {
			return c, fileError("--dir "+path, err)
		}
		c.Dirs = append(c.Dirs, wasmhost.Dir{Path: path, ReadOnly: readOnly})
	}
	return c, nil
}

func (f *machineFlags) engine(ctx context.Context) (*wasmhost.Engine, error) {
	options := []wasmhost.Option{wasmhost.WithCache(cacheDir())}
	if f.Eager {
		options = append(options, tuning.Eager)
	}
	if f.EagerLoops {
		options = append(options, tuning.EagerLoops)
	}
	if f.Stress {
		options = append(options, tuning.Stress(f.StressEvery, f.StressSeed))
	}
	if f.WasmInterpreter {
		options = append(options, wasmhost.WithInterpreter())
	}
	return wasmhost.NewEngine(ctx, options...)
}
