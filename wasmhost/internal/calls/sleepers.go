package calls

import "cmp"

// sleepers is a heap of sleeps, with the one that ends soonest first.
type sleepers []*Call

func (s sleepers) Len() int { return len(s) }

func (s sleepers) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(s[i].Due, s[j].Due), cmp.Compare(s[i].ID, s[j].ID)) < 0
}

func (s sleepers) Swap(i, j int) { s[i], s[j] = s[j], s[i] }

func (s *sleepers) Push(c any) { *s = append(*s, c.(*Call)) }

func (s *sleepers) Pop() any {
	last := len(*s) - 1
	c := (*s)[last]
	(*s)[last], *s = nil, (*s)[:last]
	return c
}
