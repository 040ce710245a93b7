// Package diskcache keeps, between runs, what is slow to make. Any number of
// processes may share a folder, and one that is damaged or unwritable only costs time.
package diskcache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

// When a folder is found past either bound, the entries least recently used go, down to half of each.
const (
	maxEntries = 2000
	maxBytes   = 256 << 20
)

// Finding that out takes a look at every entry, so it is done only on adding an
// entry this large, and for one in 256 of the rest.
const large = 256 << 10

// A Key is a hash of all that an entry depends on.
type Key = [sha256.Size]byte

// Executable tells this build of the running program from any other, or is "" if it cannot.
var Executable = sync.OnceValue(func() string {
	path, _ := os.Executable()
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%q %d %d", path, info.Size(), info.ModTime().UnixNano())
})

// A Folder holds a file for each key: the entry, then a CRC-32 of the key and the
// entry. That finds a write that was cut short, so no write waits for the disk.
type Folder string

func (f Folder) path(key Key) string { return filepath.Join(string(f), hex.EncodeToString(key[:])) }

func checksum(key Key, entry []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key[:]), crc32.IEEETable, entry)
}

// Get returns an entry, or nil.
func (f Folder) Get(key Key) []byte {
	path := f.path(key)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > maxBytes {
		return nil
	}
	data, err := os.ReadFile(path)
	end := len(data) - crc32.Size
	if err != nil || end < 0 || binary.LittleEndian.Uint32(data[end:]) != checksum(key, data[:end]) {
		return nil
	}
	if now := time.Now(); now.Sub(info.ModTime()) > time.Minute {
		_ = os.Chtimes(path, now, now)
	}
	return data[:end:end]
}

// Put adds or replaces an entry, if it can.
func (f Folder) Put(key Key, entry []byte) {
	if os.MkdirAll(string(f), 0o700) != nil {
		return
	}
	if len(entry) >= large || key[0] == 0 {
		f.prune()
	}
	file, err := os.CreateTemp(string(f), "*.tmp")
	if err != nil {
		return
	}
	if _, err = file.Write(entry); err == nil {
		_, err = file.Write(binary.LittleEndian.AppendUint32(nil, checksum(key, entry)))
	}
	if file.Close() != nil || err != nil || os.Rename(file.Name(), f.path(key)) != nil {
		_ = os.Remove(file.Name())
	}
}

// prune touches only files that are named as Put names them.
func (f Folder) prune() {
	entries, _ := os.ReadDir(string(f))
	var files []fs.FileInfo
	var bytes int64
	for _, e := range entries {
		if len(e.Name()) != hex.EncodedLen(sha256.Size) && filepath.Ext(e.Name()) != ".tmp" {
			continue
		}
		if info, err := e.Info(); err == nil {
			files, bytes = append(files, info), bytes+info.Size()
		}
	}
	if len(files) <= maxEntries && bytes <= maxBytes {
		return
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	for i := 0; i < len(files) && (len(files)-i > maxEntries/2 || bytes > maxBytes/2); i++ {
		_ = os.Remove(filepath.Join(string(f), files[i].Name()))
		bytes -= files[i].Size()
	}
}
