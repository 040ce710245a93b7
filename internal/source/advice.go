package source

import (
	"fmt"
	"iter"
	"strings"
)

// Nearest returns the candidate that name is most likely a misspelling of, or
// "". It ignores letter case, and breaks ties by the alphabet.
func Nearest(name string, candidates iter.Seq[string]) string {
	const longest = 64
	if len(name) > longest {
		return ""
	}
	name = strings.ToLower(name)
	best, least := "", min(len(name)/3, 3)
	for c := range candidates {
		if len(c) > len(name)+least || len(c) < len(name)-least {
			continue
		}
		d := distance(name, strings.ToLower(c))
		if d > 0 && (d < least || d == least && (best == "" || c < best)) {
			best, least = c, d
		}
	}
	return best
}

// Suggest returns "; did you mean X?" for the Nearest candidate, or "".
func Suggest(name string, candidates iter.Seq[string]) string {
	if near := Nearest(name, candidates); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}

// Pasted explains a character that word processors and web pages put in place
// of a plain one. For any other it returns "".
func Pasted(r rune) string {
	var what, cure string
	switch r {
	case '‘', '’':
		what, cure = "a curly quote", "write a straight quote, '"
	case '“', '”':
		what, cure = "a curly double quote", "write a straight quote"
	case '\u00a0', '\u202f', '\u2007':
		what, cure = "a no-break space", "write a plain space"
	case '\u200b', '\u200c', '\u200d', '\u2060', '\ufeff':
		what, cure = "an invisible zero-width character", "delete it"
	case '–', '—', '−':
		what, cure = "a typographic dash", "write a minus, -"
	case '…':
		what, cure = "an ellipsis", "write plain dots"
	default:
		return ""
	}
	return fmt.Sprintf("%s (U+%04X) cannot stand here: %s", what, r, cure)
}
