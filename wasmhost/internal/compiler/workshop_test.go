package compiler

import (
	"context"
	"testing"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/diskcache"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/lisp"
)

type noMemo struct{}

func (noMemo) Get(diskcache.Key) []byte  { return nil }
func (noMemo) Put(diskcache.Key, []byte) {}

// TestNoMachineWaitsForAJob holds up the making of machine code, so a report that waited for it would never return.
func TestNoMachineWaitsForAJob(t *testing.T) {
	begun, finish := make(chan struct{}), make(chan struct{})
	w := NewWorkshop(boundary.CompileBusy, noMemo{}, func(context.Context, []byte) error {
		close(begun) // panics if the order is compiled twice
		<-finish
		return nil
	})
	defer w.Close()
	offer := func() *compiler {
		return &compiler{workshop: w, order: newOrder(lisp.Plain, wire.Append(nil, wire.OfList()), 1<<20, 1<<12, 1<<30)}
	}
	first, second := offer(), offer()
	if got := first.report(leastWork / 2); got != boundary.BatchUnearned {
		t.Fatalf("half the work is answered by %d", got)
	}
	if got := second.report(leastWork * 3 / 4); got != boundary.BatchUnderWay {
		t.Fatalf("the rest, from another machine, is answered by %d", got)
	}
	<-begun
	if got := first.report(0); got != boundary.BatchUnderWay {
		t.Fatalf("while it is compiled the answer is %d", got)
	}
	close(finish)
	<-first.job.done
	if size := first.report(0); size <= boundary.BatchLost || second.report(0) != size {
		t.Errorf("in the end the answers are %d and %d", size, second.report(0))
	}
}
