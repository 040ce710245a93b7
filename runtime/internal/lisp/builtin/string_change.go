package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
)

// Interlisp's strings can change. Those of saved files do so by getting a new text, which
// takes time in proportion to it, and which their substrings do not share.

// Changeable returns a new string that can change, with the text of v.
//
//telos:builtin %CHANGEABLE
func Changeable(v Value) Value { return data.NewChangeable(Princ(v)) }

// ChangeString gives a string the text of v, and returns the string.
//
//telos:builtin %CHANGE-STRING
func ChangeString(s, v Value) Value {
	for !guest.Is[*data.WideString](s) {
		s = eval.Raise("NOT-STRING", "not a string that can change, as those of saved files and of ALLOCSTRING can", s)
	}
	guest.As[*data.WideString](s).Change(Princ(v))
	return s
}

//telos:section What saved files hold

// ConcatInterlisp is CONCAT in saved files, where the new string can change.
//
//telos:builtin INTERLISP:CONCAT
//telos:parameters &rest items
//telos:nospread
func ConcatInterlisp(items Value) Value { return data.NewChangeable(joinTexts(items)) }

// SubstringInterlisp is SUBSTRING in saved files, where the new string can change.
//
//telos:builtin INTERLISP:SUBSTRING
//telos:parameters x &optional first last
//telos:raises NOT-NUMBER
func SubstringInterlisp(v, first, last Value) Value {
	if part := Substring(v, first, last); part != Nil {
		return Changeable(part)
	}
	return Nil
}

// MkstringInterlisp is MKSTRING in saved files, where a new string can change.
//
//telos:builtin INTERLISP:MKSTRING
//telos:parameters x &optional readably
func MkstringInterlisp(v, readably Value) Value {
	if readably == Nil && data.IsString(v) {
		return v
	}
	return Changeable(Mkstring(v, readably))
}
