package main

import (
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
)

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if m := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); m != nil {
		return string(m[1])
	}
	return "an unnamed processor"
}

// versions names Go and the installed peers. Those written in Go are fixed by go.mod.
func (b *bench) versions() string {
	flags := map[string]string{"fpc": "-iV", "chez": "--version", "luajit": "-v", "lua": "-v", "swipl": "--version"}
	found := []string{runtime.Version()}
	for _, c := range b.contenders {
		if flag, ok := flags[c.name]; ok {
			out, _ := exec.Command(c.tool, flag).CombinedOutput()
			found = append(found, c.name+" "+string(regexp.MustCompile(`\d+(\.\d+)+`).Find(out)))
		}
	}
	return strings.Join(found, ", ")
}
