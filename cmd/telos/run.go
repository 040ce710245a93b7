package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

type runCommand struct {
	Files []string `arg:"" name:"file" help:"Source files, folders of them, a built module, or - for standard input. The program's own arguments follow --."`
	sourceFlags
	runFlags
}

func (*runCommand) Help() string {
	return `Examples:

    telos run queens.pas
    telos run sort.pas -- unsorted.txt sorted.txt
    echo '(PRINT (+ 1 2))' | telos run --lang lisp -
    telos run --timeout 10s --snapshot search.snap search.lisp`
}

func (c *runCommand) Run(args arguments) error {
	if c.Snapshot != "" && isSource(c.Snapshot, c.Files) {
		return fmt.Errorf("--snapshot %s would overwrite a program", c.Snapshot)
	}
	program, err := c.program(c.Files)
	if _, refused := errors.AsType[*exit](err); err != nil && !refused && c.mayHoldArgument() {
		return fmt.Errorf("%w\nThe program's own arguments come after --", err)
	} else if err != nil {
		return err
	}
	return c.supervise(args, func(ctx context.Context, e *wasmhost.Engine, config wasmhost.Config) (*wasmhost.Machine, error) {
		if err := c.checkDeclared(program); err != nil {
			return nil, err
		}
		config.Funcs = c.funcs(nil)
		return e.Start(ctx, program, config)
	})
}

func (c *runCommand) mayHoldArgument() bool {
	last := lang.Source{Name: c.Files[len(c.Files)-1]}
	return len(c.Files) > 1 && last.Language() == ""
}

type resumeCommand struct {
	File string `arg:"" name:"snapshot" help:"What an earlier --snapshot wrote. Name the program's files again after --, and its folders with --dir."`
	answerFlags
	runFlags
}

func (*resumeCommand) Help() string {
	return `Limits count from the moment of resuming. Examples:

    telos resume search.snap
    telos resume --timeout 10s --snapshot search.snap search.snap
    telos resume order.snap --snapshot order.snap --answer 1=true`
}

func (c *resumeCommand) Run(args arguments) error {
	if c.Snapshot != "" && isSource(c.Snapshot, nil) {
		return fmt.Errorf("--snapshot %s would overwrite a program", c.Snapshot)
	}
	return c.supervise(args, func(ctx context.Context, e *wasmhost.Engine, config wasmhost.Config) (m *wasmhost.Machine, err error) {
		if m, err = c.restore(ctx, e, c.File, config); err == nil {
			err = c.give(m)
		}
		return m, err
	})
}
