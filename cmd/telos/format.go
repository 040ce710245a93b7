package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

type formatCommand struct {
	Files []string `arg:"" name:"file" help:"Source files, folders to search for them, or - for standard input."`
	Write bool     `short:"w" xor:"mode" help:"Write each file back, if it changes."`
	Check bool     `xor:"mode" help:"List the files that would change, and exit with status 1 if there are any."`
	sourceFlags
}

func (*formatCommand) Help() string {
	return `Without a flag, the result goes to standard output. Examples:

    telos fmt rules.lisp
    telos fmt -w .`
}

// Run goes on past a file that has faults, which it leaves as it is.
func (c *formatCommand) Run() error {
	paths, err := filesUnder(c.Files, func(string) bool { return true })
	if err != nil {
		return err
	}
	status := statusDone
	for _, path := range paths {
		if changed, err := c.format(path); err != nil {
			if faults, ok := errors.AsType[source.Errors](err); ok {
				err = &exit{statusWrong, faults.Error()}
			}
			status = report(err)
		} else if changed && c.Check {
			fmt.Println(path)
			status = max(status, statusFailed)
		}
	}
	return &exit{status: status}
}

func (c *formatCommand) format(path string) (changed bool, err error) {
	s, err := readSource(path)
	if err != nil {
		return false, err
	}
	if isBuilt(s) || len(s.Text) > lang.MaxSource {
		return false, fmt.Errorf("%s is not source, or is larger than source may be", path)
	}
	text, err := tools.Options{Options: c.options()}.Format(s)
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
	switch {
	case err != nil || c.Check:
	case !c.Write || path == "-":
		err = write(os.Stdout)
	case text != s.Text:
		err = replaceFile(path, write)
	}
	return text != s.Text, err
}

// filesUnder returns the paths that are not folders, and the wanted source files at
// any depth in those that are. Like Go's tools, it passes over what is hidden.
func filesUnder(paths []string, wanted func(name string) bool) (files []string, err error) {
	for _, root := range paths {
		if root = strings.TrimSuffix(root, "..."); root == "" {
			root = "."
		}
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			files = append(files, root)
			continue
		}
		err := filepath.WalkDir(root+string(filepath.Separator), func(path string, e fs.DirEntry, err error) error {
			switch hidden := filepath.Clean(path) != filepath.Clean(root) && (filepath.Base(path)[0] == '.' || filepath.Base(path) == "node_modules"); {
			case err != nil:
				return fileError(path, err)
			case hidden && e.IsDir():
				return filepath.SkipDir
			case !hidden && !e.IsDir() && (lang.Source{Name: path}).Language() != "" && wanted(path):
				files = append(files, path)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
