package temporal

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"
)

// This is the workflow's side of pending calls: it gets their answers from activities, timers and signals.

func (e *execution) find(id int64) int {
	return slices.IndexFunc(e.Pending, func(c Call) bool { return c.ID == id })
}

// updateCalls takes in what a stretch has reported.
func (e *execution) updateCalls(ctx workflow.Context, out stretchOutput) {
	for _, id := range out.Ended {
		if cancel, started := e.cancels[id]; started {
			cancel()
			delete(e.cancels, id)
		}
	}
	e.Pending = slices.DeleteFunc(e.Pending, func(c Call) bool { return slices.Contains(out.Ended, c.ID) })
	// A timer may have ended while the signal that ended its sleep was being given.
	e.answers = slices.DeleteFunc(e.answers, func(a answer) bool { return a.Final && e.find(a.ID) < 0 })
	for _, c := range out.Made {
		if c.Awaits == awaitsTimer {
			c.Due = workflow.Now(ctx).Add(c.Sleep).UTC()
		}
		e.Pending = append(e.Pending, c.Call)
	}
}

// startCalls starts the activity or timer of each pending call that has none yet.
func (e *execution) startCalls(ctx workflow.Context) {
	for _, c := range e.Pending {
		if _, started := e.cancels[c.ID]; started || c.Awaits == awaitsSignal {
			continue
		}
		own, cancel := workflow.WithCancel(ctx)
		e.cancels[c.ID] = cancel
		if c.Awaits == awaitsTimer {
			workflow.Go(own, func(ctx workflow.Context) { e.sleep(ctx, c) })
			continue
		}
		e.activities++
		workflow.Go(own, func(ctx workflow.Context) {
			a := e.callActivity(ctx, c)
			if e.activities--; ctx.Err() == nil {
				e.answers = append(e.answers, a)
			}
		})
	}
}

func (e *execution) sleep(ctx workflow.Context, c Call) {
	if workflow.Sleep(ctx, c.Due.Sub(workflow.Now(ctx))) == nil {
		e.answers = append(e.answers, answer{ID: c.ID, Final: true})
	}
}

func (e *execution) callActivity(ctx workflow.Context, c Call) answer {
	options := e.Activities[c.Name] // replay does not compare an activity's options
	if options.StartToCloseTimeout == 0 && options.ScheduleToCloseTimeout == 0 {
		options.StartToCloseTimeout = time.Minute
	}
	args := make([]any, len(c.Args))
	for i, arg := range c.Args {
		args[i] = arg
	}
	a := answer{ID: c.ID, Final: true}
	err := workflow.ExecuteActivity(workflow.WithActivityOptions(ctx, options), c.Name, args...).Get(ctx, &a.Value)
	if err == nil {
		err = a.compact()
	}
	if err != nil {
		a.Value, a.Error = nil, shortened(cmp.Or(ownMessage(err), "the activity failed"), maxError)
	}
	return a
}

// ownMessage returns an activity's error without what Temporal has wrapped around it.
func ownMessage(err error) string {
	if wrapped, ok := errors.AsType[*sdk.ActivityError](err); ok && wrapped.Unwrap() != nil {
		err = wrapped.Unwrap()
	}
	if own, ok := err.(*sdk.ApplicationError); ok { //nolint:errorlint // not one that is only the cause of a timeout
		return own.Message()
	}
	return err.Error()
}

// compact puts the value in the form that it will have in a history, and reports an error if that is too large.
func (a *answer) compact() (err error) {
	if a.Value, err = json.Marshal(a.Value); err == nil && a.size() > maxAnswers {
		err = fmt.Errorf("an answer may have at most %d KiB", maxAnswers>>10)
	}
	return err
}

// takeSignals adds the signals that have come to the answers, or to the refusals.
func (e *execution) takeSignals() {
	for {
		var text json.RawMessage
		if !e.signals.ReceiveAsync(&text) {
			return
		}
		if a, err := e.readSignal(text); err != nil {
			e.Refused = addRefusals(e.Refused, err.Error())
		} else {
			e.answers = append(e.answers, a)
		}
	}
}

// readSignal leaves it to the machine to check a value's type, and to refuse the second of two answers.
func (e *execution) readSignal(text []byte) (answer, error) {
	var read struct {
		ID    int64           `json:"id"`
		Value json.RawMessage `json:"value"`
		Error string          `json:"error"`
	}
	if err := decodeStrictly(text, &read); err != nil || read.Value == nil && read.Error == "" {
		return answer{}, fmt.Errorf(`an answer is like {"id":1,"value":42} or {"id":1,"error":"no stock"}, not %s`, cmp.Or(string(text), "null"))
	}
	a := answer{ID: read.ID, Value: read.Value, Error: shortened(read.Error, maxError)}
	switch i := e.find(a.ID); {
	case i < 0:
		return a, fmt.Errorf("no pending call has the ID %d", a.ID)
	case e.Pending[i].Awaits != awaitsSignal && e.Pending[i].Awaits != awaitsTimer:
		return a, fmt.Errorf("call %d, of %s, takes no signal", a.ID, e.Pending[i].Name)
	}
	if err := a.compact(); err != nil {
		return a, fmt.Errorf("call %d: %w", a.ID, err)
	}
	return a, nil
}
