package main

import (
	"context"
	"io"
	"os"

	"github.com/telos/telos/internal/tools/lsp"
)

type lspCommand struct {
	analysisFlags
	Stdio bool `hidden:"" help:"Some editors say this; there is no other way."`
}

func (*lspCommand) Help() string {
	return `An editor starts this, and talks to it on standard input and output. Example:

    telos lsp --external price,stock`
}

func (c *lspCommand) Run() error {
	console := struct {
		io.ReadCloser
		io.Writer
	}{os.Stdin, os.Stdout}
	if err := lsp.Serve(context.Background(), console, c.tools(), versionName()); err != nil {
		return &exit{statusFailed, "telos: " + err.Error()}
	}
	return nil
}
