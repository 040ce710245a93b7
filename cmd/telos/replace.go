package main

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/telos/telos/internal/links"
	"github.com/telos/telos/lang"
)

// replaceFile gives path new content all at once, or leaves it as it was.
// It keeps the file's mode, and writes through a link, even one that dangles.
func replaceFile(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return fileError(path, writeFile(path, os.O_WRONLY, nil, write))
	}
	target, err := links.Follow(path)
	if err != nil {
		return fileError(path, err)
	}
	temporary := temporaryBeside(target)
	if err = writeFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, old, write); err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return fileError(path, err)
	}
	links.SyncFolderOf(target)
	return nil
}

func temporaryBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".telos-"+rand.Text()+".tmp")
}

// writeFile gives a new file the mode of old, if that is not nil.
func writeFile(path string, flags int, old os.FileInfo, write func(io.Writer) error) error {
	mode := os.FileMode(0o666)
	if old != nil {
		mode = old.Mode()
	}
	f, err := os.OpenFile(path, flags, mode)
	if err != nil {
		return err
	}
	if old != nil {
		_ = f.Chmod(mode) // which the umask has narrowed; not every system can
	}
	w := bufio.NewWriter(f)
	if err = write(w); err == nil {
		err = w.Flush()
	}
	if err == nil && flags&os.O_CREATE != 0 {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

// checkWritable finds out before a long run what replaceFile would after it.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fileError(path, errors.New("it is a folder"))
	} else if err == nil && !info.Mode().IsRegular() {
		return nil
	}
	target, err := links.Follow(path)
	if err != nil {
		return fileError(path, err)
	}
	temporary := temporaryBeside(target)
	defer os.Remove(temporary)
	return fileError(path, os.WriteFile(temporary, nil, 0o600))
}

// isSource reports whether path is one of the inputs, or some other source file.
func isSource(path string, inputs []string) bool {
	info, err := os.Stat(path)
	return err == nil && ((lang.Source{Name: path}).Language() != "" || slices.ContainsFunc(inputs, func(input string) bool {
		other, err := os.Stat(input)
		return err == nil && os.SameFile(info, other)
	}))
}
