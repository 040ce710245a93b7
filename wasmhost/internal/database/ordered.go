package database

import "slices"

// An ordered is a sorted list that forks share until one writes. Its order lies
// in tables that each fork has for itself, so every call is given a probe.
type ordered struct {
	owner uint32 // the epoch that may change items and runs in place
	count uint32
	items []uint64   // while it is short
	runs  *[]ordered // after that: short lists, none empty
}

const maxRun = 256

// A probe reports whether an item lies before the place that is sought.
type probe func(item uint64) bool

// A spot is a place in an ordered.
type spot struct{ run, index int }

func (o *ordered) run(i int) *ordered {
	if o.runs == nil {
		return o
	}
	return &(*o.runs)[i]
}

func (o *ordered) lastRun() int {
	if o.runs == nil {
		return 0
	}
	return len(*o.runs) - 1
}

// end returns the spot after the last item.
func (o *ordered) end() spot { return spot{o.lastRun(), len(o.run(o.lastRun()).items)} }

// seek returns the spot of the first item that is not before, or else the end.
func (o *ordered) seek(before probe) spot {
	end := o.end()
	if end.index == 0 || before(o.at(spot{end.run, end.index - 1})) {
		return end
	}
	low, high := 0, end.run
	for low < high {
		if mid := (low + high) / 2; before(o.at(spot{mid, len(o.run(mid).items) - 1})) {
			low = mid + 1
		} else {
			high = mid
		}
	}
	run, items := low, o.run(low).items
	for low, high = 0, len(items)-1; low < high; {
		if mid := (low + high) / 2; before(items[mid]) {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return spot{run, low}
}

func (o *ordered) at(s spot) uint64 { return o.run(s.run).items[s.index] }

// back moves s to the item before it, and reports whether there is one.
func (o *ordered) back(s *spot) bool {
	switch {
	case s.index > 0:
		s.index--
	case s.run > 0:
		*s = spot{s.run - 1, len(o.run(s.run-1).items) - 1}
	default:
		return false
	}
	return true
}

func (o *ordered) own(epoch uint32) {
	if o.owner == epoch {
		return
	}
	o.owner, o.items = epoch, slices.Clone(o.items)
	if o.runs != nil {
		runs := slices.Clone(*o.runs)
		o.runs = &runs
	}
}

func (o *ordered) insert(s spot, item uint64, epoch uint32) {
	o.own(epoch)
	o.count++
	r := o.run(s.run)
	r.own(epoch)
	if len(r.items) < maxRun {
		r.items = slices.Insert(r.items, s.index, item)
		return
	}
	if o.runs == nil {
		o.runs, o.items = &[]ordered{{owner: epoch, items: o.items}}, nil
		r = o.run(0)
	}
	// Most items come at the end, and then runs are left full.
	next := ordered{owner: epoch, items: append(make([]uint64, 0, maxRun), item)}
	if s.index < maxRun {
		next.items, r.items = append(next.items[:0], r.items[maxRun/2:]...), r.items[:maxRun/2]
		if s.index <= maxRun/2 {
			r.items = slices.Insert(r.items, s.index, item)
		} else {
			next.items = slices.Insert(next.items, s.index-maxRun/2, item)
		}
	}
	*o.runs = slices.Insert(*o.runs, s.run+1, next)
}

func (o *ordered) remove(s spot, epoch uint32) {
	o.own(epoch)
	o.count--
	r := o.run(s.run)
	r.own(epoch)
	if r.items = slices.Delete(r.items, s.index, s.index+1); cap(r.items) > 4*len(r.items)+4 {
		r.items = slices.Clone(r.items)
	}
	if o.runs != nil && len(r.items) == 0 {
		if *o.runs = slices.Delete(*o.runs, s.run, s.run+1); len(*o.runs) == 0 {
			o.runs = nil
		}
	}
}
