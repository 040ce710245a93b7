//go:build !linux

package suite

import "os"

// PeakMemory returns 0, since only Linux is measured.
func PeakMemory(*os.ProcessState) int64 { return 0 }
