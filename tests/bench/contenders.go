package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
)

// A contender is one implementation of one language.
type contender struct {
	name       string
	extensions []string
	tools      []string // the commands it may be installed as
	tool       string   // the one found
	// prepare compiles a source ahead of time, where that is how the contender
	// is used, and returns the command that runs it.
	prepare func(tool, source, scratch string) ([]string, error)
}

var (
	ours    = []string{"telos", "lisp"}
	goPeers = []string{"gopher-lua", "goja", "starlark"}
)

func allContenders(telos, script string) []contender {
	return []contender{
		{name: "telos", extensions: []string{".pas", ".tel"}, tools: []string{telos}, prepare: direct("run")},
		{name: "lisp", extensions: []string{".lisp"}, tools: []string{telos}, prepare: direct("run")},
		{name: "fpc", extensions: []string{".pas"}, tools: []string{"fpc"}, prepare: freePascal},
		{name: "chez", extensions: []string{".ss"}, tools: []string{"chezscheme", "chez"}, prepare: chez},
		{name: "luajit", extensions: []string{".lua"}, tools: []string{"luajit"}, prepare: direct()},
		{name: "lua", extensions: []string{".lua"}, tools: []string{"lua5.4"}, prepare: direct()},
		{name: "swipl", extensions: []string{".pl"}, tools: []string{"swipl"}, prepare: direct("-O")},
		{name: "gopher-lua", extensions: []string{".lua"}, tools: []string{script}, prepare: direct()},
		{name: "goja", extensions: []string{".js"}, tools: []string{script}, prepare: direct()},
		{name: "starlark", extensions: []string{".star"}, tools: []string{script}, prepare: direct()},
	}
}

// find sets tool, and reports whether the contender is installed.
func (c *contender) find() bool {
	for _, name := range c.tools {
		if path, err := exec.LookPath(name); err == nil {
			c.tool = path
			return true
		}
	}
	return false
}

func direct(flags ...string) func(tool, source, scratch string) ([]string, error) {
	return func(tool, source, _ string) ([]string, error) {
		return slices.Concat([]string{tool}, flags, []string{source}), nil
	}
}

// In ISO mode fpc may evaluate the left side of mod twice, so no program has a call there.
func freePascal(tool, source, scratch string) ([]string, error) {
	binary := filepath.Join(scratch, filepath.Base(source)+".exe")
	_, err := job{command: []string{tool, "-Miso", "-O2", "-Cr", "-Co", "-FE" + scratch, "-o" + binary, source}}.run()
	return []string{binary}, err
}

func chez(tool, source, scratch string) ([]string, error) {
	object := filepath.Join(scratch, filepath.Base(source)+".so")
	_, err := job{command: []string{tool, "-q"}, input: fmt.Sprintf("(compile-program %q %q)", source, object)}.run()
	return []string{tool, "--program", object}, err
}
