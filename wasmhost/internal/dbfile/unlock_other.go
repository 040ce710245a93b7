//go:build (!unix || aix || solaris || android) && !js && !wasip1

package dbfile

import "os"

// Here bbolt takes a lock that ends when the file is closed.
func unlock(*os.File) {}
