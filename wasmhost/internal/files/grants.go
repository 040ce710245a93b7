package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var (
	errNotGranted = errors.New("the program was not granted it (name it as an argument, or its folder with --dir)")
	errReadOnly   = errors.New("its folder was granted only for reading")
	errNotRegular = errors.New("it is not an ordinary file")
)

// A place is where a name leads: to a path inside a granted folder, or with no
// folder, to a file that was granted by itself.
type place struct {
	dir, path string
	readOnly  bool
}

// locate takes a name from the working folder. If that leads to nothing granted,
// a plain relative name is sought in each granted folder, and a new file goes in
// the first that can be written.
func (s *Service) locate(name string, mayBeNew bool) (place, error) {
	path, err := filepath.Abs(name)
	if err != nil || name == "" {
		return place{}, errNotGranted
	}
	var best place
	for _, d := range s.settings.Dirs {
		dir, _ := filepath.Abs(d.Path)
		if inside, err := filepath.Rel(dir, path); err == nil && filepath.IsLocal(inside) && len(dir) > len(best.dir) {
			best = place{dir, inside, d.ReadOnly}
		}
	}
	if slices.ContainsFunc(s.settings.Files, func(file string) bool {
		granted, _ := filepath.Abs(file)
		return granted == path
	}) {
		return place{"", path, best.readOnly}, nil
	}
	if best.dir != "" {
		return best, nil
	}
	if !filepath.IsLocal(name) || slices.Contains(strings.Split(filepath.ToSlash(name), "/"), "..") {
		return best, errNotGranted
	}
	for _, d := range s.settings.Dirs {
		here := place{d.Path, name, d.ReadOnly}
		if here.inRoot(func(r *os.Root) error { _, err := r.Lstat(name); return err }) == nil {
			return here, nil
		}
		if mayBeNew && (best.dir == "" || best.readOnly && !here.readOnly) {
			best = here
		}
	}
	if best.dir == "" {
		return best, errNotGranted
	}
	return best, nil
}

// inRoot goes through os.Root, which keeps links and ".." inside the folder.
func (p place) inRoot(use func(*os.Root) error) error {
	root, err := os.OpenRoot(p.dir)
	if err != nil {
		return err
	}
	return errors.Join(use(root), root.Close())
}

func (s *Service) openGranted(name string, flags int) (f *os.File, err error) {
	p, err := s.locate(name, flags&os.O_CREATE != 0)
	switch {
	case err != nil:
		return nil, err
	case p.readOnly && flags != os.O_RDONLY:
		return nil, errReadOnly
	case p.dir == "":
		if info, err := os.Stat(p.path); err == nil && info.IsDir() {
			return nil, errNotRegular
		}
		return os.OpenFile(p.path, flags, 0o666)
	}
	err = p.inRoot(func(root *os.Root) (err error) {
		// A pipe or a device could block where no limit can stop the wait.
		if info, err := root.Stat(p.path); err == nil && !info.Mode().IsRegular() {
			return errNotRegular
		}
		f, err = root.OpenFile(p.path, flags, 0o666)
		return err
	})
	return f, err
}

func (s *Service) locateEntry(name string, mayBeNew bool) (place, error) {
	p, err := s.locate(name, mayBeNew)
	switch {
	case err != nil:
		return p, err
	case p.readOnly:
		return p, errReadOnly
	case p.dir == "":
		return p, errors.New("that needs its folder to be granted (--dir)")
	}
	return p, p.inRoot(func(root *os.Root) error {
		// Moving a folder could take it out from under a read-only grant.
		if info, err := root.Lstat(p.path); err == nil && info.IsDir() {
			return errNotRegular
		}
		return nil
	})
}

func (s *Service) remove(name string) error {
	p, err := s.locateEntry(name, false)
	if err == nil {
		err = p.inRoot(func(root *os.Root) error { return root.Remove(p.path) })
	}
	return failure("delete", name, err)
}

func (s *Service) rename(name, newName string) error {
	from, err := s.locateEntry(name, false)
	if err != nil {
		return failure("rename", name, err)
	}
	to, err := s.locateEntry(newName, true)
	if err == nil && to.dir != from.dir {
		err = errors.New("they are in different granted folders")
	}
	if err == nil {
		err = from.inRoot(func(root *os.Root) error { return root.Rename(from.path, to.path) })
	}
	return failure("rename "+name+" to", newName, err)
}

func failure(verb, name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s %s: %w", verb, name, reason(err))
}

// reason leaves out the host's own paths.
func reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
