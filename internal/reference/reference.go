// Package reference describes each language's library, for tools that show a user
// what a name means. The descriptions are the comments beside the code, as package
// extract reads them; `make reference` brings the copies here up to date.
package reference

import (
	"embed"
	"encoding/json"
	"slices"
	"strings"
)

// An Entry describes one function, procedure, macro, special form or variable.
type Entry struct {
	Section string `json:"section"`
	// Names are all the names that it goes by, the usual one first.
	Names []string `json:"names"`
	// Usage shows each way to call it: (SUBSTRING x first last), or Function Trim(s: String): String.
	Usage []string `json:"usage"`
	// Parameters is what Lisp's ARGLIST gives, as text. TELOS has none.
	Parameters string `json:"parameters,omitempty"`
	// Required is how many arguments a Lisp function needs to do its work, though any may be left out.
	Required int `json:"required,omitempty"`
	// Macro is set of a Lisp macro, special form or NLAMBDA, whose operands are not simply evaluated.
	Macro bool `json:"macro,omitempty"`
	// Variable is set of a global variable of the Lisp's library.
	Variable bool `json:"variable,omitempty"`
	// Text says, in Markdown, what it does and returns.
	Text string `json:"text"`
	// Errors are the codes of the Lisp errors that it raises itself.
	Errors []string `json:"errors,omitempty"`
}

//go:embed *.json
var files embed.FS

// Library returns the entries of "lisp" or "telos", in the manual's order, or nil for another language.
func Library(language string) []Entry {
	var entries []Entry
	data, err := files.ReadFile(language + ".json")
	if err != nil || json.Unmarshal(data, &entries) != nil {
		return nil
	}
	return entries
}

// Find returns the entries that have a name, in any letter case.
func Find(entries []Entry, name string) (found []Entry) {
	for _, e := range entries {
		if slices.ContainsFunc(e.Names, func(n string) bool { return strings.EqualFold(n, name) }) {
			found = append(found, e)
		}
	}
	return found
}
