// Package control is the state that says where a computation is, for both
// languages: the guards that it runs under, its process, its context, and the
// choice points that it can fail back to.
//
// All of that belongs to a chain of frames or to its process, and so travels
// with every switch. The variables here only cache it for the running chain.
//
//	a Task      is scheduled: it runs until it waits or its time slice ends
//	a Process   is a coroutine, which some other code continues: a TELOS process
//	            or a Lisp generator. A task has one at its root
//	a Guard     is a statement or form under way that control must not pass unseen
//	a Choice    is a place to fail back to, and an Undo a change to take back then
//
//telos:private
package control
