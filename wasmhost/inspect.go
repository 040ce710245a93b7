package wasmhost

import (
	"context"
	"errors"
	"fmt"

	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/viewer"
)

// Inspect answers a debugger's question about a machine that is paused, and
// changes nothing. It serves the tools, and is no part of the API that embedders may rely on.
func (m *Machine) Inspect(ctx context.Context, q inspect.Question) (a inspect.Answer, err error) {
	question := wire.OfList(wire.OfInt(int64(q.From)), wire.OfInt(int64(q.Count)), wire.OfString(q.Name))
	for _, step := range q.Path {
		switch step := step.(type) {
		case int:
			question.Items = append(question.Items, wire.OfInt(int64(step)))
		case string:
			question.Items = append(question.Items, wire.OfString(step))
		case inspect.Form:
			question.Items = append(question.Items, wire.OfSymbol(string(step)))
		default:
			return a, fmt.Errorf("a %T is no step of a path", step)
		}
	}
	err = m.viewCopy(ctx, wire.Append(nil, question), func(copied *Machine, answer wire.Value) error {
		if !copied.hasMailbox() {
			return errors.New("the program was built by a release that cannot be inspected")
		}
		a = viewer.Answer(answer, m.image.Language)
		return nil
	})
	return a, err
}
