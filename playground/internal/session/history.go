package session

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
	machine *wasmhost.Machine
	step    int64
	output  int // a mark in the transcript
	input   int // chunks read
}

// A history is checkpoints in order. The first is where the run began.
type history []checkpoint

// add thins out the others, so that the gaps grow with age.
func (h *history) add(c checkpoint) {
	list := append(*h, c)
	if len(list) > maxCheckpoints {
		spare, least := 0, math.Inf(1)
		for i := 1; i < len(list)-1; i++ {
			if gap := float64(list[i+1].step-list[i-1].step) / float64(c.step-list[i-1].step); gap < least {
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
	for n := len(*h); n > 0 && (*h)[n-1].step > step; n-- {
		_ = (*h)[n-1].machine.Close(context.Background()) // it has no files
		*h = (*h)[:n-1]
	}
}

func (h history) latest() checkpoint { return h[len(h)-1] }

// breakpoints stop once on coming to a line, and again each time round a loop within it.
type breakpoints struct {
	lines   []int
	file    string // or "" for any
	line    int    // of the last step, if that has a breakpoint
	columns []int  // of the steps on it since it was reached
}

func (b *breakpoints) reached(s wasmhost.Step) bool {
	if !slices.Contains(b.lines, s.Line) || b.file != "" && s.File != b.file {
		b.line = 0
		return false
	}
	again := s.Line != b.line || slices.Contains(b.columns, s.Column)
	if again {
		b.line, b.columns = s.Line, b.columns[:0]
	}
	b.columns = append(b.columns, s.Column)
	return again
}
