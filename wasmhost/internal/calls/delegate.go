package calls

import "context"

// A Delegation is for a caller of Run, Call or Resume that has its own timers and workers, as a Temporal
// workflow does. A sleep is then a pending call like any other, which only Answer ends. At
// a Split the machine returns ErrPending, and the caller has copies of it work out the items.
type Delegation struct {
	// Wanted is set by a machine that has stopped at a Split.
	Wanted *Split
	// From and To, if they differ, have Resume only work out the items from the one and before the other.
	From, To int64
	// Outcomes are then what it found, as far as the first that ends the Split.
	// Otherwise they are the caller's, from the first item on, for the machine to take.
	Outcomes []Outcome
}

type delegationKey struct{}

// Delegate returns a context that carries d, which may be nil.
func Delegate(ctx context.Context, d *Delegation) context.Context {
	return context.WithValue(ctx, delegationKey{}, d)
}

// DelegationOf returns the one that ctx carries, or nil.
func DelegationOf(ctx context.Context) *Delegation {
	d, _ := ctx.Value(delegationKey{}).(*Delegation)
	return d
}
