//go:build !linux

package linear

import "github.com/telos/telos/internal/abi"

// Here there are no templates, and every memory is copied whole.

type file struct{}

func newFile([]abi.Segment, int) (file, []byte) { return file{}, nil }

func (file) close([]byte) {}

func (file) mapPrivately(int, int) []byte { return nil }

func findWritten([]byte, []span) ([]span, bool) { return nil, false }

func discard([]byte) {}
