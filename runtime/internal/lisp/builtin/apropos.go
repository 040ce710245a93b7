package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Strings and symbols

// Apropos lists the functions and variables whose names hold `text` in any case, in alphabetical
// order.
//
//telos:builtin APROPOS
//telos:parameters text
//telos:calls
func Apropos(chars Value) Value {
	wanted, names := data.NewString(text.SwapCase(Princ(chars), 'a')), Nil
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		variant := len(s.Name) > 2 && s.Name[len(s.Name)-2] == '/' && s.Name[len(s.Name)-1]-'0' <= 9 && s.Library != nil
		if (eval.IsFunction(s) || eval.IsPublic(s) && s.TopValue() != Unbound) && !variant &&
			Strpos3(wanted, data.NewString(text.SwapCase(s.Name, 'a')), Nil) != Nil {
			names = guest.Cons(s.Value(), names)
		}
	}
	return eval.CallLibrary("SORT", object.List1(names))
}
