package suite

import (
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// PeakMemory returns the most bytes that a finished process had resident.
func PeakMemory(p *os.ProcessState) int64 { return int64(p.SysUsage().(*syscall.Rusage).Maxrss) << 10 } //nolint:unconvert // 32 bits on some processors

// ProcessorTime returns how much of it this process has used.
func ProcessorTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &now)
	return time.Duration(now.Nano())
}
