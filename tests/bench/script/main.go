// Command script runs a Lua, JavaScript or Starlark file in its Go interpreter.
// Lua reads the size from standard input itself; the others find it in `size`.
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"
	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

var interpreters = map[string]func(path string) error{".lua": runLua, ".js": runJavaScript, ".star": runStarlark}

func main() {
	if len(os.Args) != 2 || interpreters[filepath.Ext(os.Args[1])] == nil {
		fmt.Fprintln(os.Stderr, "usage: script FILE.{lua,js,star} < SIZE")
		os.Exit(2)
	}
	if err := interpreters[filepath.Ext(os.Args[1])](os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func runLua(path string) error {
	state := lua.NewState()
	defer state.Close()
	return state.DoFile(path)
}

func runJavaScript(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var size int
	if _, err := fmt.Scan(&size); err != nil {
		return err
	}
	vm := goja.New()
	if err := vm.Set("size", size); err != nil {
		return err
	}
	if err := vm.Set("print", func(s string) { fmt.Println(s) }); err != nil {
		return err
	}
	_, err = vm.RunScript(path, string(text))
	return err
}

func runStarlark(path string) error {
	var size int
	if _, err := fmt.Scan(&size); err != nil {
		return err
	}
	thread := &starlark.Thread{Print: func(_ *starlark.Thread, s string) { fmt.Println(s) }}
	_, err := starlark.ExecFileOptions(&syntax.FileOptions{While: true, Recursion: true}, thread, path, nil,
		starlark.StringDict{"size": starlark.MakeInt(size), "math": math.Module})
	return err
}
