; What keeps a session's work: starting a mended function again, going on after a
; runaway, and saving what was defined.

; The frame that was selected at the latest :RETRY.
(SETQ %RETRIED NIL)

; Follows :RETRY of an error. It returns NIL if what failed is to be tried again where it
; stands, which is right for a name that may now have a meaning, unless the function has changed.
(DE %START-AGAIN (CODE)
  (LET* ((FRAME %RETRIED) (CALL (AND FRAME (%CALL-OF FRAME))))
    (SETQ %RETRIED NIL)
    (AND CALL
         (OR (CAR CALL) (NOT (MEMB CODE '(UNBOUND UNDEFINED))))
         (RETEVAL `(%LIBRARY APPLY ',(CADR CALL) ',(CDDR CALL)) FRAME))))

; The command calls this once a limit has ended the executive. If it fails, memory is still full.
(DE %REPL-RECOVER (MESSAGE)
  (SETQ %LEVELS NIL)
  (SETQ %RETRIED NIL)
  (RECLAIM)
  (%SAY MESSAGE))

(DE %REPL-LISTEN () (REPL))

; The text is made before the file is opened, so a failure on the way loses no older file.
(DE %SAVE (NAME)
  (IF (NOT (STRINGP NAME))
    THEN (%SAY ":save takes the name of a file, in quotes")
    ELSE (LET* ((NAMES (SORT (%OWN-NAMES)))
                (FORMS (APPEND (REVERSE %RECORD-FORMS)
                               (FOR SYMBOL IN NAMES WHEN (%TYPED-DEFINITIONP SYMBOL) COLLECT (%DEFINITION-FORM SYMBOL))
                               (FOR SYMBOL IN NAMES JOIN (%VALUE-FORMS SYMBOL))))
                (TEXTS (FOR FORM IN FORMS JOIN (%SAVED-TEXT FORM))))
           (IF (NLSETQ (LET ((FILE (OPENFILE NAME 'OUTPUT)))
                         (FOR TEXT IN TEXTS DO (PRIN1 TEXT FILE) (TERPRI FILE))
                         (CLOSEF FILE)))
               (%SAY "saved " (LENGTH TEXTS) " forms in " NAME)
               (%SAY "error: " (CADR (ERRORN)))))))

(DE %DEFINITION-FORM (NAME)
  (LET ((DEFINITION (GETD NAME)))
    (SELECTQ (CAR (LISTP DEFINITION))
      (LAMBDA `(DE ,NAME ,@(CDR DEFINITION)))
      (NLAMBDA `(DF ,NAME ,@(CDR DEFINITION)))
      (MACRO `(DM ,NAME ,@(CDR DEFINITION)))
      `(PUTD ',NAME ',DEFINITION))))

(DE %VALUE-FORMS (NAME)
  (APPEND (AND (%OWN-VALUEP NAME) (LIST `(SETQ ,NAME ,(KWOTE (GETTOPVAL NAME)))))
          (FOR TAIL ON (GETPROPLIST NAME) BY (CDDR TAIL) COLLECT `(PUTPROP ',NAME ',(CAR TAIL) ,(KWOTE (CADR TAIL))))))

; Returns a list of FORM's text, or NIL if that would not read back as FORM, which it reports.
; A very large value is left out too: it is circular, or most likely what a runaway made.
(DE %SAVED-TEXT (FORM)
  (LET ((TEXT (AND (> (%PAIRS-LEFT FORM 100000) 0) (MKSTRING FORM T))))
    (IF (AND TEXT (CAR (NLSETQ (EQUAL (READ-FROM-STRING TEXT) FORM))))
      THEN (LIST TEXT)
      ELSE (%SAY "not saved, since it " (IF TEXT "would not read back" "is too large") ": " (%SHOW FORM)) NIL)))

; Returns what is left of ALLOWED once each pair of X has taken one, or 0.
(DE %PAIRS-LEFT (X ALLOWED)
  (FOR TAIL ON X WHILE (> ALLOWED 0) DO (SETQ ALLOWED (%PAIRS-LEFT (CAR TAIL) (SUB1 ALLOWED))))
  ALLOWED)
