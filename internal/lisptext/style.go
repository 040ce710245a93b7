package lisptext

import (
	"slices"
	"strings"
)

// heads gives, for each form that has a body, how many operands come before it.
var heads = map[string]int{
	"DE": 2, "DEFUN": 2, "DF": 2, "DM": 2, "DEFMACRO": 2, "DEFTEST": 1, "LAMBDA": 1, "NLAMBDA": 1,
	"LET": 1, "LET*": 1, "PROG": 1, "PROG*": 1, "PROGN": 0, "PROG1": 1, "WHEN": 1, "UNLESS": 1,
	"CASE": 1, "SELECTQ": 1, "RPTQ": 1, "FRPTQ": 1, "CATCH": 1, "UNWIND-PROTECT": 1,
	"INCONTEXT": 1, "FOREACH": 1, "QUERY": 1, "DEFINEQ": 0, "ONCE": 0, "ALL-VALUES": 0, "GENERATOR": 0,
}

// loopWords are those that divide a loop. All but some may also start one.
var loopWords = strings.Fields(`FOR FIND AS BIND IN ON FROM TO BY OUTOF FIRST EACHTIME FINALLY WHILE UNTIL REPEATWHILE
	REPEATUNTIL WHEN UNLESS DO COLLECT JOIN SUM COUNT ALWAYS NEVER THEREIS SUCHTHAT LARGEST SMALLEST`)

// LoopWord returns, in upper case, the word of a loop that n is, or "".
func LoopWord(n *Node) string {
	if word := strings.ToUpper(n.Symbol()); slices.Contains(loopWords, word) {
		return word
	}
	return ""
}

// StartsLoop reports whether a form with this head is a loop, unless the program defines that name.
func StartsLoop(head *Node) bool {
	name := head.Symbol()
	return LoopWord(head) != "" && name != "WHEN" && name != "UNLESS" && name != "JOIN"
}

// IfWord reports whether n is one of the words of (IF a THEN b ELSEIF c THEN d ELSE e).
func IfWord(n *Node) bool {
	return slices.Contains([]string{"THEN", "ELSE", "ELSEIF"}, strings.ToUpper(n.Symbol()))
}

// A style says how a list's items are laid out.
type style int

const (
	data    style = iota // under the first item
	call                 // under the first operand
	body                 // indented, after a few operands
	clauses              // words are indented, and what follows a word lies under its first operand
)

// styleOf also returns how many items stay on the first line, if the list must be broken.
func (p *printer) styleOf(n *Node, quoted bool) (s style, kept int) {
	head := n.At(0).Symbol()
	operands, hasBody := heads[head]
	if own, defined := p.heads[head]; defined {
		operands, hasBody = own, own >= 0
	} else if !quoted && (StartsLoop(n.At(0)) || head == "IF" && slices.ContainsFunc(n.Items, IfWord)) {
		return clauses, len(n.Items)
	}
	switch {
	case !slices.ContainsFunc(n.Items, (*Node).IsList) && (quoted || head == ""):
		return data, len(n.Items)
	case hasBody:
		return body, 1 + operands
	case head == "" || quoted && !slices.ContainsFunc(n.Items, isCode):
		return data, 1
	case !slices.ContainsFunc(n.Items, (*Node).IsList) || head == "PRINTOUT":
		return call, len(n.Items)
	default:
		return call, 2
	}
}

// isCode guesses that quoted data is a form.
func isCode(n *Node) bool { return n.Word == "UNQUOTE" || n.Word == "UNQUOTE-SPLICING" }

// isWord reports whether item i of a list in the style clauses starts a clause.
func isWord(n *Node, i int) bool {
	if n.Head() == "IF" {
		return IfWord(n.Items[i])
	}
	return LoopWord(n.Items[i]) != ""
}

// ownHeads is like heads for what a file defines. A name with no body has -1.
func ownHeads(forms []*Node) map[string]int {
	found := map[string]int{}
	for _, form := range forms {
		switch name := form.At(1).Symbol(); form.Head() {
		case "DE", "DEFUN":
			found[name] = -1
		case "DEFMACRO":
			if pattern := form.At(2); pattern.IsList() {
				if i := slices.IndexFunc(pattern.Items, startsBody); i >= 0 && pattern.Items[i].Word == "&BODY" || pattern.At(i+1).Symbol() == "BODY" {
					found[name] = i
				}
			}
		}
	}
	return found
}

func startsBody(n *Node) bool { return slices.Contains([]string{"&BODY", "&REST", "."}, n.Symbol()) }
