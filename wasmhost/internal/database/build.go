package database

// builtIndex returns one of a type's indexes, which it builds if need be.
func (db *DB) builtIndex(typ uint32, n int) *index {
	if t := db.tables[typ]; !t.indexes[n].built {
		db.require(t.versions, func() { db.indivisibly(func() { db.buildIndex(db.editTable(typ), n) }) })
	}
	return &db.tables[typ].indexes[n]
}

// buildIndex takes the versions in order of rank, so each goes at the end of its list.
// It takes them in batches, so that their cache misses overlap.
func (db *DB) buildIndex(t *table, n int) {
	var keys [maxRun]uint32
	var items [maxRun]uint64
	for i := range t.indexes[n].tiers {
		tier := &t.indexes[n].tiers[i]
		for run := range db.runsUnder(t.indexes[mainIndex].tiers[i].get(everyKey)) {
			count := 0
			for _, item := range run {
				value := db.versions.At(uint32(item)).value
				if key, ok := db.keyIn(n, value); ok {
					keys[count], items[count], count = key, item, count+1
				}
				db.toil(16 + int64(len(value)/64))
			}
			tier.warm(keys[:count])
			for j, item := range items[:count] {
				db.listLast(tier, keys[j], item)
			}
		}
	}
	t.indexes[n].built = true
}

// listLast is list for an item that ranks above all the others.
func (db *DB) listLast(tier *keyTable, key uint32, item uint64) {
	if tier.crowded() {
		tier.resize(db.toil)
	}
	entry := tier.claim(key)
	if *entry == 0 {
		*entry = uint32(item)
		return
	}
	if *entry&many == 0 {
		db.startList(entry)
	}
	list := db.lists.Edit(*entry &^ many)
	list.insert(list.end(), item, db.epoch)
}

// runsUnder yields the items that an entry stands for, lowest first, up to maxRun at a time.
func (db *DB) runsUnder(entry uint32) func(yield func([]uint64) bool) {
	return func(yield func([]uint64) bool) {
		if entry&many == 0 {
			_ = entry != 0 && yield([]uint64{itemOf(db.rankOf(entry), entry)})
			return
		}
		list := *db.lists.At(entry &^ many)
		for i := 0; i <= list.lastRun() && yield(list.run(i).items); {
			i++
		}
	}
}
