package wasmhost

import (
	"crypto/sha256"
	"path/filepath"
	"sync"

	"github.com/telos/telos/internal/diskcache"
)

// maxMemo is the bytes in each of a memo's two generations.
const maxMemo = 4 << 20

// A memo keeps what the Lisp compiler has made, for an engine's other machines
// and, given a folder, for later processes.
type memo struct {
	dir string

	mu            sync.Mutex
	recent, older map[diskcache.Key][]byte
	bytes         int // of recent
}

// filed gives the folder and the key of an entry on disk, which other executables must not find.
func (m *memo) filed(key diskcache.Key) (diskcache.Folder, diskcache.Key, bool) {
	if m.dir == "" || diskcache.Executable() == "" {
		return "", key, false
	}
	return diskcache.Folder(filepath.Join(m.dir, "batches")), sha256.Sum256(append(key[:], diskcache.Executable()...)), true
}

func (m *memo) Get(key diskcache.Key) []byte {
	m.mu.Lock()
	entry, older := m.recent[key], m.older[key]
	m.mu.Unlock()
	if entry != nil {
		return entry
	}
	if folder, name, ok := m.filed(key); ok && older == nil {
		older = folder.Get(name)
	}
	if older != nil {
		m.keep(key, older)
	}
	return older
}

func (m *memo) Put(key diskcache.Key, entry []byte) {
	m.keep(key, entry)
	if folder, name, ok := m.filed(key); ok {
		folder.Put(name, entry)
	}
}

func (m *memo) keep(key diskcache.Key, entry []byte) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.bytes += len(entry); m.recent == nil || m.bytes > maxMemo {
		m.older, m.recent, m.bytes = m.recent, map[diskcache.Key][]byte{}, len(entry)
	}
	m.recent[key] = entry
}
