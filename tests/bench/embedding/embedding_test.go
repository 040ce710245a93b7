// Package embedding sets the costs of embedding Telos beside gopher-lua's and goja's.
package embedding

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// Each program has add(a, b), and again(n), which calls Go's host n times.
var sources = []lang.Source{
	{Name: "telos.tel", Text: `program p;
		type link = ^cell; cell = record next: link; n: Int64 end;
		var kept: link;
		function host(n: integer): integer; external;
		function add(a, b: integer): integer; begin add := a + b end;
		procedure again(n: integer); var i, x: integer; begin for i := 1 to n do x := host(i) end;
		procedure keep(n: integer); var i: integer; c: link;
		begin for i := 1 to n do begin new(c); c^.next := kept; kept := c end end;
		procedure spin; begin while true do end;
		begin end.`},
	{Name: "lisp.lisp", Text: `
		(SETQ KEPT NIL)
		(DE ADD (A B) (+ A B))
		(DE AGAIN (N) (for I from 1 to N do (HOST I)))
		(DE KEEP (N) (RPTQ N (push KEPT 0)) NIL)
		(DE SPIN () (while T do NIL))`},
}

const (
	luaSource = `function add(a, b) return a + b end function again(n) for i = 1, n do host(i) end end`
	jsSource  = `function add(a, b) { return a + b } function again(n) { for (let i = 1; i <= n; i++) host(i) }`
)

var (
	ctx     = context.Background()
	engine  = must(wasmhost.NewEngine(ctx))
	luaCode = must(lua.Compile(must(parse.Parse(strings.NewReader(luaSource), "p")), "p"))
	jsCode  = must(goja.Compile("p", jsSource, false))
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func host(n int64) int64 { return n }

// An instance is a program whose top level has run.
type instance struct {
	call  func(name string, args ...int) int64
	close func()
}

func startMachine(program *lang.Program) *wasmhost.Machine {
	m := must(engine.Start(ctx, program, wasmhost.Config{Funcs: ffi.Funcs{"host": host}}))
	check(m.Run(ctx))
	return m
}

func startTelos(program *lang.Program) instance {
	m := startMachine(program)
	return instance{func(name string, args ...int) int64 {
		values := make([]any, 0, 2)
		for _, a := range args {
			values = append(values, a)
		}
		n, _ := must(m.Call(ctx, name, values...)).(int64)
		return n
	}, func() { check(m.Close(ctx)) }}
}

func startLua() instance {
	state := lua.NewState()
	state.SetGlobal("host", state.NewFunction(func(s *lua.LState) int {
		s.Push(lua.LNumber(host(s.CheckInt64(1))))
		return 1
	}))
	state.Push(state.NewFunctionFromProto(luaCode))
	check(state.PCall(0, 0, nil))
	return instance{func(name string, args ...int) int64 {
		state.Push(state.GetGlobal(name))
		for _, a := range args {
			state.Push(lua.LNumber(a))
		}
		check(state.PCall(len(args), 1, nil))
		defer state.Pop(1)
		return state.ToInt64(-1)
	}, state.Close}
}

func startJS() instance {
	vm := goja.New()
	check(vm.Set("host", host))
	must(vm.RunProgram(jsCode))
	return instance{func(name string, args ...int) int64 {
		values := make([]goja.Value, 0, 2)
		for _, a := range args {
			values = append(values, vm.ToValue(a))
		}
		f, _ := goja.AssertFunction(vm.Get(name))
		return must(f(nil, values...)).ToInteger()
	}, func() {}}
}

func eachProgram(b *testing.B, run func(*testing.B, *lang.Program)) {
	for _, s := range sources {
		program := must(lang.Compile(s))
		check(startMachine(program).Close(ctx)) // machine code is made once for an engine
		b.Run(string(s.Language()), func(b *testing.B) { run(b, program) })
	}
}

func each(b *testing.B, run func(*testing.B, func() instance)) {
	eachProgram(b, func(b *testing.B, p *lang.Program) { run(b, func() instance { return startTelos(p) }) })
	b.Run("gopher-lua", func(b *testing.B) { run(b, startLua) })
	b.Run("goja", func(b *testing.B) { run(b, startJS) })
}

// BenchmarkStart starts a compiled program, runs its top level and closes it.
func BenchmarkStart(b *testing.B) {
	each(b, func(b *testing.B, start func() instance) {
		for b.Loop() {
			start().close()
		}
	})
}

func BenchmarkCallFromGo(b *testing.B) {
	each(b, func(b *testing.B, start func() instance) {
		in := start()
		defer in.close()
		for b.Loop() {
			if in.call("add", 3, 4) != 7 {
				b.Fatal("wrong sum")
			}
		}
	})
}

func BenchmarkCallToGo(b *testing.B) {
	each(b, func(b *testing.B, start func() instance) {
		in := start()
		defer in.close()
		b.ResetTimer()
		in.call("again", b.N)
	})
}

// BenchmarkIdle reports the live Go heap for each of many instances. A small machine's memory is in it.
func BenchmarkIdle(b *testing.B) {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	each(b, func(b *testing.B, start func() instance) {
		for b.Loop() {
			before, all := live(), make([]instance, 200)
			for i := range all {
				all[i] = start()
			}
			b.ReportMetric((live()-before)/1024/float64(len(all)), "KiB/instance")
			for _, in := range all {
				in.close()
			}
		}
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkFork copies and closes a machine of at least 1 MB. Neither peer can.
func BenchmarkFork(b *testing.B) {
	eachProgram(b, func(b *testing.B, p *lang.Program) {
		m := startMachine(p)
		defer m.Close(ctx)
		for m.Stats().Memory < 1e6 {
			must(m.Call(ctx, "keep", 100))
		}
		for b.Loop() {
			check(must(m.Fork(ctx)).Close(ctx))
		}
		b.ReportMetric(float64(m.Stats().Memory)/1e6, "MB")
	})
}

// BenchmarkCancel reports how long after its deadline an endless loop returns.
func BenchmarkCancel(b *testing.B) {
	eachProgram(b, func(b *testing.B, p *lang.Program) {
		m := startMachine(p)
		defer m.Close(ctx)
		var delays []time.Duration
		for b.Loop() {
			deadline := time.Now().Add(5 * time.Millisecond)
			brief, cancel := context.WithDeadline(ctx, deadline)
			if _, err := m.Call(brief, "spin"); !errors.Is(err, context.DeadlineExceeded) {
				b.Fatal(err)
			}
			delays = append(delays, time.Since(deadline))
			cancel()
			m.Abort()
		}
		slices.Sort(delays)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(delays[len(delays)/2].Seconds()*1000, "ms-median")
		b.ReportMetric(delays[len(delays)-1].Seconds()*1000, "ms-worst")
	})
}
