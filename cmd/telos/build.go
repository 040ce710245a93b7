package main

import (
	"fmt"
	"io"
	"os"
)

type buildCommand struct {
	Files  []string `arg:"" name:"file" help:"Source files, folders of them, or - for standard input."`
	Output string   `short:"o" required:"" placeholder:"OUT.wasm" help:"The module to write."`
	sourceFlags
}

func (*buildCommand) Help() string {
	return `Example:

    telos build queens.pas -o queens.wasm
    telos run queens.wasm`
}

func (c *buildCommand) Run() error {
	if isSource(c.Output, c.Files) {
		return fmt.Errorf("%s is source, and would be overwritten", c.Output)
	}
	program, err := c.program(c.Files)
	if err != nil {
		return err
	}
	if c.Output == "-" {
		_, err := os.Stdout.Write(program.Wasm())
		return err
	}
	return replaceFile(c.Output, func(w io.Writer) error {
		_, err := w.Write(program.Wasm())
		return err
	})
}
