package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/system"
)

// ImportRows stores the rows of a file as objects of type t, and returns how many. The decimal mark may be empty.
func ImportRows(t *Type, file, decimal string) int32 {
	mayChange()
	w := message.NewWriter()
	w.Begin(boundary.TagList, uint32(2+2*min(len(decimal), 1)))
	w.Text(boundary.TagString, file)
	if w.Int(int64(t.Stored)); decimal != "" {
		w.Text(boundary.TagString, "DECIMAL")
		w.Text(boundary.TagString, decimal)
	}
	for {
		if rows := guest.Host(boundary.OpImport, CurrentContext(), database.Span(w.Data(), w.Size()), 0, 0, 0); rows != boundary.Again {
			return int32(checked(rows))
		}
		system.Wait()
	}
}
