package files

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/telos/telos/wasmhost/internal/service"
)

// A folder is a grant, known by its identity and not by its spelling: links, the
// working folder and letter case all give one folder many names.
type folder struct {
	service.Dir
	identity fs.FileInfo
}

type folders []folder

// identify leaves out the granted folders that do not exist.
func identify(dirs []service.Dir) (all folders) {
	for _, d := range dirs {
		if d.Path == "" {
			d.Path = "."
		}
		if info, err := os.Stat(d.Path); err == nil {
			all = append(all, folder{d, info})
		}
	}
	return all
}

// An enclosure is a granted folder that a path passes through, with the rest of the path.
type enclosure struct {
	place
	readOnly bool
}

// around lists the granted folders on a clean absolute path, outermost first. One
// that is granted both ways is only to be read.
func (all folders) around(path string) (list []enclosure) {
	for end := len(filepath.VolumeName(path)) + 1; len(all) > 0 && end <= len(path); end++ {
		if !os.IsPathSeparator(path[end-1]) && end < len(path) {
			continue
		}
		info, err := os.Stat(path[:end])
		if err != nil {
			break
		}
		var found enclosure
		for _, d := range all {
			if os.SameFile(info, d.identity) {
				found = enclosure{place{path[:end], filepath.Clean(path[end:])}, found.readOnly || d.ReadOnly}
			}
		}
		if found.dir != "" {
			list = append(list, found)
		}
	}
	return list
}

// readOnly gives the decision of the innermost folder.
func readOnly(around []enclosure) bool { return len(around) > 0 && around[len(around)-1].readOnly }

// writable returns the place of a path that passes through no link, if it may be written.
func (all folders) writable(path string) (place, error) {
	switch around := all.around(path); {
	case len(around) == 0:
		return place{}, errNotGranted
	case readOnly(around):
		return place{}, errReadOnly
	default:
		return around[0].place, nil
	}
}

// sameEntry reports whether a granted file's name and an absolute path name one entry of one folder.
func sameEntry(granted, path string) bool {
	granted, _ = filepath.Abs(granted)
	name, other := filepath.Base(granted), filepath.Base(path)
	return granted == path || strings.EqualFold(name, other) && sameFile(os.Stat, filepath.Dir(granted), filepath.Dir(path)) &&
		(name == other || sameFile(os.Lstat, granted, path))
}

func sameFile(stat func(string) (fs.FileInfo, error), a, b string) bool {
	first, err := stat(a)
	if err != nil {
		return false
	}
	second, err := stat(b)
	return err == nil && os.SameFile(first, second)
}
