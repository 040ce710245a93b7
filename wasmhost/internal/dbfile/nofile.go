//go:build js || wasip1

package dbfile

import "errors"

func openStore(string, bool) (store, error) {
	return nil, errors.New("this platform keeps a database only in memory")
}
