package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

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
	Seed      int64    `placeholder:"N" help:"Random seed (fixed by default, so runs repeat)."`
	Interpret bool     `help:"Lisp: compile no user function."`

	Eager           bool `hidden:"" help:"Compile each Lisp function at its first call."`
	Stress          bool `hidden:"" help:"Spill and collect at every safe point."`
	WasmInterpreter bool `hidden:"" help:"Run on wazero's interpreter."`
}

func (f *machineFlags) config(args arguments) (wasmhost.Config, error) {
	c := wasmhost.Config{
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: args, Files: args,
		Database: f.DB, Clock: time.Now, Seed: f.Seed, Interpret: f.Interpret,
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
		options = append(options, wasmhost.WithEagerCompiler())
	}
	if f.Stress {
		options = append(options, wasmhost.WithStress())
	}
	if f.WasmInterpreter {
		options = append(options, wasmhost.WithInterpreter())
	}
	return wasmhost.NewEngine(ctx, options...)
}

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
