//go:build !linux

package suite

import (
	"os"
	"time"
)

// PeakMemory returns 0, since only Linux is measured.
func PeakMemory(*os.ProcessState) int64 { return 0 }

// ProcessorTime returns 0 likewise.
func ProcessorTime() time.Duration { return 0 }
