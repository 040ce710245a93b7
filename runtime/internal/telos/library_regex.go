package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Regular expressions

// RegexMatch gives the first match of `pattern` in `s`: the whole of it, and then each of its
// groups. The array is empty if nothing matches. Patterns have the syntax of
// Go's regexp, and a bad one is a RunError.
//
//telos:builtin Function RegexMatch(pattern, s: String): Array Of String
//telos:borrows
func RegexMatch(t *Type, pattern, s string) guest.Ref {
	m := text.NewMatch(pattern, s)
	if !m.Next() {
		checkMatch(m)
		return 0
	}
	return groupsOf(t, m)
}

// RegexAll gives every match of `pattern` in `s`, each as RegexMatch does.
//
//telos:builtin Function RegexAll(pattern, s: String): Array Of Array Of String
//telos:borrows
func RegexAll(t *Type, pattern, s string) guest.Ref {
	m, all := text.NewMatch(pattern, s), guest.Ref(0)
	for m.Next() {
		all = Grow(all, t)
		groups := groupsOf(t.Elem, m)
		guest.StoreRef(uint32(all)+t.offsetOf(lengthOf(all)-1), groups)
	}
	checkMatch(m)
	return all
}

// RegexReplace gives `s` with `replacement` for every match of `pattern`. There $1 or ${1}
// stands for a group, ${name} for a named one, and $$ for a dollar sign.
//
//telos:builtin Function RegexReplace(pattern, s, replacement: String): String
//telos:borrows
func RegexReplace(pattern, s, replacement string) string {
	m := text.NewMatch(pattern, s)
	result := m.Replace(replacement)
	checkMatch(m)
	return result
}

func groupsOf(t *Type, m *text.Match) guest.Ref {
	groups := newDynamic(t, m.Groups(), m.Groups())
	for i := range m.Groups() {
		storeString(groups, t.offsetOf(i), m.Group(i))
	}
	return groups
}

func checkMatch(m *text.Match) {
	if m.Problem != "" {
		Raise(m.Problem)
	}
}
