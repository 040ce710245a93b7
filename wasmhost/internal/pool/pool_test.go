package pool

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestAPoolIsBoundedAndGivesThingsBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var dropped []int
		p := New(35, func(n int) { dropped = append(dropped, n) })
		expect := func(when string, want ...int) {
			t.Helper()
			synctest.Wait()
			if !slices.Equal(dropped, want) {
				t.Errorf("%s: dropped %v, want %v", when, dropped, want)
			}
			dropped = nil
		}
		odd := func(n int) bool { return n%2 == 1 }
		for n := range 5 {
			p.Put(n, 10)
		}
		p.Put(9, 36)
		expect("when full", 0, 1, 9)
		for range 5 {
			n, _ := p.Take(odd)
			p.Put(n, 10)
			time.Sleep(patience / 2)
		}
		expect("while only 3 is used", 2, 4)
		p.Put(5, 10)
		p.Put(6, 10)
		if n, ok := p.Take(odd); n != 5 || !ok {
			t.Errorf("took %d, %v", n, ok)
		}
		p.Purge(odd)
		expect("by a purge", 3)
		if n, ok := p.Take(odd); ok {
			t.Errorf("took %d", n)
		}
		p.Close()
		p.Put(7, 10)
		expect("once closed", 6, 7)
	})
}
