// Command telos compiles and runs programs in Lisp, TELOS and IDEA.
package main

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/telos/telos/lang"
)

// Each command is a struct with a method Run() error, and Help() string for its examples.
type commands struct {
	Run     runCommand     `cmd:"" help:"Compile a program and run it."`
	Repl    replCommand    `cmd:"" help:"Load Lisp files, and talk to the executive."`
	Check   checkCommand   `cmd:"" help:"Report a program's errors and likely mistakes, and run nothing."`
	Test    testCommand    `cmd:"" help:"Run the tests in *_test files."`
	Format  formatCommand  `cmd:"" name:"fmt" help:"Lay source out in the usual way."`
	Debug   debugCommand   `cmd:"" help:"Step through a program, forward and back."`
	Doc     docCommand     `cmd:"" help:"Show what a name means."`
	LSP     lspCommand     `cmd:"" name:"lsp" help:"Serve an editor, by the Language Server Protocol."`
	Build   buildCommand   `cmd:"" help:"Compile a program into one WebAssembly module."`
	Resume  resumeCommand  `cmd:"" help:"Go on with a run that was paused into a snapshot."`
	Pending pendingCommand `cmd:"" help:"List the calls that a paused run waits for, as JSON."`
	DB      dbCommand      `cmd:"" name:"db" help:"Show what a database file holds, import into it, or query it."`
	Serve   serveCommand   `cmd:"" help:"Serve the playground, or write it out as static files."`
	Version versionCommand `cmd:"" help:"Print the version."`
}

const description = `Telos compiles Lisp, TELOS (a superset of ISO Pascal) and IDEA to WebAssembly, and runs them within hard limits.

Examples:

    telos run queens.pas
    telos run --timeout 2s --memory 64MiB rules.lisp

Exit status: 0 done; 1 the program failed; 2 a wrong call, or source that does not compile; 3 a limit was reached; 4 paused into a snapshot.`

func main() { os.Exit(execute(os.Args[1:])) }

func execute(args []string) (status int) {
	defer func() {
		if r := recover(); r != nil {
			status = report(&exit{statusFailed, fmt.Sprintf("telos: internal error, which is a bug in Telos: %v", r)})
		}
	}()
	if addressSpaceLeft() < leastAddressSpace {
		return report(&exit{statusLimit, "telos: the limit on address space (ulimit -v) leaves too little to run in"})
	}
	startCollector()
	var cli commands
	parser := kong.Must(&cli, kong.Name("telos"), kong.Description(description),
		kong.KindMapper(reflect.String, kong.MapperFunc(asTyped)),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}))
	args, arguments := splitArguments(args)
	parsed, err := parser.Parse(spellHelp(args))
	if err != nil && len(args) > 0 && (lang.Source{Name: args[0]}).Language() != "" {
		return report(fmt.Errorf("a command comes before the file, as in \"telos run %s\"", args[0]))
	} else if err != nil {
		return report(fmt.Errorf("%w\nRun \"telos --help\" for the commands, or \"telos COMMAND --help\" for their flags", err))
	}
	if err := parsed.Run(arguments); err != nil {
		return report(err)
	}
	return statusDone
}

// asTyped keeps a word's bytes. Kong would pass it through JSON, which spoils a file name that is not UTF-8.
func asTyped(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("string")
	if err == nil {
		target.SetString(fmt.Sprint(token.Value))
	}
	return err
}

// arguments are the words after "--", which belong to the program. A command's
// Run may take them as a parameter.
type arguments []string

func splitArguments(args []string) ([]string, arguments) {
	if i := slices.Index(args, "--"); i >= 0 {
		return args[:i], args[i+1:]
	}
	return args, nil
}

// spellHelp accepts the other ways in which people ask for help or the version.
func spellHelp(args []string) []string {
	switch {
	case len(args) == 0:
		return []string{"--help"}
	case args[0] == "help":
		return append(args[1:len(args):len(args)], "--help")
	case args[0] == "--version":
		return []string{"version"}
	default:
		return args
	}
}

// The exit statuses.
const (
	statusDone = iota
	statusFailed
	statusWrong
	statusLimit
	statusPaused
	statusHungUp      = 129 // as a shell reports SIGHUP
	statusInterrupted = 130 // and SIGINT
	statusTerminated  = 143 // and SIGTERM
	maxStatus         = 255 // Unix keeps one byte, in which 256 would read as success
)

// An exit ends the command with a status, and its text if it has any. Any other
// error is a wrong call.
type exit struct {
	status int
	text   string
}

func (e *exit) Error() string { return e.text }

func report(err error) int {
	e, ok := errors.AsType[*exit](err)
	if !ok {
		e = &exit{statusWrong, "telos: " + err.Error()}
	}
	if e.text != "" {
		fmt.Fprintln(os.Stderr, e.text)
	}
	return e.status
}
