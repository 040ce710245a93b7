package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/internal/tools/testrun"
)

type testCommand struct {
	Paths        []string `arg:"" optional:"" name:"path" help:"Files of tests, or folders to search for *_test files (default: this one)."`
	Filter       string   `name:"run" placeholder:"REGEX" help:"Run only the tests whose names match, in any letter case."`
	Verbose      bool     `short:"v" help:"Show each test, and what it printed."`
	Cover        bool     `help:"Report the lines that no test ran."`
	CoverProfile string   `name:"coverprofile" placeholder:"FILE" help:"Write each line's count, in the format of LCOV."`
	sourceFlags
	machineFlags
}

func (*testCommand) Help() string {
	return `Limits are for each test, and the timeout is 10s unless it is given. Examples:

    telos test
    telos test --run discount -v rules_test.lisp
    telos test --cover examples/pricing`
}

const testTimeout = 10 * time.Second

func (c *testCommand) Run(args arguments) error {
	files, err := c.files()
	if err != nil {
		return err
	}
	r := &testrun.Runner{
		Folder: tools.Folder{Options: tools.Options{Options: c.options()}}, Timeout: cmp.Or(time.Duration(c.Timeout), testTimeout),
		Verbose: c.Verbose, Out: os.Stdout,
	}
	if r.Filter, err = regexp.Compile("(?i)" + c.Filter); err != nil {
		return fmt.Errorf("--run: %w", err)
	}
	if r.Config, err = c.config(args); err != nil {
		return err
	}
	if r.Config.Stdin = nil; c.DB != "" {
		return errors.New("tests have a database in memory, so that they cannot change a file: leave out --db")
	}
	if c.Cover || c.CoverProfile != "" {
		r.Coverage = &testrun.Coverage{}
	}
	ctx, _ := signalContext(os.Interrupt, syscall.SIGTERM)
	if r.Engine, err = c.engine(ctx); err != nil {
		return err
	}
	for _, path := range files {
		if r.File(ctx, path); ctx.Err() != nil {
			return c.stopped(context.Cause(ctx))
		}
	}
	if c.CoverProfile != "" {
		if err := replaceFile(c.CoverProfile, r.Coverage.WriteLCOV); err != nil {
			return err
		}
	}
	switch {
	case r.Failed > 0:
		return &exit{status: statusFailed}
	case r.Passed == 0:
		return errors.New("no test was run")
	default:
		return nil
	}
}

// files takes rules.lisp for rules_test.lisp.
func (c *testCommand) files() ([]string, error) {
	if len(c.Paths) == 0 {
		c.Paths = []string{"."}
	}
	if c.CoverProfile != "" && isSource(c.CoverProfile, nil) {
		return nil, fmt.Errorf("--coverprofile %s would overwrite a program", c.CoverProfile)
	}
	files, err := filesUnder(c.Paths, analysis.IsTestFile)
	for i, path := range files {
		if extension := filepath.Ext(path); !analysis.IsTestFile(path) {
			path = strings.TrimSuffix(path, extension) + "_test" + extension
		}
		if _, err := os.Stat(path); err != nil {
			return nil, fileError(path, err)
		}
		files[i] = filepath.Clean(path)
	}
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("no tests in %s: those of rules.lisp go in rules_test.lisp, and those of rules.tel in rules_test.tel", strings.Join(c.Paths, ", "))
	}
	return files, err
}
