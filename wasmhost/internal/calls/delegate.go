package calls

import "context"

type delegateKey struct{}

// Delegate returns a context for a Run, Call or Resume whose caller has its own timers, as a
// Temporal workflow does. A sleep is then a pending call like any other, which only Answer ends.
func Delegate(ctx context.Context) context.Context {
	return context.WithValue(ctx, delegateKey{}, true)
}

// Delegated reports whether ctx came from Delegate.
func Delegated(ctx context.Context) bool { return ctx.Value(delegateKey{}) != nil }
