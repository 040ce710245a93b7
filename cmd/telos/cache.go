package main

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/telos/telos/internal/diskcache"
	"github.com/telos/telos/lang"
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

// compileCached keeps TELOS programs as built modules. The other languages are
// compiled as they run.
func compileCached(o lang.Options, sources []lang.Source) (*lang.Program, error) {
	dir := cacheDir()
	if dir == "" || diskcache.Executable() == "" || cmp.Or(o.Language, sources[0].Language()) != lang.TELOS {
		return o.Compile(sources...)
	}
	key := cacheKey(o, sources)
	programs := diskcache.Folder(filepath.Join(dir, "programs"))
	if program, err := lang.Load(programs.Get(key)); err == nil {
		return program, nil
	}
	program, err := o.Compile(sources...)
	if err == nil {
		programs.Put(key, program.Wasm())
	}
	return program, err
}

// cacheKey covers all that a program depends on, this executable included.
func cacheKey(o lang.Options, sources []lang.Source) diskcache.Key {
	sum := sha256.New()
	fmt.Fprintf(sum, "%s %q %#v", diskcache.Executable(), version, o)
	for _, s := range sources {
		fmt.Fprintf(sum, "%q %d %s", s.Name, len(s.Text), s.Text)
	}
	return diskcache.Key(sum.Sum(nil))
}
