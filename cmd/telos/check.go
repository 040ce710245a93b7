package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

// analysisFlags say how source is read, and what lies outside it.
type analysisFlags struct {
	sourceFlags
	External []string `placeholder:"NAME" help:"Lisp: a function that Go will supply, and so is not undefined."`
}

func (f *analysisFlags) tools() tools.Options {
	return tools.Options{Options: f.options(), Externals: f.External}
}

type checkCommand struct {
	Files []string `arg:"" name:"file" help:"Source files, folders of them, or - for standard input."`
	analysisFlags
	FailOnWarning bool `help:"Exit with status 2 if there are warnings."`
}

func (*checkCommand) Help() string {
	return `Examples:

    telos check planner.tel
    telos check --strict modules/
    telos check --external price,stock --fail-on-warning rules.lisp`
}

// maxWarnings is how many are worth reading.
const maxWarnings = 100

func (c *checkCommand) Run() error {
	sources, err := readSources(c.Files)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(sources, isBuilt) {
		_, err := load(sources)
		return err
	}
	pulse := startPulse()
	var warnings source.Errors
	notLisp := func(s lang.Source) bool { return c.tools().LanguageOf(s) != lang.Lisp }
	if err = c.options().Check(sources...); err == nil && !slices.ContainsFunc(sources, notLisp) {
		warnings = c.tools().Analyse(sources...).Warnings
	}
	pulse.stop()
	for _, w := range warnings[:min(len(warnings), maxWarnings)] {
		fmt.Fprintln(os.Stderr, &source.Error{Pos: w.Pos, Message: "warning: " + w.Message})
	}
	if len(warnings) > maxWarnings {
		fmt.Fprintln(os.Stderr, "and", len(warnings)-maxWarnings, "more warnings")
	}
	if len(warnings) > 0 && c.FailOnWarning {
		return &exit{status: statusWrong}
	}
	return refusal(err)
}
