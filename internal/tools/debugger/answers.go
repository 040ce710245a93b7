package debugger

import (
	"errors"
	"slices"
)

// An answer is what a pending call was given. A run remembers each, as it does its input, so that a replay gives the same.
type answer struct {
	call    int64
	value   any
	failure error
}

// Answer gives a value or an error to one of the calls that a Pending run waits for, and goes on.
func (r *Run) Answer(call int64, value any, failure error) error {
	if r.State != Pending {
		return errors.New("the run waits for no answer")
	}
	if err := r.Machine.Answer(call, value, failure); err != nil {
		return err
	}
	r.answers = append(r.answers[:r.answered], answer{call, value, failure})
	r.answered++
	r.State = Running
	return nil
}

// answerAgain gives the machine the answer that it had at this point before, and reports whether there is one that fits.
func (r *Run) answerAgain() bool {
	if r.answered == len(r.answers) {
		return false
	}
	a := r.answers[r.answered]
	if r.Machine.Answer(a.call, a.value, a.failure) != nil {
		return false
	}
	r.answered++
	return true
}

// Repeat has a run that is at its start take the input and the answers that another had.
func (r *Run) Repeat(earlier *Run) {
	r.input.chunks, r.input.ended, r.answers = slices.Clone(earlier.input.chunks), earlier.input.ended, slices.Clone(earlier.answers)
}
