package database

// A pace lets long work be done in steps, between which the machine looks at its
// limits. The work is written as if it ran straight through, and reports its progress.
type pace struct {
	work   int64  // fuel not yet charged
	toiled int64  // unpaid work since the last pause
	pause  func() // ends a step, and takes work; nil unless a task is running
	// indivisible is set while the tables are half changed. A task must get past
	// such a stretch before anything else reads them; anywhere else it may be dropped.
	indivisible bool
	changing    bool  // that stretch stores objects, and does not just build an index
	held        int64 // bytes that the task has gathered, such as its answer
	// brief is set in an operation that cannot pause. It leaves a long chore for later.
	brief   bool
	crowded *keyTable // one whose resizing has been left for later
}

// stepWork is the work in one step: well under a millisecond, or a few if it is all cache misses.
const stepWork = 50_000

// spend counts work that costs fuel. It must be the same in every copy of a machine.
func (p *pace) spend(work int64) {
	if p.work += work; p.work >= stepWork && p.pause != nil {
		p.pause()
	}
}

// toil counts work that has been paid for in advance, and so may be done at different times in different copies.
func (p *pace) toil(work int64) {
	if p.toiled += work; p.toiled >= stepWork && p.pause != nil {
		p.rest()
	}
}

func (p *pace) rest() {
	work := p.work
	p.work, p.toiled = 0, 0
	p.pause()
	p.work = work
}

// indivisibly runs a change that may pause but not be dropped.
func (p *pace) indivisibly(change func()) {
	outer := p.indivisible
	p.indivisible = true
	change()
	p.indivisible = outer
}

// A chore is work on an index that an operation needs done first. As a panic it ends
// a brief operation, which has changed nothing, and is tried again after the chore.
type chore func()

// require does a chore on a table of so many entries, at no cost in fuel.
func (p *pace) require(entries uint32, c chore) {
	const small = 4096
	if p.brief && entries > small {
		panic(c)
	}
	work := p.work
	c()
	p.work = work
}
