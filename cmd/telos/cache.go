package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/telos/telos/lang"
)

const (
	worthKeeping = 10 * time.Millisecond // of compiling
	maxPrograms  = 100
)

// cacheDir returns where compiled code is kept, or "" for nowhere.
func cacheDir() string {
	switch dir := os.Getenv("TELOS_CACHE"); dir {
	case "off":
		return ""
	case "":
		base, err := os.UserCacheDir()
		if err != nil {
			return ""
		}
		return filepath.Join(base, "telos")
	default:
		return dir
	}
}

// compileCached keeps TELOS programs as built modules, whose checksum finds any
// damage. The other languages are compiled as they run.
func compileCached(o lang.Options, sources []lang.Source) (*lang.Program, error) {
	path := cachePath(o, sources)
	if path == "" {
		return o.Compile(sources...)
	}
	began := time.Now()
	if data, err := os.ReadFile(path); err == nil {
		if program, err := lang.Load(data); err == nil {
			_ = os.Chtimes(path, began, began)
			return program, nil
		}
	}
	program, err := o.Compile(sources...)
	if err == nil && program.Language() == lang.TELOS && time.Since(began) > worthKeeping && os.MkdirAll(filepath.Dir(path), 0o700) == nil {
		prune(filepath.Dir(path))
		_ = os.WriteFile(path, program.Wasm(), 0o600) // a failure costs only time
	}
	return program, err
}

// cachePath names all that a program depends on, this executable included.
func cachePath(o lang.Options, sources []lang.Source) string {
	dir := cacheDir()
	executable, _ := os.Executable()
	info, err := os.Stat(executable)
	if dir == "" || err != nil {
		return ""
	}
	sum := sha256.New()
	fmt.Fprintf(sum, "%q %d %d %q %#v", executable, info.Size(), info.ModTime().UnixNano(), version, o)
	for _, s := range sources {
		fmt.Fprintf(sum, "%q %d %s", s.Name, len(s.Text), s.Text)
	}
	return filepath.Join(dir, "programs", fmt.Sprintf("%x.wasm", sum.Sum(nil)))
}

// prune removes the older half of a full folder.
func prune(dir string) {
	entries, _ := os.ReadDir(dir)
	if len(entries) < maxPrograms {
		return
	}
	var files []fs.FileInfo
	for _, e := range entries {
		if info, err := e.Info(); err == nil && filepath.Ext(e.Name()) == ".wasm" {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	for _, f := range files[:len(files)/2] {
		_ = os.Remove(filepath.Join(dir, f.Name()))
	}
}
