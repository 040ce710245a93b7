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

// messageOf returns v as a message, or nil if it is cyclic or has no such form.
func messageOf(v Value) *message.Writer {
	if w := message.NewWriter(); WriteValue(w, v) == "" {
		return w
	}
	return nil
}

func sendToDatabase(op int32, w *message.Writer) int64 {
	for {
		if result := guest.Host(op, object.CurrentContextID(), database.Span(w.Data(), w.Size()), 0, 0, 0); result != boundary.Again {
			return result
		}
		system.Wait()
	}
}

//telos:section The database

// Assert stores the list `fact`. It returns the fact, or NIL if that was there already.
//
//telos:builtin ASSERT
//telos:parameters fact
//telos:raises BAD-ARGUMENT DATABASE
func Assert(fact Value) Value {
	for {
		problem := "a fact is a list of symbols, numbers, strings and lists"
		if w := messageOf(fact); w != nil {
			switch sendToDatabase(boundary.OpAssert, w) {
			case 0:
				return Nil
			case 1:
				return fact
			}
			problem = database.Problem()
		}
		fact = eval.Raise("BAD-ARGUMENT", problem, fact)
	}
}

// A factSearch keeps its context from being collected.
type factSearch struct {
	search   *database.Search
	answer   *message.Reader
	context  *object.Context
	pattern  Value
	bindings Value // of the latest match
	object   int64 // likewise
}

func searchFacts(pattern Value) *factSearch {
	f := queryFacts(pattern)
	f.search.Start(f.context.ID, boundary.FactType)
	return f
}

func queryFacts(pattern Value) *factSearch {
	for {
		if s := database.NewSearch(); describePattern(s, pattern) {
			return &factSearch{search: s, answer: message.NewReader(), context: object.Current, pattern: pattern}
		}
		pattern = eval.Raise("BAD-ARGUMENT", "a pattern is a list of symbols, numbers, strings and lists", pattern)
	}
}

// next returns the next fact that matches, or NIL.
func (f *factSearch) next() Value {
	for {
		if f.object = f.search.Next(f.context.ID); f.object == 0 {
			return Nil
		}
		database.Fact(f.object, f.context.ID, f.answer)
		fact := ReadValue(f.answer, nil)
		if f.search.Taken = f.matches(fact); f.search.Taken {
			return fact
		}
	}
}

// Findall lists the facts that match `pattern`, newest first.
//
//telos:builtin FINDALL
//telos:parameters pattern
//telos:raises BAD-ARGUMENT
//telos:busy
func Findall(pattern Value) Value {
	f, found := queryFacts(pattern), Nil
	if !f.search.All(f.context.ID, f.answer) {
		f.search.Start(f.context.ID, boundary.FactType)
		for fact := f.next(); fact != Nil; fact = f.next() {
			found = guest.Cons(fact, found)
		}
		return object.ReverseInPlace(found)
	}
	for range f.answer.Count() {
		if fact := ReadValue(f.answer, nil); f.matches(fact) {
			found = guest.Cons(fact, found)
		}
	}
	f.search.Recycle()
	return object.ReverseInPlace(found)
}

// Erase removes the facts that match `pattern`, in the current context and below, and lists them.
//
//telos:builtin ERASE
//telos:parameters pattern
//telos:raises BAD-ARGUMENT DATABASE
func Erase(pattern Value) Value {
	f, erased := searchFacts(pattern), Nil
	for fact := f.next(); fact != Nil; fact = f.next() {
		if system.Call(boundary.OpErase, f.object, f.context.ID, 0, 0, 0) == boundary.Refused {
			return eval.Raise("DATABASE", database.Problem(), Unbound)
		}
		erased = guest.Cons(fact, erased)
	}
	return object.ReverseInPlace(erased)
}

// SearchFacts starts the search of a FOREACH.
//
//telos:builtin %SEARCH-FACTS
func SearchFacts(pattern Value) Value { return guest.Box(searchFacts(pattern)) }

// NextMatch returns the next fact of a search, and after it the pattern's
// variables with their values; or NIL.
//
//telos:builtin %NEXT-MATCH
func NextMatch(search Value) Value {
	if !guest.Is[*factSearch](search) {
		return eval.Raise("BAD-ARGUMENT", "not a search", search)
	}
	f := guest.As[*factSearch](search)
	if fact := f.next(); fact != Nil {
		return guest.Cons(fact, f.bindings)
	}
	return Nil
}

// Commit writes the root context's changes to the database file.
//
//telos:builtin COMMIT
//telos:raises DATABASE
func Commit() Value {
	if system.Call(boundary.OpCommit, 0, 0, 0, 0, 0) == boundary.Refused {
		return eval.Raise("DATABASE", database.Problem(), Unbound)
	}
	return T
}

// Records lists, as property lists, the TELOS records of `type` whose fields have the given values.
//
//telos:builtin RECORDS
//telos:parameters type &rest fields-and-values
//telos:raises BAD-ARGUMENT DATABASE
//telos:nospread
func Records(request Value) Value {
	w := messageOf(request)
	if w == nil || !object.IsSymbol(object.Car(request)) && !data.IsString(object.Car(request)) {
		return eval.Raise("BAD-ARGUMENT", "RECORDS takes a type, and then fields each with a value", request)
	}
	return askForList(boundary.OpListRecords, w)
}
