//go:build js || wasip1

package dbfile

import "errors"

func openStore(string, bool, func(int64)) (store, error) {
	return nil, errors.New("this platform keeps a database only in memory")
}

// Warning has nothing to warn of.
func Warning(string) string { return "" }
