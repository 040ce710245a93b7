package database

import (
	"slices"

	"github.com/telos/telos/wasmhost/internal/query"
)

// A sorting is an order's item, with the eight bytes of its key by which it is being sorted.
type sorting struct{ key, item uint64 }

// sortTier makes one tier of an order from the entry that lists all its versions. No epoch owns it, so forks can share it.
func (db *DB) sortTier(entry uint32, id orderID) ordered {
	all := make([]sorting, 0, db.listed(entry))
	for run := range db.runsUnder(entry) {
		for _, item := range run {
			if k, ok := db.sortKeyOf(uint32(item), id); ok {
				all = append(all, sorting{k.number, k.item(uint32(item))})
			}
		}
		db.toil(8 * int64(len(run)))
	}
	db.sortFrom(all, make([]sorting, len(all)), id, 0)
	var list ordered
	for _, s := range all {
		list.insert(list.end(), s.item, 0)
		db.toil(2)
	}
	return list
}

// sortFrom is a stable sort of items whose texts, if they have any, agree in so many bytes.
func (db *DB) sortFrom(all, room []sorting, id orderID, agreed int) {
	const few, deepest = 48, 64
	keyOf := func(s sorting) sortKey {
		k, _ := db.sortKeyOf(uint32(s.item), id)
		db.toil(8 + int64(len(k.text)/32))
		return k
	}
	byWholeKeys := func(some []sorting) {
		slices.SortStableFunc(some, func(a, b sorting) int { return keyOf(a).compare(keyOf(b)) })
	}
	if len(all) <= few {
		byWholeKeys(all)
		return
	}
	db.radixSort(all, room)
	for agreed += 8; id.text && len(all) > 0; {
		n := 1
		for n < len(all) && all[n].key == all[0].key {
			n++
		}
		tied := all[:n]
		if all = all[n:]; n == 1 {
			continue
		}
		shortest, longest := len(keyOf(tied[0]).text), 0
		for i := range tied {
			text := keyOf(tied[i]).text
			shortest, longest = min(shortest, len(text)), max(longest, len(text))
			tied[i].key = query.TextKey(text[min(agreed, len(text)):])
		}
		switch {
		case longest > agreed && agreed < deepest:
			db.sortFrom(tied, room, id, agreed)
		case longest > agreed || shortest < longest:
			byWholeKeys(tied)
		}
	}
}

// radixSort sorts by key, a byte at a time, and passes over the bytes in which all agree.
func (db *DB) radixSort(all, room []sorting) {
	const atOnce = 4096
	var varying uint64
	for i := range all {
		varying |= all[i].key ^ all[0].key
	}
	from, to := all, room[:len(all)]
	for shift := 0; shift < 64; shift += 8 {
		if byte(varying>>shift) == 0 {
			continue
		}
		var next [256]int
		for some := range slices.Chunk(from, atOnce) {
			for _, s := range some {
				next[byte(s.key>>shift)]++
			}
			db.toil(int64(len(some)))
		}
		for digit, start := 0, 0; digit < len(next); digit++ {
			next[digit], start = start, start+next[digit]
		}
		for some := range slices.Chunk(from, atOnce) {
			for _, s := range some {
				to[next[byte(s.key>>shift)]] = s
				next[byte(s.key>>shift)]++
			}
			db.toil(int64(len(some)))
		}
		from, to = to, from
	}
	copy(all, from)
}
