// Package links deals with the names of files: where one leads, and making a new one last.
package links

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

const maxLinks = 255

var errLoop = errors.New("its links lead round in a circle")

// Entry returns the absolute path of the entry that path names, with no link
// before its last element. Only its folder need exist.
func Entry(path string) (string, error) {
	if !filepath.IsAbs(path) {
		// Abs would take ".." from the working folder's spelling, which may be a link's.
		here, err := filepath.Abs(".")
		if err != nil {
			return "", err
		}
		if path != "" && !os.IsPathSeparator(path[0]) && filepath.VolumeName(path) == "" {
			path = here + string(filepath.Separator) + path
		} else if path, err = filepath.Abs(path); err != nil {
			return "", err
		}
	}
	dir, name := filepath.Split(path)
	dir, err := filepath.EvalSymlinks(dir)
	return filepath.Join(dir, name), err
}

// Follow is Entry, but follows a last link too, even one that dangles.
func Follow(path string) (string, error) {
	for range maxLinks {
		entry, err := Entry(path)
		if err != nil {
			return "", err
		}
		if info, err := os.Lstat(entry); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return entry, nil //nolint:nilerr // there is no file yet
		}
		if path, err = os.Readlink(entry); err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = filepath.Dir(entry) + string(filepath.Separator) + path
		}
	}
	return "", &fs.PathError{Op: "follow", Path: path, Err: errLoop}
}

// SyncFolderOf makes a name that has just been given to a file outlast a loss of
// power, on the systems that can.
func SyncFolderOf(path string) {
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}
