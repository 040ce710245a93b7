package lisp

import (
	"fmt"
	"strings"

	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/internal/source"
)

// A sign is a word that gives away source written for another Lisp.
type sign struct {
	word string
	at   source.Pos
}

type dialect struct{ name, advice string }

// foreignHeads start top-level forms in other Lisps, and mean nothing in this one.
var foreignHeads = map[string]dialect{
	"DEFINE":             {"Scheme", "define a function with (DE name (args) …) and set a variable with SETQ"},
	"DEFINE-SYNTAX":      {"Scheme", "define a macro with DEFMACRO"},
	"DEFINE-RECORD-TYPE": {"Scheme", "declare a record with RECORD or DATATYPE"},
	"IMPORT":             {"Scheme", "bring in a file with LOAD"},
	"DISPLAY":            {"Scheme", "write with PRIN1 or PRINT"},
	"DEFVAR":             {"Common Lisp", "set a global variable with SETQ"},
	"DEFPARAMETER":       {"Common Lisp", "set a global variable with SETQ"},
	"DEFCONSTANT":        {"Common Lisp", "set a global variable with SETQ"},
	"DEFSTRUCT":          {"Common Lisp", "declare a record with RECORD or DATATYPE"},
	"DEFCLASS":           {"Common Lisp", "declare a record with RECORD or DATATYPE"},
	"DEFPACKAGE":         {"Common Lisp", "there are no packages"},
	"IN-PACKAGE":         {"Common Lisp", "there are no packages"},
	"DEFN":               {"Clojure", "define a function with (DE name (args) …)"},
}

func foreignWord(word string) (dialect, bool) {
	switch {
	case word == "#LANG":
		return dialect{"Scheme", "define a function with (DE name (args) …)"}, true
	case word == "#|":
		return dialect{"Common Lisp", "a comment runs from ; to the end of its line"}, true
	case strings.HasPrefix(word, "#'"):
		return dialect{"Common Lisp", "write (FUNCTION name) for #'name"}, true
	}
	d, ok := foreignHeads[word]
	return d, ok
}

// noteSymbol records the symbol just scanned if it is a sign, or may define one.
func (c *checker) noteSymbol(s *sexpr.Scanner, head bool, at source.Pos) {
	if strings.HasPrefix(c.file.Text[at.Offset:], "#|") {
		c.signs = append(c.signs, sign{"#|", at})
	}
	if _, ok := foreignWord(s.Word); !ok {
		c.named["LOAD"] = c.named["LOAD"] || s.Word == "LOAD"
		return
	}
	switch {
	case s.Word[0] == '#' && c.file.Text[at.Offset] == '#', head && s.Inner.Outer == nil && c.file.Text[at.Offset-1] != '\'':
		c.signs = append(c.signs, sign{s.Word, at})
	case !head || s.Inner.Outer != nil && s.Inner.Outer.Outer == nil: // as in DE, or DEFINEQ
		c.named[s.Word] = true
	}
}

// foreign returns one error in place of the many that another Lisp's source would draw.
func (c *checker) foreign(signs []sign) *source.Error {
	for _, s := range signs {
		if s.word[0] == '#' || !c.named[s.word] && !c.named["LOAD"] {
			d, _ := foreignWord(s.word)
			return &source.Error{Pos: s.at, Message: fmt.Sprintf(
				"this looks like %s, but Telos's Lisp is in the Interlisp line: %s", d.name, d.advice)}
		}
	}
	return nil
}
