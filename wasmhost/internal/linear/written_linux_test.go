package linear

import (
	"bytes"
	"testing"

	"golang.org/x/sys/unix"
)

func TestEachWayOfFindingWrittenPages(t *testing.T) {
	defer func(usual func() scanFunc) { scanner = usual }(scanner)
	for name, scan := range map[string]scanFunc{"ask": askForWritten, "read": readWritten, "none": nil} {
		t.Run(name, func(t *testing.T) {
			if scan != nil && !works(scan) {
				t.Skip("this system lacks it")
			}
			scanner = func() scanFunc { return scan }
			if mapped := exercise(t, 7); (mapped > 0) != (scan != nil) {
				t.Errorf("%d copies were mapped", mapped)
			}
		})
	}
}

func TestCopiesOfALargeMemoryShareIt(t *testing.T) {
	if scanner() == nil {
		t.Skip("this system has no templates")
	}
	s := NewStore()
	defer s.Close()
	parent, _ := s.New(nil, 8<<20, testLimit, false)
	defer parent.Release()
	copy(parent.Bytes, bytes.Repeat([]byte{1}, len(parent.Bytes)))
	for i := range 5 {
		parent.Bytes[i<<20]++
		parent.Changed()
		child, _ := s.Copy(&parent, testLimit)
		if own := child.ownBytes(); i > 0 && own != int64((i-1)*unix.Getpagesize()) {
			t.Errorf("copy %d has %d bytes of its own", i, own)
		}
		child.Release()
	}
}
