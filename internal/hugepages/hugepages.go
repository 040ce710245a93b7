// Package hugepages asks the system to back memory with large pages. A program
// that fills fresh memory otherwise spends much of its time in page faults.
package hugepages

// Size is the usual size of one.
const Size = 2 << 20

// HeapGarbage is what AdviseHeap allocates.
const HeapGarbage = 24 << 20
