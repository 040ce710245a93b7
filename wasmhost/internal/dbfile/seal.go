package dbfile

import (
	"encoding/binary"
	"hash/crc32"
)

// Each entry of a file ends with a seal: the checksum of its key and its other bytes.
const sealSize = 4

var checksums = crc32.MakeTable(crc32.Castagnoli)

func checksum(key, body []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, checksums), checksums, body)
}

func seal(key, body []byte) []byte {
	return binary.LittleEndian.AppendUint32(body, checksum(key, body))
}

func sealOf(entry []byte) int64 {
	return int64(binary.LittleEndian.Uint32(entry[len(entry)-sealSize:]))
}

// unseal checks an entry a megabyte at a time, since one of version 1 may be very large.
func (f *File) unseal(key, entry []byte) (body []byte, ok bool) {
	if len(entry) < sealSize {
		return nil, false
	}
	body = entry[:len(entry)-sealSize]
	sum := checksum(key, nil)
	for rest := body; len(rest) > 0; {
		n := min(len(rest), 1<<20)
		sum, rest = crc32.Update(sum, checksums, rest[:n]), rest[n:]
		f.passed(n)
	}
	return body, sealOf(entry) == int64(sum)
}
