package fields

import (
	"fmt"
	"strings"
	"unicode"
)

// Key returns a name without what matching ignores: case, underscores, hyphens,
// and the colon that starts a Lisp keyword.
func Key(name string) string { return strings.Map(keyRune, strings.TrimPrefix(name, ":")) }

func keyRune(r rune) rune {
	if r == '_' || r == '-' {
		return -1
	}
	return unicode.ToLower(r)
}

// A Name is a field's name, with a hash of its Key, so that most comparisons read no text.
type Name struct {
	Text string
	hash uint64
}

// Names are those of one record or struct.
type Names []Name

// NewName prepares text for matching.
func NewName(text string) Name {
	hash := uint64(0)
	for _, r := range strings.TrimPrefix(text, ":") {
		if r = keyRune(r); r >= 0 {
			hash = (hash ^ uint64(r)) * 1099511628211
		}
	}
	return Name{text, hash}
}

// NewNames prepares each text for matching.
func NewNames(texts []string) Names {
	names := make(Names, len(texts))
	for i, text := range texts {
		names[i] = NewName(text)
	}
	return names
}

// How alike two names are.
const (
	unlike = iota
	sameKey
	sameButCase
	same
)

func likeness(a, b Name) int {
	switch x, y := strings.TrimPrefix(a.Text, ":"), strings.TrimPrefix(b.Text, ":"); {
	case a.Text == b.Text:
		return same
	case strings.EqualFold(x, y):
		return sameButCase
	case Key(a.Text) == Key(b.Text):
		return sameKey
	default:
		return unlike
	}
}

// closest returns the index of the name that is most like name, or -1, and of another that is as like it, or -1.
func (names Names) closest(name Name) (first, second int) {
	first, second = -1, -1
	best := unlike
	for i := range names {
		if names[i].hash != name.hash {
			continue
		}
		if n := likeness(names[i], name); n > best {
			first, second, best = i, -1, n
		} else if n == best && n != unlike {
			second = i
		}
	}
	return first, second
}

// Source returns the index of the one of given that fills names[i], or -1 if none
// does. Two names go together if each is the other's closest, so that a_b and ab
// never get the same value. It is an error if two are equally close.
func (names Names) Source(i int, given Names) (int, error) {
	j, rival := given.closest(names[i])
	if j < 0 {
		return -1, nil
	}
	k, other := names.closest(given[j])
	switch {
	case k != i && other != i:
		return -1, nil
	case other >= 0:
		return -1, fmt.Errorf("%s could be the field %s or %s", given[j].Text, names[k].Text, names[other].Text)
	case rival >= 0:
		return -1, fmt.Errorf("the field %s is given twice, as %s and as %s", names[i].Text, given[j].Text, given[rival].Text)
	default:
		return j, nil
	}
}
