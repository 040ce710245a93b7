;;; The macros that belong to the engine. Backquote is not defined yet.

(DM NLSETQ (FORM) (LIST '%ERRORSET (CONS '%THUNK (CDR FORM)) NIL))

(DM ERSETQ (FORM) (LIST '%ERRORSET (CONS '%THUNK (CDR FORM)) T))

(DM INCONTEXT (FORM) (LIST '%INCONTEXT (CADR FORM) (CONS '%THUNK (CDDR FORM))))
