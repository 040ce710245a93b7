package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/internal/tools/dap"
	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/internal/tools/terminal"
	"github.com/telos/telos/internal/tools/testrun"
)

type debugCommand struct {
	Files []string `arg:"" optional:"" name:"file" help:"Source files, or folders of them. The program's own arguments follow --."`
	DAP   bool     `name:"dap" help:"Speak the Debug Adapter Protocol to an editor, on standard input and output."`
	Input string   `placeholder:"FILE" help:"The program's standard input. Without it, that is asked for."`
	Test  string   `placeholder:"NAME" help:"After the top level, run this test of the *_test file that is named."`
	sourceFlags
	machineFlags
}

func (*debugCommand) Help() string {
	return `It pauses before the first line; then help lists the commands. Examples:

    telos debug queens.lisp
    telos debug --test vip-discount rules_test.lisp
    telos debug --dap`
}

func (c *debugCommand) Run(args arguments) error {
	if c.DB != "" || c.Timeout > 0 {
		return errors.New("a run that can go back has neither --db nor --timeout")
	}
	if c.DAP {
		return dap.Serve(os.Stdin, os.Stdout, func(l dap.Launch) (*debugger.Run, error) { return c.launch(l, args) })
	}
	run, analysis, err := c.start(c.Files, args)
	if err != nil {
		return err
	}
	defer run.Close()
	interrupts, lines := make(chan os.Signal, 1), bufio.NewReader(os.Stdin)
	signal.Notify(interrupts, os.Interrupt)
	interrupted := func() bool {
		select {
		case <-interrupts:
			return true
		default:
			return false
		}
	}
	readLine := func(prompt string) (string, error) {
		defer interrupted() // one that came at the prompt is not for the program
		fmt.Print(prompt)
		line, err := lines.ReadString('\n')
		if line != "" {
			err = nil
		}
		if !term.IsTerminal(int(os.Stdin.Fd())) || errors.Is(err, io.EOF) { // nothing has echoed it
			fmt.Println(strings.TrimRight(line, "\r\n"))
		}
		return strings.TrimRight(line, "\r\n"), err
	}
	return (&terminal.Session{Run: run, Analysis: analysis, Out: os.Stdout, ReadLine: readLine, Interrupted: interrupted}).Converse()
}

func (c *debugCommand) launch(l dap.Launch, args arguments) (_ *debugger.Run, err error) {
	files := slices.DeleteFunc(append([]string{l.Program}, l.Files...), func(path string) bool { return path == "" })
	if len(files) == 0 {
		files = c.Files
	}
	for i := range files {
		if files[i], err = filepath.Abs(files[i]); err != nil {
			return nil, err
		}
	}
	if l.Test != "" {
		c.Test = l.Test
	}
	run, _, err := c.start(files, append(args, l.Args...))
	return run, err
}

func (c *debugCommand) start(files []string, args arguments) (*debugger.Run, *tools.Analysis, error) {
	if len(files) == 0 || slices.Contains(files, "-") {
		return nil, nil, errors.New("name the source files to debug")
	}
	sources, err := readSources(files)
	if err != nil {
		return nil, nil, err
	} else if slices.ContainsFunc(sources, isBuilt) {
		return nil, nil, errors.New("only source can be debugged")
	}
	folder, entry := tools.Folder{Options: tools.Options{Options: c.options()}}, ""
	if folder.Debug = true; c.Test != "" {
		if sources, entry, err = testrun.Find(&folder, filepath.Clean(files[0]), c.Test); err != nil {
			return nil, nil, err
		}
	}
	program, err := folder.Compile(sources...)
	if err != nil {
		return nil, nil, refusal(err)
	}
	config, err := c.config(args)
	if err != nil {
		return nil, nil, err
	}
	config.Funcs = testrun.Unstubbed(program)
	engine, err := c.engine(context.Background())
	if err != nil {
		return nil, nil, err
	}
	run, analysis := debugger.New(config), folder.Analyse(sources...)
	if run.Entry = entry; c.Input != "" {
		input, err := os.ReadFile(c.Input)
		if err != nil {
			return nil, nil, fileError(c.Input, err)
		}
		run.Type(input, true)
	}
	return run, analysis, run.Start(engine, program, analysis)
}
