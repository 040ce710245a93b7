package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/telos/telos/internal/links"
)

var (
	errNotGranted = errors.New("the program was not granted it (name it as an argument, or its folder with --dir)")
	errReadOnly   = errors.New("its folder was granted only for reading")
	errNotRegular = errors.New("it is not an ordinary file")
)

// A place is a path inside a granted folder or, with no folder, a file that was granted by itself.
type place struct{ dir, path string }

// inRoot goes through os.Root, which keeps links and ".." inside the folder.
func (p place) inRoot(use func(*os.Root) error) error {
	root, err := os.OpenRoot(p.dir)
	if err != nil {
		return err
	}
	return errors.Join(use(root), root.Close())
}

// locate takes a name from the working folder. If that leads to nothing granted,
// a plain relative name is sought in each granted folder, and a new file goes in
// the first that can be written. With alone, a file granted by itself will do.
func (s *Service) locate(folders folders, name string, mayBeNew, alone bool) (place, error) {
	path, err := filepath.Abs(name)
	if err != nil || name == "" {
		return place{}, errNotGranted
	}
	granted := slices.IndexFunc(s.settings.Files, func(file string) bool { return sameEntry(file, path) })
	if granted >= 0 && alone {
		return place{path: s.settings.Files[granted]}, nil
	}
	if around := folders.around(path); len(around) > 0 {
		return around[len(around)-1].place, nil
	}
	if granted >= 0 {
		return place{}, errors.New("that needs its folder to be granted (--dir)")
	}
	if !filepath.IsLocal(name) || slices.Contains(strings.Split(filepath.ToSlash(name), "/"), "..") {
		return place{}, errNotGranted
	}
	for _, d := range folders {
		if here := (place{d.Path, name}); here.inRoot(func(r *os.Root) error { _, err := r.Lstat(name); return err }) == nil {
			return here, nil
		}
	}
	if !mayBeNew || len(folders) == 0 {
		return place{}, errNotGranted
	}
	return place{folders[max(slices.IndexFunc(folders, func(d folder) bool { return !d.ReadOnly }), 0)].Path, name}, nil
}

func (s *Service) openGranted(name string, flags int) (f *os.File, err error) {
	folders := identify(s.settings.Dirs)
	p, err := s.locate(folders, name, flags&os.O_CREATE != 0, true)
	if err != nil {
		return nil, err
	}
	if p.dir == "" {
		return folders.openAlone(p.path, flags)
	}
	err = p.inRoot(func(root *os.Root) error {
		// A pipe or a device could block where no limit can stop the wait.
		info, err := root.Stat(p.path)
		switch {
		case err == nil && !info.Mode().IsRegular():
			return errNotRegular
		case flags == os.O_RDONLY:
			f, err = root.Open(p.path)
		case err == nil, errors.Is(err, fs.ErrNotExist):
			f, err = folders.openToWrite(p, flags)
		}
		return err
	})
	return f, err
}

// openAlone opens a file that was granted by itself, which may be a pipe or a device.
func (all folders) openAlone(path string, flags int) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, errNotRegular
	}
	if target, err := links.Follow(path); err == nil && flags != os.O_RDONLY && readOnly(all.around(target)) {
		return nil, errReadOnly
	}
	return os.OpenFile(path, flags, 0o666)
}

func (all folders) openToWrite(p place, flags int) (f *os.File, err error) {
	target, err := links.Follow(p.dir + string(filepath.Separator) + p.path)
	if err != nil {
		return nil, err
	}
	if p, err = all.writable(target); err != nil {
		return nil, err
	}
	err = p.inRoot(func(root *os.Root) (err error) {
		f, err = root.OpenFile(p.path, flags, 0o666)
		return err
	})
	return f, err
}

// locateEntry finds a name that is to be deleted or renamed. A link stands for itself.
func (s *Service) locateEntry(name string, mayBeNew bool) (place, error) {
	folders := identify(s.settings.Dirs)
	p, err := s.locate(folders, name, mayBeNew, false)
	if err != nil {
		return p, err
	}
	err = p.inRoot(func(root *os.Root) error {
		_, err := root.Lstat(p.path)
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return p, err
	}
	entry, err := links.Entry(p.dir + string(filepath.Separator) + p.path)
	if err != nil {
		return p, err
	}
	// A folder, or a link to one, may be on the way to a grant.
	if info, err := os.Stat(entry); err == nil && info.IsDir() {
		return p, errNotRegular
	}
	return folders.writable(entry)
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
		err = from.inRoot(func(root *os.Root) error {
			// A program that could move links could change where a granted name leads.
			if info, err := root.Lstat(from.path); err == nil && !info.Mode().IsRegular() {
				return errNotRegular
			}
			return root.Rename(from.path, to.path)
		})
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
