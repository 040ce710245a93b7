package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

// sourceFlags say how source is read.
type sourceFlags struct {
	Lang          string `placeholder:"lisp|telos|idea" help:"The language, if the extension does not tell it."`
	Strict        bool   `help:"TELOS: accept only the language of the thesis."`
	Dialect       string `placeholder:"fpc" help:"TELOS: take Free Pascal's defaults, as a uses clause or a mode directive does."`
	LooseVariants bool   `help:"TELOS: let a variant's fields be used whatever its tag is."`
	Interlisp     bool   `help:"Lisp: read every file as Interlisp source."`
	Budget        count  `name:"compile-budget" placeholder:"N" help:"Limit on the work of compiling: about a unit for each microsecond."`
}

func (f *sourceFlags) options() lang.Options {
	return lang.Options{
		Language: lang.Language(strings.ToLower(f.Lang)), Strict: f.Strict, Interlisp: f.Interlisp, Budget: int64(f.Budget),
		Dialect: lang.Dialect(strings.ToLower(f.Dialect)), LooseVariants: f.LooseVariants,
	}
}

// program compiles files, or loads the one module that they name.
func (f *sourceFlags) program(paths []string) (*lang.Program, error) {
	sources, err := readSources(paths)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(sources, isBuilt) {
		return load(sources)
	}
	defer startPulse().stop()
	program, err := compileCached(f.options(), sources)
	return program, refusal(err)
}

func isBuilt(s lang.Source) bool {
	return strings.HasPrefix(s.Text, image.WasmMagic) || strings.HasPrefix(s.Text, image.SnapshotMagic) || strings.EqualFold(filepath.Ext(s.Name), ".wasm")
}

// load reads the built module among sources.
func load(sources []lang.Source) (*lang.Program, error) {
	s := sources[slices.IndexFunc(sources, isBuilt)]
	if len(sources) > 1 {
		return nil, fmt.Errorf("%s is a whole program, and cannot be given with other files", s.Name)
	}
	program, err := lang.Load([]byte(s.Text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	return program, nil
}

// refusal lets faults in source start with their place.
func refusal(err error) error {
	if faults, ok := errors.AsType[lang.Errors](err); ok {
		return &exit{statusWrong, faults.Error()}
	}
	return err
}

// readSources reads files, a folder's source files in order of name, and "-".
func readSources(paths []string) (sources []lang.Source, err error) {
	for _, path := range paths {
		read := readFile
		if info, err := os.Stat(path); err == nil && info.IsDir() && path != "-" {
			read = readFolder
		}
		found, err := read(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	return sources, nil
}

func readFile(path string) ([]lang.Source, error) {
	s, err := readSource(path)
	return []lang.Source{s}, err
}

func readFolder(dir string) ([]lang.Source, error) {
	files, err := sourcesIn(dir)
	if err != nil {
		return nil, err
	}
	sources := make([]lang.Source, len(files))
	for i, file := range files {
		if sources[i], err = readSource(file); err != nil {
			return nil, err
		}
	}
	return withoutTests(sources), nil
}

// withoutTests leaves out of a folder's files those of tests, whose stubs are not part of the
// program. The name is not enough to tell, since a program may have an x_test of its own.
func withoutTests(sources []lang.Source) []lang.Source {
	if !slices.ContainsFunc(sources, func(s lang.Source) bool { return analysis.IsTestFile(s.Name) }) {
		return sources
	}
	rest := slices.DeleteFunc(slices.Clone(sources), func(s lang.Source) bool {
		if !analysis.IsTestFile(s.Name) {
			return false
		}
		program := (&tools.Folder{}).Program(s.Name, false)
		return program != nil && slices.ContainsFunc(tools.Options{}.Analyse(program...).Uses, func(u analysis.Use) bool {
			name := strings.ToUpper(u.Object.Name)
			return u.File.Name == s.Name && u.Object.Defined.File == nil && (name == "DEFTEST" || name == "CHECK")
		})
	})
	if len(rest) == 0 {
		return sources
	}
	return rest
}

func sourcesIn(dir string) (files []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fileError(dir, err)
	}
	for _, e := range entries {
		if name := e.Name(); !e.IsDir() && name[0] != '.' && (lang.Source{Name: name}).Language() != "" {
			files = append(files, filepath.Join(dir, name))
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no source files (.lisp, .lsp, .tel, .pas, .p or .idea)", dir)
	}
	return files, nil
}

// maxFile leaves room for a built module, which is larger than its source.
const maxFile = 8 * lang.MaxSource

func readSource(path string) (s lang.Source, err error) {
	file := os.Stdin
	if s.Name = "<stdin>"; path != "-" {
		if file, err = os.Open(path); err != nil {
			return s, fileError(path, err)
		}
		defer file.Close()
		s.Name = path
	}
	var text strings.Builder
	_, err = io.Copy(&text, io.LimitReader(file, lang.MaxSource+1))
	if s.Text = text.String(); err == nil && isBuilt(s) {
		_, err = io.Copy(&text, io.LimitReader(file, maxFile))
		s.Text = text.String()
	}
	return s, fileError(path, err)
}

func fileError(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
