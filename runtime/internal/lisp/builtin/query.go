package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section The database

// askForList performs an operation whose answer is a list that comes in batches.
func askForList(op int32, w *message.Writer) Value {
	if sendToDatabase(op, w) == boundary.Refused {
		return eval.Raise("DATABASE", database.Problem(), Unbound)
	}
	first := object.List1(Nil)
	for last := first; system.Call(boundary.OpNextBatch, 0, 0, 0, 0, 0) > 0; {
		r := message.Receive()
		for range r.Count() {
			last = object.Extend(last, ReadValue(r, nil))
		}
	}
	return first.Cdr()
}

// AskDatabase returns the rows that answer a question, (terms clause…), or if plan is true how they would be found.
//
//telos:builtin %ASK-DATABASE
func AskDatabase(question, plan Value) Value {
	w := messageOf(question)
	switch {
	case w == nil:
		return eval.Raise("BAD-ARGUMENT", "a query is made of symbols, numbers, strings and lists", question)
	case plan != Nil:
		return askForList(boundary.OpPlan, w)
	}
	return askForList(boundary.OpQuery, w)
}

// IsQueryFunction reports whether the database can call v in a test, and the program has not defined it anew.
//
//telos:builtin %QUERY-FUNCTION
func IsQueryFunction(v Value) bool {
	if !object.IsSymbol(v) {
		return false
	}
	s, names := object.SymbolOf(v), boundary.QueryFunctions
	if eval.IsFunction(s) && s.Fn != s.Library {
		return false
	}
	guest.Charge(100)
	for start, at := 1, 1; at < len(names); at++ {
		if names[at] != ' ' {
			continue
		}
		if at-start == len(s.Name) && names[start:at] == s.Name {
			return true
		}
		start = at + 1
	}
	return false
}

// ImportRecords stores the rows of a CSV, TSV, JSON or JSON Lines `file` as records in the current context,
// all or none, and returns how many. If `type` is `NIL` or left out, it is the file's stem. The options are
// `:SEPARATOR`, `:DECIMAL`, `:HEADER` and `:COLUMNS`.
//
//telos:builtin IMPORT-RECORDS
//telos:parameters file &optional type &rest options
//telos:raises BAD-ARGUMENT DATABASE
//telos:nospread
func ImportRecords(request Value) Value {
	if request.IsPair() && request.Cdr() == Nil {
		request = guest.Cons(request.Car(), object.List1(Nil))
	}
	w := messageOf(request)
	if w == nil {
		return eval.Raise("BAD-ARGUMENT", "IMPORT-RECORDS takes the name of a file, a type, and options", request)
	}
	rows := sendToDatabase(boundary.OpImport, w)
	if rows == boundary.Refused {
		return eval.Raise("DATABASE", database.Problem(), Unbound)
	}
	return data.MakeInt(rows)
}
