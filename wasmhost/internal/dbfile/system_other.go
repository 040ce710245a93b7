//go:build !linux && !js && !wasip1

package dbfile

func dropPages(uintptr, int64) {}
