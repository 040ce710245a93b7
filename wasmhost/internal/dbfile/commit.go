package dbfile

import (
	"errors"
	"fmt"
)

// batchSize bounds what one of the store's transactions writes, and so the memory
// that a commit takes and the time for which it cannot pause.
const batchSize = 1 << 20

// A Transaction is a commit under way. It merges changes, in rising order of
// serial number, with the objects of the blocks that they fall in.
type Transaction struct {
	file  *File
	state State

	ahead    []block // of the file's, not yet reached
	old      entries // what remains of the one being rewritten
	upgraded uint64  // the serial number from which a file of version 1 has yet to be read

	blocks      []block // the new directory so far
	out         []byte  // the block being written
	first, last uint64  // its serial numbers

	batch      []edit
	batchBytes int
	staged     bool // an earlier batch has been written
}

// An edit puts an entry, deletes one, or retires a block.
type edit struct {
	key, value []byte
	retired    block
}

// Commit makes all of write's changes last, or none. Serial is the last given to an
// object. Toil is not called once the changes have been made.
func (f *File) Commit(serial uint64, write func(*Transaction) error) error {
	if err := f.commit(serial, write); err != nil {
		return fmt.Errorf("cannot commit to the database %s: %w", f.path, plainly(err))
	}
	return nil
}

func (f *File) commit(serial uint64, write func(*Transaction) error) error {
	if err := f.survey(); err != nil {
		return err
	}
	t := &Transaction{file: f, state: f.State, ahead: f.blocks.live}
	if t.state.Commits, t.state.Serial = t.state.Commits+1, int64(serial); f.version == 1 {
		t.state.Sum = 0
	}
	for _, b := range f.blocks.stale {
		for piece := range b.pieces {
			if err := t.add(edit{key: b.key(piece)}); err != nil {
				return err
			}
		}
	}
	if err := write(t); err != nil {
		return err
	}
	if err := t.finishOld(); err != nil {
		return err
	}
	if err := f.store.transact(true, t.conclude); err != nil {
		return err
	}
	f.State, f.version, f.names = t.state, Version, nil
	f.blocks = directory{known: !t.staged, live: append(t.blocks, t.ahead...)}
	return nil
}

// Old returns the body that the file has for an object, or nil. It is good until Put.
func (t *Transaction) Old(serial uint64) ([]byte, error) {
	if err := t.seek(serial); err != nil || t.old.serial != serial {
		return nil, err
	}
	return t.old.body, nil
}

// Put writes an object, or with nil deletes one. Serial numbers must rise.
func (t *Transaction) Put(serial uint64, body []byte) error {
	old, err := t.Old(serial)
	if old != nil {
		t.state.Objects--
		t.old.next()
	}
	if err != nil || body == nil {
		return err
	}
	t.state.Objects++
	return t.emit(serial, body)
}

// seek passes on all the objects before a serial number, and takes up the block that it falls in.
func (t *Transaction) seek(serial uint64) error {
	for {
		if err := t.copyOld(serial); err != nil || t.old.body != nil {
			return err
		}
		var err error
		switch {
		case t.file.version == 1 && t.upgraded <= uint64(t.file.State.Serial):
			err = t.upgrade()
		case len(t.ahead) == 0 || t.ahead[0].first > serial:
			return nil
		case len(t.ahead) > 1 && t.ahead[1].first <= serial, t.ahead[0].pieces > 1 && t.ahead[0].first != serial:
			err = t.cut()
			t.blocks, t.ahead = append(t.blocks, t.ahead[0]), t.ahead[1:]
		default:
			err = t.takeUp()
		}
		if err != nil {
			return err
		}
	}
}

func (t *Transaction) copyOld(below uint64) error {
	for ; t.old.body != nil && t.old.serial < below; t.old.next() {
		if err := t.emit(t.old.serial, t.old.body); err != nil {
			return err
		}
	}
	if t.old.damaged {
		return ErrDamaged
	}
	return nil
}

// finishOld passes on the rest of the block being rewritten, or of a file of version 1.
func (t *Transaction) finishOld() error {
	end := t.copyOld
	if t.file.version == 1 {
		end = t.seek
	}
	if err := end(1 << 63); err != nil {
		return err
	}
	return t.cut()
}

// takeUp starts to rewrite the next block.
func (t *Transaction) takeUp() error {
	b, sum := t.ahead[0], int64(0)
	if err := t.file.store.transact(false, func(all buckets) error { return t.file.readBlock(all.blocks, b, &t.old, &sum) }); err != nil {
		return err
	}
	t.ahead, t.state.Sum = t.ahead[1:], t.state.Sum-sum
	t.old.next()
	return t.add(edit{retired: b})
}

var errEnough = errors.New("enough")

// upgrade takes up the next objects of a file of version 1, as if they were a block.
func (t *Transaction) upgrade() error {
	data, last := t.old.data[:0], uint64(0)
	err := t.file.store.transact(false, func(all buckets) error {
		return t.file.readVersion1(all.objects, t.upgraded, new(int64), true, func(serial uint64, body []byte) error {
			if data, last = append(appendEntryHead(data, serial-last, len(body)), body...), serial; len(data) > batchSize {
				return errEnough
			}
			return nil
		})
	})
	if t.upgraded = 1 << 63; errors.Is(err, errEnough) {
		t.upgraded, err = last+1, nil
	}
	t.old = entries{data: data, rest: data}
	t.old.next()
	return err
}

// emit adds an object to the block being written.
func (t *Transaction) emit(serial uint64, body []byte) error {
	const longestHead = 20
	// A block that is being rewritten may grow somewhat, so that it does not shed a small one each time.
	size := len(t.out) + longestHead + len(body)
	if size > pieceSize || len(t.out) >= 2*blockSize || len(t.out) >= blockSize && (t.file.version == 1 || serial > uint64(t.file.State.Serial)) {
		if err := t.cut(); err != nil {
			return err
		}
	}
	if len(t.out) == 0 {
		t.first, t.last = serial, serial
	}
	t.out, t.last = appendEntryHead(t.out, serial-t.last, len(body)), serial
	if len(t.out)+len(body) > pieceSize {
		return t.write(body)
	}
	t.out = append(t.out, body...)
	return nil
}

// cut ends the block being written, if there is one.
func (t *Transaction) cut() error {
	if len(t.out) == 0 {
		return nil
	}
	return t.write(nil)
}

// write ends the block being written with the rest of its last object.
func (t *Transaction) write(rest []byte) error {
	b := block{first: t.first, commit: uint64(t.state.Commits)}
	for ; len(t.out)+len(rest) > 0; b.pieces++ {
		n, key := min(len(rest), pieceSize-len(t.out)), b.key(b.pieces)
		value := seal(key, append(append(make([]byte, 0, len(t.out)+n+sealSize), t.out...), rest[:n]...))
		t.out, rest, t.state.Sum = t.out[:0], rest[n:], t.state.Sum+sealOf(value)
		if err := t.add(edit{key: key, value: value}); err != nil {
			return err
		}
	}
	t.blocks = append(t.blocks, b)
	return nil
}

// add puts an edit in the batch, and writes that if it is full.
func (t *Transaction) add(e edit) error {
	t.batch, t.batchBytes = append(t.batch, e), t.batchBytes+max(len(e.value), blockSize/2)
	if t.batchBytes < batchSize {
		return nil
	}
	t.file.Toil(1 << 20) // a chance to pause before each wait for the disk, and after it
	t.staged, t.file.blocks.known = true, false
	err := t.file.store.transact(true, func(all buckets) error { return t.apply(all.blocks, false) })
	clear(t.batch)
	t.batch, t.batchBytes = t.batch[:0], 0
	t.file.passed(16 << 20)
	return err
}

// apply writes the batch. Until the last one, a retired block must stay: it is hidden,
// from this commit on, by an empty one, unless a later edit puts another in its place.
func (t *Transaction) apply(blocks bucket, last bool) (err error) {
	for _, e := range t.batch {
		switch {
		case e.value != nil:
			err = blocks.Put(e.key, e.value)
		case e.key != nil:
			err = blocks.Delete(e.key)
		case !last:
			key := block{first: e.retired.first, commit: uint64(t.state.Commits)}.key(0)
			err = blocks.Put(key, seal(key, nil))
		default:
			for piece := uint32(0); piece < e.retired.pieces && err == nil; piece++ {
				err = blocks.Delete(e.retired.key(piece))
			}
		}
		if err != nil {
			break
		}
	}
	return err
}

func (t *Transaction) conclude(all buckets) error {
	err := t.apply(all.blocks, true)
	if err == nil && all.objects != nil {
		err = all.dropObjects()
	}
	if err != nil {
		return err
	}
	return t.file.writeHead(all.head, t.state)
}
