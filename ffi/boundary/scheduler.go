package boundary

// The operations of the scheduler. A process is a positive number that the guest
// chooses, as small as it can, and is in at most one queue.
const (
	// OpEnqueue(process) puts it at the end of the runnable ones.
	OpEnqueue = 500 + iota
	// OpDequeue(process) takes it out of its queue, if it is in one.
	OpDequeue
	// OpRunnable(process) returns the runnable process after it, or the first
	// if it is 0; or 0 if there is none.
	OpRunnable
	// OpSemaphore(count) returns the handle of a new semaphore.
	OpSemaphore
	// OpObtain(semaphore, process) lowers the count and returns 1, or if that is
	// not positive, queues the process on the semaphore and returns 0.
	OpObtain
	// OpSignal(semaphore) returns the first process of its queue, which leaves
	// it; or raises the count and returns 0.
	OpSignal
)
