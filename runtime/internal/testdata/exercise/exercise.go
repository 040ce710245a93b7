// Package exercise is a guest program that uses the core's Go subset, the
// collector and spilling. It sends its results to the host one by one.
package exercise

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

const opResult = 800

func send(n int64) { guest.Host(opResult, n, 0, 0, 0, 0) }

func init() { driver.Main = main }

func main(int32) {
	send(fib(20))
	send(depth(50_000))
	send(int64(arithmetic(-77)))
	send(int64(floats(3)))
	send(trees())
	send(oldToYoung())
	send(int64(text()))
	send(tangle(27))
	send(statics())
	send(reenter())
	send(handles())
}

func fib(n int64) int64 {
	if n < 2 {
		return n
	}
	return fib(n-1) + fib(n-2)
}

func depth(n int64) int64 {
	if n == 0 {
		return 0
	}
	cell := guest.Cons(guest.Int(n), 0)
	return depth(n-1) + cell.Car().Int()
}

//telos:noinline
func arithmetic(n int32) int32 {
	small, unsigned := int8(n*2), uint8(n)
	return n/7*1000000 + n%8*10000 + int32(small)*10 + int32(unsigned>>6) + int32(bits.OnesCount32(uint32(n)))
}

//telos:noinline
func floats(x float64) float64 {
	sum := 0.0
	for i := range 100 {
		guest.Poll()
		sum += math.Sqrt(x*x) * guest.Float(float64(i)/2).Float()
	}
	return sum
}

type tree struct {
	left, right *tree
	weight      int16
}

func grow(levels int) *tree {
	if levels == 0 {
		return nil
	}
	return &tree{grow(levels - 1), grow(levels - 1), int16(levels)}
}

func (t *tree) sum() int64 {
	if t == nil {
		return 0
	}
	return int64(t.weight) + t.left.sum() + t.right.sum()
}

func trees() (total int64) {
	kept := grow(10)
	for range 20 {
		total += grow(9).sum()
	}
	return total + kept.sum()
}

type row struct {
	cells [3]guest.Value
	owner *tree
}

func oldToYoung() (total int64) {
	rows := make([]row, 100)
	heap.Collect()
	for i := range 30_000 {
		guest.Poll()
		rows[i%100].cells[i%3] = guest.Cons(guest.Int(int64(i)), 0)
		rows[i%100].owner = &tree{weight: int16(i % 100)}
	}
	spare := make([]row, 100)
	heap.Collect()
	rows[0].owner = &tree{weight: 1000}
	copy(spare, rows)
	rows = nil
	for i := range spare {
		guest.Poll()
		total += spare[i].cells[2].Car().Int() + spare[i].owner.sum()
	}
	return total
}

var words = [...]string{"spaghetti", "stack"}

func text() int {
	s := ""
	for i := range 40 {
		s += words[i%2][:3]
	}
	switch s[3:9] {
	case "stacks":
		return -1
	case "staspa":
		return len(s)
	}
	return 0
}

// tangle is Collatz's walk, as a loop with two entries.
//
//telos:noinline
func tangle(n int64) (steps int64) {
	if n%2 == 1 {
		goto odd
	}
even:
	guest.Poll()
	n, steps = n/2, steps+1
	if n == 1 {
		return steps
	} else if n%2 == 0 {
		goto even
	}
odd:
	guest.Poll()
	n, steps = 3*n+1, steps+1
	goto even
}

func statics() (total int64) {
	all := make([]*tree, 3000)
	for i := range all {
		all[i] = guest.From[*tree](heap.NewStatic(guest.LayoutOf[*tree]()))
		all[i].left = grow(2)
	}
	heap.Collect()
	for _, t := range all {
		total += t.sum()
	}
	return total
}

var (
	saved   stack.Frame
	entries int64
)

// reenter returns from one call five times.
func reenter() int64 {
	n := capture()
	if entries += n; n < 5 {
		stack.Then(func(n, _, _ guest.Value) guest.Value {
			stack.Caller = saved
			return n
		}, guest.Int(n+1), 0, 0)
	}
	return entries
}

func capture() int64 {
	return stack.Then(func(_, _, _ guest.Value) guest.Value {
		saved = stack.Caller
		return guest.Int(1)
	}, 0, 0, 0).Int()
}

func handles() int64 {
	var kept *heap.Handle
	for id := range uint32(10) {
		guest.Poll()
		if h := heap.NewHandle(id, 8); id == 6 {
			kept = h
		}
	}
	heap.Collect()
	return int64(kept.ID)
}
