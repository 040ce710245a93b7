package suite

import (
	"os"
	"syscall"
)

// PeakMemory returns the most bytes that a finished process had resident.
func PeakMemory(p *os.ProcessState) int64 { return int64(p.SysUsage().(*syscall.Rusage).Maxrss) << 10 } //nolint:unconvert // 32 bits on some processors
