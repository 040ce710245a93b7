package marshal

import (
	"context"
	"fmt"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// A simple call is one that an adapter can make, with no Go values but the function's own.

// Simple returns the arguments as f's adapter takes them, if the call is simple and f takes no context.
func (f *Func) Simple(count int, a, b wire.Head) (_, _ wire.Head, ok bool) {
	if count != f.inPlace {
		return a, b, false
	}
	if count > 0 && (a.Kind != wire.Int || !f.takesInt[0]) && !f.adapt(0, &a) {
		return a, b, false
	}
	if count > 1 && (b.Kind != wire.Int || !f.takesInt[1]) && !f.adapt(1, &b) {
		return a, b, false
	}
	return a, b, true
}

// adapt makes argument i suit f's adapter, and reports whether it could.
func (f *Func) adapt(i int, h *wire.Head) bool {
	*h = plain(f.paramType(i), *h)
	return accepts(f.kinds[i], h)
}

// RunSimple calls f with what Simple returned.
func (fs *Funcs) RunSimple(f *Func, a, b wire.Head) (wire.Head, error) {
	result, err := f.adapter(context.Background(), fs.functions[f.index], a, b)
	return result, checked(err)
}

// Word returns the result of a simple call as the guest takes it, if that is as an
// integer. A typed program's procedure gives 0.
func (f *Func) Word(result wire.Head) (int64, bool) {
	t := f.resultType
	switch {
	case t == nil && f.declared != nil:
		return 0, true
	case t == nil:
		return result.N, result.Kind == wire.Int
	case t.Shape == image.Boolean && result.Kind == wire.True:
		return 1, true
	case t.Shape == image.Boolean:
		return 0, result.Kind == wire.False
	default:
		return result.N, result.Kind == wire.Int && t.Shape == image.Integer && inRange(t, result.N)
	}
}

// ReplySimple adds the result of a simple call to a message.
func (f *Func) ReplySimple(e *Encoder, result wire.Head) error {
	if f.givesNothing() {
		result = wire.Head{}
	}
	if err := e.scalar(f.resultType, result); err != nil {
		return fmt.Errorf("result: %w", err)
	}
	return nil
}
