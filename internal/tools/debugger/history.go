package debugger

import (
	"context"
	"math"
	"slices"

	"github.com/telos/telos/wasmhost"
)

const (
	checkpointSteps  = 200_000 // a few hundredths of a second to replay
	maxCheckpoints   = 10
	checkpointMemory = 32 << 20 // a larger machine is replayed from further back
)

// A checkpoint is a copy of the machine as it was before a step.
type checkpoint struct {
	machine  *wasmhost.Machine
	step     wasmhost.Step
	output   int // a mark in the transcript
	input    int // chunks read
	line     visit
	called   bool
	answered int
}

// A history is checkpoints in order. The first is where the run began.
type history []checkpoint

// add thins out the others, so that the gaps grow with age.
func (h *history) add(c checkpoint) {
	list := append(*h, c)
	if len(list) > maxCheckpoints {
		spare, least := 0, math.Inf(1)
		for i := 1; i < len(list)-1; i++ {
			if gap := float64(list[i+1].step.Number-list[i-1].step.Number) / float64(c.step.Number-list[i-1].step.Number); gap < least {
				spare, least = i, gap
			}
		}
		_ = list[spare].machine.Close(context.Background()) // it has no files
		list = slices.Delete(list, spare, spare+1)
	}
	*h = list
}

// cut drops the checkpoints after a step.
func (h *history) cut(step int64) {
	for n := len(*h); n > 0 && (*h)[n-1].step.Number > step; n-- {
		_ = (*h)[n-1].machine.Close(context.Background()) // it has no files
		*h = (*h)[:n-1]
	}
}

func (h history) latest() checkpoint { return h[len(h)-1] }
