// Package scheduler is the service that keeps the queue of runnable processes, and
// the semaphores. Every queue is first in, first out. The guest does the switching.
package scheduler

import (
	"container/list"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/wasmhost/internal/service"
)

// The bytes that are accounted for each.
const (
	placeBytes     = 112
	semaphoreBytes = 80
)

// A semaphore's queue holds processes. So does that of the runnable ones.
type semaphore struct {
	count int64
	queue list.List
}

// A place is where a process is queued.
type place struct {
	queue *list.List
	entry *list.Element
}

type scheduler struct {
	host       service.Host
	runnable   list.List
	places     map[int64]place
	semaphores *service.Handles[*semaphore]
}

// New returns the service for one machine.
func New(host service.Host) service.Service {
	return &scheduler{host: host, places: map[int64]place{}, semaphores: service.NewHandles[*semaphore](service.Scheduler)}
}

func (s *scheduler) Call(op int32, a, b, _, _, _ int64) int64 {
	if op == boundary.OpSemaphore && !s.host.Admit(semaphoreBytes) {
		return boundary.Again // with no charge, or the retry would make fuel depend on pauses
	}
	s.host.Charge(1)
	switch op {
	case boundary.OpEnqueue:
		s.enqueue(&s.runnable, a)
	case boundary.OpDequeue:
		s.dequeue(a)
	case boundary.OpRunnable:
		return s.runnableAfter(a)
	case boundary.OpSemaphore:
		s.host.Account(semaphoreBytes)
		return s.semaphores.Add(&semaphore{count: a})
	case boundary.OpObtain:
		return s.obtain(s.semaphores.Get(a), b)
	case boundary.OpSignal:
		return s.signal(s.semaphores.Get(a))
	default:
		service.Faultf("the scheduler has no operation %d", op)
	}
	return 0
}

func (s *scheduler) enqueue(queue *list.List, process int64) {
	s.dequeue(process)
	s.host.Account(placeBytes)
	s.put(queue, process)
}

func (s *scheduler) put(queue *list.List, process int64) {
	s.places[process] = place{queue, queue.PushBack(process)}
}

func (s *scheduler) dequeue(process int64) {
	if p, ok := s.places[process]; ok {
		p.queue.Remove(p.entry)
		delete(s.places, process)
		s.host.Account(-placeBytes)
	}
}

func processAt(e *list.Element) int64 {
	if e == nil {
		return 0
	}
	process, _ := e.Value.(int64)
	return process
}

func (s *scheduler) runnableAfter(process int64) int64 {
	if process == 0 {
		return processAt(s.runnable.Front())
	}
	if p := s.places[process]; p.queue == &s.runnable {
		return processAt(p.entry.Next())
	}
	return 0
}

func (s *scheduler) obtain(sem *semaphore, process int64) int64 {
	if sem.count > 0 {
		sem.count--
		return 1
	}
	s.enqueue(&sem.queue, process)
	return 0
}

func (s *scheduler) signal(sem *semaphore) int64 {
	if sem.count < 0 || sem.queue.Len() == 0 {
		sem.count++
		return 0
	}
	process := processAt(sem.queue.Front())
	s.dequeue(process)
	return process
}

func (s *scheduler) Release(handle uint32) {
	for sem := s.semaphores.Remove(int64(handle)); sem.queue.Len() > 0; {
		s.dequeue(processAt(sem.queue.Front()))
	}
	s.host.Account(-semaphoreBytes)
}

func (s *scheduler) copyQueue(to, from *list.List) {
	for e := from.Front(); e != nil; e = e.Next() {
		s.put(to, processAt(e))
	}
}

func (s *scheduler) Fork(host service.Host) (service.Service, error) {
	child := &scheduler{host: host, places: map[int64]place{}}
	child.copyQueue(&child.runnable, &s.runnable)
	child.semaphores = s.semaphores.Clone(func(sem *semaphore) *semaphore {
		copied := &semaphore{count: sem.count}
		child.copyQueue(&copied.queue, &sem.queue)
		return copied
	})
	return child, nil
}

func saveQueue(w *codec.Writer, queue *list.List) {
	w.Count(queue.Len())
	for e := queue.Front(); e != nil; e = e.Next() {
		w.Int(processAt(e))
	}
}

func (s *scheduler) Save(w *codec.Writer) {
	saveQueue(w, &s.runnable)
	s.semaphores.Save(w, func(sem *semaphore) {
		w.Int(sem.count)
		saveQueue(w, &sem.queue)
	})
}

func (s *scheduler) loadQueue(r *codec.Reader, queue *list.List) {
	for range r.Count() {
		s.enqueue(queue, r.Int())
	}
}

func (s *scheduler) Load(r *codec.Reader) error {
	s.loadQueue(r, &s.runnable)
	s.semaphores.Load(r, func() *semaphore {
		sem := &semaphore{count: r.Int()}
		s.loadQueue(r, &sem.queue)
		s.host.Account(semaphoreBytes)
		return sem
	})
	return nil
}

func (*scheduler) Close() error { return nil }
