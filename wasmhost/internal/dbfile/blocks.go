package dbfile

import (
	"encoding/binary"
	"slices"
)

// Objects lie in blocks, in order of their serial numbers. A block is never changed:
// a commit writes another with the same first number, and the newest counts. So a large
// commit can be written in many small transactions, none of which shows until the last
// has raised the number of commits.

const (
	blockSize = 8 << 10  // at which a block is ended
	pieceSize = 32 << 10 // a block that is longer holds one object, and is cut into pieces
	keySize   = 20
)

type block struct {
	first  uint64 // its first object's serial number
	commit uint64 // that wrote it
	pieces uint32
}

func (b block) key(piece uint32) []byte {
	be := binary.BigEndian
	return be.AppendUint32(be.AppendUint64(be.AppendUint64(make([]byte, 0, keySize), b.first), b.commit), piece)
}

// A directory lists a file's blocks.
type directory struct {
	known bool
	live  []block
	// stale blocks have been replaced or emptied, or belong to a commit that was never finished.
	// They must be deleted in this order, in which an empty one outlasts the one that it hides.
	stale []block
}

// survey makes the directory, unless it is known.
func (f *File) survey() error {
	if f.blocks.known {
		return nil
	}
	var all []block
	var empty []bool
	err := f.store.transact(false, func(b buckets) error {
		if b.blocks == nil {
			return nil
		}
		for key, value := range b.blocks.From(nil) {
			if f.passed(blockSize / 2); len(key) != keySize {
				return ErrDamaged
			}
			found := block{binary.BigEndian.Uint64(key), binary.BigEndian.Uint64(key[8:]), binary.BigEndian.Uint32(key[16:]) + 1}
			if last := len(all) - 1; last >= 0 && all[last].first == found.first && all[last].commit == found.commit {
				all[last] = found
			} else {
				all, empty = append(all, found), append(empty, len(value) == sealSize)
			}
		}
		return nil
	})
	made := func(b block) bool { return f.version > 1 && b.commit <= uint64(f.State.Commits) }
	f.blocks = directory{known: err == nil}
	for i, b := range all {
		if replaced := i+1 < len(all) && all[i+1].first == b.first && made(all[i+1]); replaced || empty[i] || !made(b) {
			f.blocks.stale = append(f.blocks.stale, b)
		} else {
			f.blocks.live = append(f.blocks.live, b)
		}
	}
	return err
}

// entries reads the objects of a block: for each, how far its serial number is past the last, and a length and a body.
type entries struct {
	serial  uint64
	body    []byte
	data    []byte
	rest    []byte
	damaged bool
}

// next moves to the next object, and reports whether there is one. If not, body is nil.
func (e *entries) next() bool {
	if e.body = nil; len(e.rest) == 0 {
		return false
	}
	step, n := binary.Uvarint(e.rest)
	size, m := binary.Uvarint(e.rest[max(n, 0):])
	if n <= 0 || m <= 0 || size == 0 || size > uint64(len(e.rest)-n-m) {
		e.damaged, e.rest = true, nil
		return false
	}
	e.serial, e.body, e.rest = e.serial+step, e.rest[n+m:][:size], e.rest[n+m:][size:]
	return true
}

func appendEntryHead(data []byte, step uint64, size int) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(data, step), uint64(size))
}

// readBlock copies a block into e, and adds its seals to sum.
func (f *File) readBlock(blocks bucket, b block, e *entries, sum *int64) error {
	data := e.data[:0]
	for piece := range b.pieces {
		key := b.key(piece)
		entry := blocks.Get(key)
		body, ok := f.unseal(key, entry)
		if !ok {
			return ErrDamaged
		}
		if piece == 1 {
			data = slices.Grow(data, int(min(b.pieces, 1<<12)-1)*pieceSize)
		}
		data, *sum = append(data, body...), *sum+sealOf(entry)
	}
	*e = entries{serial: b.first, data: data, rest: data}
	return nil
}
