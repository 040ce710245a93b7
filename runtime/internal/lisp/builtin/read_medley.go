package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// What the reader does for Medley's files, which mix Interlisp and Common Lisp.
//
// There is one table of symbols. A name of Common Lisp's keeps the prefix CL: as part of
// its symbol, unless the two languages share it, so that it is never quietly Interlisp's.
// Every other prefix is dropped.

// sharedNames mean the same in both languages, or in ours differ in nothing that a program can rely on.
const sharedNames = " NIL T QUOTE AND OR NOT NULL EQ EQL COND LET LET* PROG PROG* PROGN PROG1 PROG2 GO RETURN DECLARE DEFMACRO" +
	" CONS LIST LIST* NCONC RPLACA RPLACD LDIFF TAILP BOUNDP SET EVAL FUNCALL MACROEXPAND-1 CASE CATCH THROW UNWIND-PROTECT WHEN UNLESS" +
	" + - < > = <= >= ABS MIN MAX GCD MINUSP ZEROP ODDP EVENP NUMBERP FLOATP FLOAT SQRT EXP LOGAND LOGOR LOGXOR LOGNOT" +
	" SYMBOLP STRINGP STREAMP TYPEP GENSYM REMPROP INTEGER FIXNUM NUMBER SYMBOL OTHERWISE SPECIAL DESTRUCTURING-BIND "

// nameInPackage returns the name of the symbol just scanned.
func (r *Reader) nameInPackage() string {
	name := r.scanner.Word
	switch prefix := r.scanner.Package; {
	case prefix == "KEYWORD":
		return ":" + name
	case prefix == "CL" || prefix == "LISP" || prefix == "COMMON-LISP":
		if !isShared(name) {
			return "CL:" + name
		}
	case prefix == "IL" || prefix == "INTERLISP" || !r.common && prefix == "":
	case name == "PRINT":
		// It stays the one that ends its line, as in typed files.
	case object.FindSymbol("CL:"+name) != nil:
		return "CL:" + name
	}
	return name
}

// isShared also holds for CAR to CDDDDR, the words of a parameter list, and variables such as *PRINT-BASE*.
func isShared(name string) bool {
	if len(name) > 1 && (name[0] == '&' || name[0] == '*') {
		return true
	}
	path := 1
	for path < len(name) && (name[path] == 'A' || name[path] == 'D') {
		path++
	}
	return path > 1 && path <= 5 && name[0] == 'C' && name[path:] == "R" || text.Index(sharedNames, " "+name+" ", 0) >= 0
}

// sharp has the library make what a # stands for, or gives Unbound if that is nothing.
func (r *Reader) sharp(kind, forms Value, line, column int) Value {
	call := object.List3(object.Intern("%READ-SHARP"), object.List2(object.SymQuote, kind), object.List2(object.SymQuote, forms))
	object.NotePlace(call, object.PlaceIn(r.source, uint32(line), uint32(column)))
	return object.ArgumentAt(evalTop(call), 0)
}

// isDroppedComment reports whether v is a comment such as (* ; "text") inside one of Common Lisp's
// definitions. Medley takes those out before it evaluates the form, so they may stand anywhere.
func (r *Reader) isDroppedComment(v Value) bool {
	top := r.scanner.Inner
	if top == nil || !startsWith(object.Car(v), "*") || !startsWith(object.Cadr(v), ";") {
		return false
	}
	for top.Outer != nil {
		guest.Charge(1)
		top = top.Outer
	}
	head := object.Car(object.Car(top.Items))
	return startsWith(head, "CL:") || startsWith(head, "DEF") && !startsWith(head, "DEFINEQ")
}

func startsWith(symbol Value, prefix string) bool {
	return guest.Is[*object.Symbol](symbol) && text.HasPrefix(object.SymbolOf(symbol).Name, prefix)
}
