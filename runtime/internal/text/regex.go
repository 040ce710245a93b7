package text

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/system"
)

// A Match steps through the matches of a regular expression in a string. The host
// does the matching, and keeps nothing for the guest between one and the next.
type Match struct {
	// Problem says why Next gave up, or is "".
	Problem string

	pattern, subject string
	bounds           []int32 // where each group starts and ends, or -1 if it took no part
	groups           int
	from             int // where the next search starts
	lastEnd          int // of the latest match, or -1
}

// NewMatch stands before the first match of pattern in subject.
//
//telos:inline
func NewMatch(pattern, subject string) *Match {
	return &Match{Problem: "", pattern: pattern, subject: subject, bounds: []int32{0, 0, 0, 0, 0, 0, 0, 0}, lastEnd: -1}
}

// Groups counts the groups of the latest match. Group 0 is the whole of it.
func (m *Match) Groups() int { return m.groups }

// Has reports whether group i took part in the latest match.
func (m *Match) Has(i int) bool { return m.bounds[2*i] >= 0 }

// Group returns the text of group i, or "" if it took no part.
func (m *Match) Group(i int) string {
	if !m.Has(i) {
		return ""
	}
	return m.subject[m.bounds[2*i]:m.bounds[2*i+1]]
}

// Next finds the next match. As in Go, an empty one that touches the last does not count.
func (m *Match) Next() bool {
	for m.from <= len(m.subject) && m.search() {
		start, end := int(m.bounds[0]), int(m.bounds[1])
		counts := end > m.lastEnd
		m.from, m.lastEnd = end, end
		if start == end {
			m.from = NextCharacter(m.subject, end)
		}
		if counts {
			return true
		}
	}
	return false
}

// search asks for one match. The host looks at fuel only afterwards, so it is allowed a
// little work at first, and more each time that the fuel for the last try was there.
func (m *Match) search() bool {
	guest.Poll()
	for work := int64(boundary.FirstMatchWork); ; {
		room := spanOf(guest.AddressOf(&m.bounds[0]), len(m.bounds))
		switch n := guest.Host(boundary.OpMatch, span(m.pattern), span(m.subject), int64(m.from), room, work); {
		case n == boundary.Again:
			system.Wait()
		case n == boundary.Refused:
			m.Problem = patternProblem(m.pattern)
			return false
		case n == boundary.TooLong && work == boundary.MaxMatchWork:
			m.Problem = "the text is too long to search with this regular expression"
			return false
		case n == boundary.TooLong:
			work *= 4
			guest.Poll()
		case 2*int(n) > len(m.bounds):
			m.bounds = make([]int32, 2*n)
		default:
			m.groups = int(n)
			return n > 0
		}
	}
}

func patternProblem(pattern string) string {
	room := make([]byte, 200)
	n := guest.Host(boundary.OpPatternProblem, span(pattern), spanOf(guest.AddressOf(&room[0]), len(room)), 0, 0, 0)
	return string(room[:n])
}

// Replace returns the subject with template in place of each match. There $1 or
// ${1} stands for a group, ${name} for a named one, and $$ for a dollar sign.
func (m *Match) Replace(template string) string {
	b, unwritten := NewBuilder(), 0
	for m.Next() {
		b.WritePart(m.subject, unwritten, int(m.bounds[0]))
		m.expand(b, template)
		unwritten = int(m.bounds[1])
	}
	b.WritePart(m.subject, unwritten, len(m.subject))
	return b.Text()
}

func (m *Match) expand(b *Builder, template string) {
	at := 0
	for dollar := indexByte(template, '$', 0); dollar >= 0; dollar = indexByte(template, '$', at) {
		guest.Poll()
		b.WritePart(template, at, dollar)
		braces := 0
		if byteAt(template, dollar+1) == '{' {
			braces = 1
		}
		start := dollar + 1 + braces
		end := nameEnd(template, start)
		switch {
		case byteAt(template, dollar+1) == '$':
			b.Put('$')
			at = dollar + 2
		case end == start || braces == 1 && byteAt(template, end) != '}':
			b.Put('$')
			at = dollar + 1
		default:
			if i := m.groupNamed(template[start:end]); i >= 0 && i < m.groups && m.Has(i) {
				b.WritePart(m.subject, int(m.bounds[2*i]), int(m.bounds[2*i+1]))
			}
			at = end + braces
		}
	}
	b.WritePart(template, at, len(template))
}

// nameEnd passes over letters, digits and underscores.
func nameEnd(s string, at int) int {
	for c := byteAt(s, at); isDigit(c) || c == '_' || c|0x20-'a' < 26; c = byteAt(s, at) {
		guest.Charge(1)
		at++
	}
	return at
}

// groupNamed returns the group that a number or a name stands for, or -1.
func (m *Match) groupNamed(name string) int {
	n, at := 0, 0
	for ; isDigit(byteAt(name, at)) && n < m.groups; at++ {
		n = n*10 + int(name[at]-'0')
	}
	if at == len(name) {
		return n
	}
	return int(guest.Host(boundary.OpGroupNamed, span(m.pattern), span(name), 0, 0, 0))
}
