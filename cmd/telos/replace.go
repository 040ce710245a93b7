package main

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/telos/telos/lang"
)

// replaceFile gives path new content all at once, or leaves it as it was.
func replaceFile(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := os.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if mode = info.Mode(); !mode.IsRegular() {
			return fileError(path, writeFile(path, os.O_WRONLY, 0, write))
		}
	}
	temporary := temporaryBeside(path)
	err := writeFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode, write)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return fileError(path, err)
}

func temporaryBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".telos-"+rand.Text()+".tmp")
}

func writeFile(path string, flags int, mode os.FileMode, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, flags, mode)
	if err != nil {
		return err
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
	temporary := temporaryBeside(path)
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
