package main

import (
	"os"
	"runtime/debug"
)

// tuned says that the user has taken charge of Go's collector.
func tuned() bool { return os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" }

// collectForCompiling collects seldom, since compiling is brief and makes much garbage.
func collectForCompiling() {
	if !tuned() {
		debug.SetGCPercent(400)
	}
}

// collectForRunning keeps Go's garbage from doubling what the host holds for a machine.
func collectForRunning(limit int64) {
	if !tuned() {
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(min(limit, 1<<60) + 48<<20)
	}
}
