;;; The macros that belong to the engine. Backquote is not defined yet.

(DM NLSETQ (FORM) (LIST '%ERRORSET (CONS '%THUNK (CDR FORM)) NIL))

(DM ERSETQ (FORM) (LIST '%ERRORSET (CONS '%THUNK (CDR FORM)) T))

(DM INCONTEXT (FORM) (LIST '%INCONTEXT (CADR FORM) (CONS '%THUNK (CDDR FORM))))

; (LEXICAL)
; As a file's first form, makes its variables seen only in their own text, unless it
; names them in SPECVARS, and makes its LAMBDAs closures.
; Raises SYNTAX.
(DM LEXICAL (FORM) (%LEXICAL FORM))
