//go:build !unix

package main

// inForeground is always true on a system without job control.
func inForeground() bool { return true }
