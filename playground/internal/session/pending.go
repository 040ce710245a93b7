package session

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/telos/telos/internal/byhand"
	"github.com/telos/telos/internal/tools/debugger"
)

// answer gives a pending call the JSON that has been typed.
func (r *run) answer(call int64, text []byte) error {
	if !json.Valid(text) {
		return errors.New(`an answer is JSON, such as true, 42 or "yes"`)
	}
	return r.Answer(call, byhand.Value(string(text)), nil)
}

// calls lists those that the user is to answer now, which leaves out the sleeps.
func (r *run) calls() (list []Call) {
	if r.State != debugger.Pending {
		return nil
	}
	for _, c := range r.Machine.Pending() {
		if !c.Due.IsZero() {
			continue
		}
		arguments := make([]string, len(c.Args))
		for i, argument := range c.Args {
			text, err := json.Marshal(argument)
			if arguments[i] = string(text); err != nil {
				arguments[i] = fmt.Sprint(argument)
			}
		}
		list = append(list, Call{c.ID, c.Name + "(" + strings.Join(arguments, ", ") + ")"})
	}
	return list
}
