package temporal

import (
	"encoding/json"
	"time"
)

// These types, with those of messages.go, are what a workflow's history holds, as
// JSON. Histories outlive releases, so a key is never renamed, and a change to what
// the workflow asks of Temporal needs workflow.GetVersion. testdata keeps a history that must replay.

// version is that of these forms. A worker leaves a run of a later version to the workers that know it.
const version = 1

const (
	stretchActivity = "telos.stretch"
	batchActivity   = "telos.batch"
)

// What a Call awaits.
const (
	awaitsSignal   = "signal"
	awaitsActivity = "activity"
	awaitsTimer    = "timer"
)

// Temporal refuses a payload of over 2 MB, and more than 2,000 activities under way in one
// workflow. These bounds keep every payload below that, even once JSON has escaped it.
const (
	maxInline    = 32 << 10  // bytes of a snapshot; a larger one goes to the store
	maxValue     = 512 << 10 // bytes of a run's value, likewise
	maxOutput    = 64 << 10  // bytes of output that a run keeps
	maxCalls     = 1000      // pending at once
	maxArguments = 512 << 10 // bytes of JSON in all of their arguments, and in a Run's
	maxAnswers   = 1 << 20   // bytes of the answers that one stretch is given
	maxError     = 8 << 10   // bytes of an error's message
	maxRefusal   = 1 << 10   // bytes of the reason for refusing an answer
	maxBatches   = 64        // for one use of PARALLEL
	maxOutcomes  = 1 << 10   // bytes of a batch's outcomes; more go to the store
	maxRefusals  = 10        // that a Status lists
)

// A state is all that the next stretch needs of those before it.
type state struct {
	Version int `json:"version"`
	// Program is the store's key for the built module. The first stretch has none.
	Program  string `json:"program,omitempty"`
	Snapshot blob   `json:"snapshot,omitzero"`
	// Called says that the top level has ended, and the snapshot is paused within the Run's function.
	Called      bool  `json:"called,omitempty"`
	Fuel        int64 `json:"fuel,omitempty"`
	OutputBytes int64 `json:"outputBytes,omitempty"`
}

// A continuation is what continue-as-new hands to the workflow's next history.
type continuation struct {
	State   state    `json:"state"`
	Waiting bool     `json:"waiting,omitempty"` // no process can go on without an answer
	Split   *split   `json:"split,omitempty"`
	Pending []Call   `json:"pending,omitempty"`
	Refused []string `json:"refused,omitempty"`
	Output  string   `json:"output,omitempty"`
}

// An answer is one from a signal, an activity or a timer.
type answer struct {
	ID    int64           `json:"id"`
	Value json.RawMessage `json:"value,omitempty"`
	Error string          `json:"error,omitempty"`
	// Final says that no other answer will come.
	Final bool `json:"final,omitempty"`
}

// size allows for the keys, and for escapes in the error.
func (a answer) size() int { return 64 + len(a.Value) + 6*len(a.Error) }

type stretchInput struct {
	// Owner names the run in the store's keys. It is the ID that Temporal gave its first history.
	Owner string `json:"owner"`
	// Run has no arguments once its function has been called.
	Run     Run      `json:"run"`
	State   state    `json:"state"`
	Answers []answer `json:"answers,omitempty"`
	// Known are the IDs of the calls that earlier stretches have reported, and that are still pending.
	Known []int64 `json:"known,omitempty"`
	// Outcomes are those of the batches of the split at which the stretch before ended.
	Outcomes []blob `json:"outcomes,omitempty"`
}

type stretchOutput struct {
	State   state     `json:"state"`
	Waiting bool      `json:"waiting,omitempty"`
	Split   *split    `json:"split,omitempty"`
	Made    []newCall `json:"made,omitempty"`
	Ended   []int64   `json:"ended,omitempty"` // the known calls that are no longer pending
	Refused []string  `json:"refused,omitempty"`
	Output  string    `json:"output,omitempty"`
	End     *ending   `json:"end,omitempty"`
}

// A split is a use of PARALLEL, which the whole program waits for.
type split struct {
	Items int64 `json:"items"`
}

// A batchInput asks for the items from the one and before the other.
type batchInput struct {
	Owner string `json:"owner"`
	State state  `json:"state"`
	From  int64  `json:"from"`
	To    int64  `json:"to"`
}

type batchOutput struct {
	Outcomes blob `json:"outcomes"`
	// Last says that the later batches are not needed: this one has the first success, an error or a limit.
	Last bool `json:"last,omitempty"`
}

// A newCall has no Due, since the workflow counts by Temporal's clock and not the worker's.
type newCall struct {
	Call
	Sleep time.Duration `json:"sleep,omitempty"`
}

// An ending is a run's last word: a value, or an error with a type such as FailedError.
type ending struct {
	Value     blob   `json:"value,omitzero"`
	Error     string `json:"error,omitempty"`
	ErrorType string `json:"errorType,omitempty"`
}
