//go:build unix

package main

import "golang.org/x/sys/unix"

// inForeground reports whether the terminal on standard error is this job's to write on.
func inForeground() bool {
	owner, err := unix.IoctlGetInt(unix.Stderr, unix.TIOCGPGRP)
	own, _ := unix.Getpgid(0)
	return err != nil || owner == own
}
