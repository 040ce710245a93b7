package lisp

import (
	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/lisptext"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/lisp/internal/walk"
)

// Analyse describes the files for the tools. Externals are the names of the embedder's functions.
func Analyse(files []*source.File, interlisp bool, externals []string) *analysis.Info {
	info := walk.Files(files, walk.Options{Interlisp: interlisp, Externals: externals})
	if info.Errors = check(files, interlisp); len(info.Errors) > 0 {
		info.Warnings = nil // they would rest on a guess at the brackets
	}
	return info
}

// Format lays out a file that has no faults. One that Interlisp saved holds the
// offsets of its own definitions, and so is left as it is.
func Format(file *source.File, interlisp bool) (string, error) {
	if sexpr.TableOf(file.Text, interlisp) != sexpr.Typed {
		return file.Text, nil
	}
	parsed := lisptext.Parse(file.Text, sexpr.Typed)
	if parsed.Faulty {
		if faults := check([]*source.File{file}, false); len(faults) > 0 {
			return "", faults
		}
		return file.Text, nil // the fault lies after STOP, where nothing is read
	}
	return parsed.Format(), nil
}
