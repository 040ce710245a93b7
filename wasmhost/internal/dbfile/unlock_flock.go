//go:build unix && !aix && !solaris && !android

package dbfile

import (
	"os"

	"golang.org/x/sys/unix"
)

func unlock(file *os.File) { _ = unix.Flock(int(file.Fd()), unix.LOCK_UN) }
