;;; The macros that belong to the engine. Backquote is not defined yet.

;;; Section: Errors

; (NLSETQ form)
; Returns a list of the value of FORM, or NIL after an error.
(DM NLSETQ (FORM) (LIST '%ERRORSET (CONS '%THUNK (CDR FORM)) NIL))

; (ERSETQ form)
; Is NLSETQ, and prints the message of an error.
(DM ERSETQ (FORM) (LIST '%ERRORSET (CONS '%THUNK (CDR FORM)) T))

;;; Section: Contexts

; (INCONTEXT context form…)
; Evaluates each FORM in CONTEXT, comes back to the caller's, and returns the last value.
; Raises NOT-CONTEXT.
(DM INCONTEXT (FORM) (LIST '%INCONTEXT (CADR FORM) (CONS '%THUNK (CDDR FORM))))

;;; Section: Variables

; (LEXICAL)
; As a file's first form, makes its variables seen only in their own text, unless it
; names them in SPECVARS, and makes its LAMBDAs closures.
; Raises SYNTAX.
(DM LEXICAL (FORM) (%LEXICAL FORM))
