; Interlisp's way to handle an error. ERRORTYPELST holds entries (number form…),
; whose forms see ERRORMESS. A value other than NIL stands in for the culprit.

(%SPECIAL 'ERRORMESS)

;;; Section: Errors

; A list of entries `(number form…)`, for an error that has no handler.
(SETQ ERRORTYPELST NIL)

(DE %ERROR-NUMBER (CODE)
  (SELECTQ CODE
    (NOT-LIST 4) (NOT-NUMBER 10) (FILE 13) (NOT-SYMBOL 14) (END-OF-FILE 16) (USER 17)
    (NO-FRAME 19) (NO-FILE 23) (NOT-ARRAY 28) (RELEASED 30) (UNBOUND 44) (UNDEFINED 45)
    27))

(DE %CONSULT-ERRORTYPELST (CODE CULPRIT)
  (LET ((ERRORMESS (LIST (%ERROR-NUMBER CODE) CULPRIT)))
    (FOR FORM IN (CDR (ASSOC (CAR ERRORMESS) ERRORTYPELST)) BIND VALUE
      DO (SETQ VALUE (EVAL FORM))
      FINALLY (RETURN VALUE))))
