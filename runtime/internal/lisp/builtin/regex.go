package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// groupsOf lists the whole of m's latest match and its groups.
func groupsOf(m *text.Match) Value {
	groups := Nil
	for i := m.Groups() - 1; i >= 0; i-- {
		group := Nil
		if m.Has(i) {
			group = data.NewString(m.Group(i))
		}
		groups = guest.Cons(group, groups)
	}
	return groups
}

// unlessFailed returns result, if the search did not give up.
func unlessFailed(m *text.Match, result Value) Value {
	if m.Problem != "" {
		return eval.Raise("REGEX", m.Problem, Unbound)
	}
	return result
}

//telos:section Regular expressions

// RegexMatch finds the first match of `pattern`, a regular expression in Go's syntax, in
// `string`. It returns a list of the whole match and its groups, or NIL if there is none. A
// group that took no part is NIL.
//
//telos:builtin REGEX-MATCH
//telos:parameters pattern string
//telos:raises NOT-STRING REGEX
func RegexMatch(pattern, v Value) Value {
	m := text.NewMatch(textArgument(pattern), textArgument(v))
	if m.Next() {
		return groupsOf(m)
	}
	return unlessFailed(m, Nil)
}

// RegexAll lists every match of `pattern` in `string`, each as REGEX-MATCH gives it. They do not overlap.
//
//telos:builtin REGEX-ALL
//telos:parameters pattern string
//telos:raises NOT-STRING REGEX
func RegexAll(pattern, v Value) Value {
	m, first := text.NewMatch(textArgument(pattern), textArgument(v)), object.List1(Nil)
	for last := first; m.Next(); {
		last = object.Extend(last, groupsOf(m))
	}
	return unlessFailed(m, first.Cdr())
}

// RegexReplace returns `string` with `new` in place of each match of `pattern`. In `new`,
// `$1` or `${1}` stands for a group, `${name}` for a named one, and `$$` for a dollar sign.
//
//telos:builtin REGEX-REPLACE
//telos:parameters pattern string new
//telos:raises NOT-STRING REGEX
func RegexReplace(pattern, v, template Value) Value {
	m := text.NewMatch(textArgument(pattern), textArgument(v))
	return unlessFailed(m, data.NewString(m.Replace(textArgument(template))))
}
