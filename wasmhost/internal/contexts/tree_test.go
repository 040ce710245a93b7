package contexts

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestContainsAgreesWithParents(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	tree := New()
	all := []Context{Root}
	for i := range 6000 {
		switch c := all[r.IntN(len(all))]; {
		case i%500 == 499 && c != Root:
			id := tree.ID(c)
			tree.Prune(c, func() {}, func(Context) {})
			tree.Remove(c)
			if tree.Lookup(id) != 0 {
				t.Fatal("a removed context can still be named")
			}
			all = slices.Collect(tree.Subtree(Root))
		case i%1000 < 700: // deep chains use up the labels
			all = append(all, tree.Create(all[len(all)-1]))
		default:
			all = append(all, tree.Create(c))
		}
		a, d := all[r.IntN(len(all))], all[r.IntN(len(all))]
		above := d
		for above != 0 && above != a {
			above = tree.Parent(above)
		}
		if tree.Contains(a, d) != (above == a) || tree.Count() != len(all) {
			t.Fatalf("step %d: Contains(%d, %d) = %v, with %d contexts of %d", i, a, d, tree.Contains(a, d), tree.Count(), len(all))
		}
	}
}

func TestChildrenKeepTheirOrderAndForksTheirOwn(t *testing.T) {
	tree := New()
	var want []Context
	for range 300 {
		want = append(want, tree.Create(Root))
	}
	fork := tree.Fork()
	heir := fork.Create(want[7])
	fork.Remove(want[7])
	if got := slices.Collect(tree.Children(Root)); !slices.Equal(got, want) {
		t.Errorf("the original has children %v", got)
	}
	want[7] = heir
	if got := slices.Collect(fork.Children(Root)); !slices.Equal(got, want) {
		t.Errorf("the fork has children %v", got)
	}
}
