package object

import (
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/stack"
)

// What the Lisp needs of package mixed, in a program that has a TELOS part. In the
// Lisp's own core they are not wired, and a call of one leaves no code.
//
//telos:hook optional
var (
	// NoteBaseImage runs when the base image is complete.
	NoteBaseImage func()
	// LinkTelos reads the TELOS part from the front of the program's input.
	LinkTelos func(input *message.Reader)
	// BeginTelosCall starts each call from Go, and fails one that comes before LinkTelos.
	BeginTelosCall func()
	// RunTelos gives the routines their names in Lisp, and runs the main program.
	RunTelos func()
	// AbandonTelos runs when a computation has failed or been dropped.
	AbandonTelos func()
	// IsTelosRoutine reports whether s names a TELOS routine.
	IsTelosRoutine func(s *Symbol) bool
	// IsTelosFrame reports whether f is a frame of compiled TELOS.
	IsTelosFrame func(f stack.Frame) bool
	// DescribeTelosFrames adds to a backtrace any TELOS frames that wait for f.
	DescribeTelosFrames func(f stack.Frame)
	// TelosOrigin returns the TELOS frame in which the error with that very message arose, or 0.
	TelosOrigin func(text string) stack.Frame
	// RaiseInTelos causes a RunError if TELOS is running, and otherwise returns.
	RaiseInTelos func(text string)
)
