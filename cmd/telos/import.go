package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

type dbImportCommand struct {
	DB        string    `arg:"" name:"db" help:"The database file, which is made if need be."`
	File      string    `arg:"" help:"The rows, or - for standard input."`
	As        string    `placeholder:"NAME" help:"The type of the records (default: the file's stem)."`
	Types     string    `placeholder:"FILE" help:"TELOS that declares the type: a Type section, or a program that keeps it in the database. Otherwise a new type is inferred."`
	Separator character `placeholder:"CHAR" help:"What separates cells, if that cannot be told; a tab may be written tab."`
	Decimal   character `placeholder:"CHAR" help:"The decimal mark, a point or a comma, if that cannot be told."`
	Header    count     `placeholder:"LINE" help:"The line that names the columns, if that cannot be told."`
	Columns   []string  `placeholder:"NAME" help:"The names of the columns, with commas between, for a file with no header."`
	dbLimits
}

func (dbImportCommand) Help() string {
	return `All the rows are stored, or none. Examples:

    telos db import shop.db customer.csv
    telos db import shop.db "Orders 2024.csv" --as order --decimal ,
    telos db import shop.db stock.jsonl --as part --types shop.tel`
}

// A character is written as itself, or by its name.
type character rune

func (c *character) UnmarshalText(text []byte) error {
	written := cmp.Or(map[string]string{"tab": "\t", `\t`: "\t", "space": " ", "comma": ",", "point": ".", "semicolon": ";"}[string(text)], string(text))
	r, size := utf8.DecodeRuneInString(written)
	if size == 0 || size < len(written) {
		return fmt.Errorf("%q is not one character", text)
	}
	*c = character(r)
	return nil
}

// A meteredFile counts what is read of it.
type meteredFile struct {
	*os.File
	size int64
	read atomic.Int64
	done atomic.Bool
}

func (f *meteredFile) Read(data []byte) (int, error) {
	n, err := f.File.Read(data)
	f.read.Add(int64(n))
	f.done.Store(errors.Is(err, io.EOF))
	return n, err
}

func (f *meteredFile) progress() string {
	switch read := f.read.Load(); {
	case f.done.Load():
		return "storing"
	case read == 0:
		return "opening the database"
	case f.size > 0:
		return fmt.Sprintf("read %d%% of %v", 100*read/f.size, byteSize(f.size))
	default:
		return fmt.Sprintf("read %v", byteSize(read))
	}
}

func (c *dbImportCommand) Run() (err error) {
	file := &meteredFile{File: os.Stdin}
	if c.File != "-" {
		if file.File, err = os.Open(c.File); err != nil {
			return fileError(c.File, err)
		}
		defer file.Close()
		c.As = cmp.Or(c.As, strings.TrimSuffix(filepath.Base(c.File), filepath.Ext(c.File)))
	} else if c.As == "" {
		return errors.New("standard input has no name for the type: give one with --as")
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return fmt.Errorf("%s: it is a folder", c.File)
	} else if err == nil {
		file.size = info.Size()
	}
	program, err := c.declarations()
	if err != nil {
		return err
	}
	return c.within(func(ctx context.Context, flags *machineFlags) error {
		done, err := c.store(ctx, flags, program, file)
		if err == nil {
			describeImport(done)
		}
		return err
	})
}

var programHeading = regexp.MustCompile(`(?im)^\s*(program|module)\s`)

// declarations returns a program that is never run, but gives the database its types.
func (c *dbImportCommand) declarations() (*lang.Program, error) {
	s := lang.Source{Name: "import.tel", Text: "Program import; Begin End."}
	if c.Types != "" {
		var err error
		if s, err = readSource(c.Types); err != nil {
			return nil, err
		}
		if text := source.Decode(s.Text); !programHeading.MatchString(text) {
			s.Text = fmt.Sprintf("Program declarations; %s\nVar theRows: DB->%s; Begin theRows := Store(theRows->) End.", text, c.As)
		}
	}
	program, err := compileCached(lang.Options{Language: lang.TELOS}, []lang.Source{s})
	return program, refusal(err)
}

func (c *dbImportCommand) store(ctx context.Context, flags *machineFlags, program *lang.Program, file *meteredFile) (done wasmhost.Imported, err error) {
	pulse := startPulse()
	defer pulse.stop()
	pulse.tell(file.progress)
	engine, err := flags.engine(ctx)
	if err != nil {
		return done, err
	}
	_, absent := os.Lstat(c.DB)
	m, err := engine.Start(ctx, program, wasmhost.Config{Database: c.DB, Stderr: os.Stderr, Limits: wasmhost.Limits{Memory: int64(flags.Memory)}})
	if err != nil {
		return done, err
	}
	defer func() { err = errors.Join(err, m.Close(ctx)) }()
	done, err = m.Import(ctx, c.As, file, wasmhost.ImportOptions{
		Separator: rune(c.Separator), Decimal: rune(c.Decimal), HeaderLine: int(c.Header), Columns: c.Columns,
	})
	switch {
	case err != nil:
		err = fmt.Errorf("cannot import %s: %w", c.File, err)
	case c.Types != "" && done.Fields != nil:
		err = fmt.Errorf("%s keeps no type %s in the database; name the type with --as, or give just its Type section", c.Types, c.As)
	default:
		err = m.Commit()
	}
	if err != nil && errors.Is(absent, fs.ErrNotExist) {
		err = errors.Join(err, m.Close(ctx), os.Remove(c.DB))
	}
	return done, err
}

func describeImport(done wasmhost.Imported) {
	for _, note := range done.Notes {
		fmt.Fprintln(os.Stderr, "note:", note)
	}
	rows := fmt.Sprintf("%d rows", done.Rows)
	if done.Rows == 1 {
		rows = "1 row"
	}
	fmt.Printf("%s: %s imported\n", done.Type, rows)
	for _, field := range done.Fields {
		fmt.Println(" ", field)
	}
}
