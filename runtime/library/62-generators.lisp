; Generators. A handle is a pair of descriptors: where its consumer waits, and
; where the generator does. PRODUCE finds the handle as it would any free variable.
; For direct calls of the first three functions the core has faster equivalents.

(%SPECIAL '%GENERATOR)
(%SPECIAL '%NOTED)
(SETQ %GENERATOR NIL)
(SETQ %NOTED NIL)

(DEFMACRO GENERATOR (FORM)
  (%CODE `(%MAKE-GENERATOR (%THUNK ,FORM))))

(DE %MAKE-GENERATOR (BODY)
  (LET ((%GENERATOR (CONS (ENVIRON 2) (ENVIRON NIL))))
    (PRODUCE %GENERATOR)                      ; the first "consumer" is the maker
    (%ON-BEHALF-OF (CAR %GENERATOR) BODY)     ; errors go to the consumer's ERRORSET
    (DO (PRODUCE %GENERATOR))))

(DE %HANDLEP (X)
  (AND (LISTP X) (STACKP (CAR X)) (STACKP (CDR X))))

; The generator's descriptor is released, so one that is running cannot be entered again.
(DE GENERATE (HANDLE VALUE)
  (UNTIL (%HANDLEP HANDLE) DO (SETQ HANDLE (%ERROR 'BAD-ARGUMENT "not a generator" HANDLE)))
  (INTERLISP:RESUME (CAR HANDLE) (ENVIRON (LIST (CDR HANDLE))) VALUE))

(DE PRODUCE (VALUE)
  (LET ((HANDLE %GENERATOR))
    (IF HANDLE
        (INTERLISP:RESUME (CDR HANDLE) (CAR HANDLE) VALUE)
        (%ERROR 'NO-FRAME "no generator is running, to produce" VALUE))))

; A possibilities list holds items, and generators that stand for more. Such a
; generator produces the list that is to take its place.

(DEFMACRO POSSIBILITIES (FORM)
  (%CODE `(%MAKE-POSSIBILITIES (%THUNK ,FORM))))

(DE %MAKE-POSSIBILITIES (BODY)
  (LET ((%NOTED (LIST NIL)))
    (LIST (GENERATOR (PROGN (APPLY* BODY) (ADIEU))))))

(DE NOTE (VALUE LISTP)
  (OR %NOTED (%ERROR 'NO-FRAME "no POSSIBILITIES form is running, to note" VALUE))
  (LCONC %NOTED (IF LISTP (APPEND VALUE) (LIST VALUE)))
  VALUE)

(DE %HAND-OVER (VALUES REST)
  (NOTE VALUES T)
  (LET ((ITEMS (CAR %NOTED)))
    (SETQ %NOTED (LIST NIL))
    (PRODUCE (NCONC ITEMS REST))))

(DE AU-REVOIR (&REST VALUES)
  (%HAND-OVER VALUES (LIST %GENERATOR)))

(DE ADIEU (&REST VALUES)
  (%HAND-OVER VALUES NIL)
  (DO (PRODUCE NIL)))

(DE %AWAKE (POSSIBILITIES VALUE)
  (WHILE (%HANDLEP (CAR POSSIBILITIES))
    DO (SETQ POSSIBILITIES (NCONC (GENERATE (CAR POSSIBILITIES) VALUE) (CDR POSSIBILITIES))))
  POSSIBILITIES)

(DEFMACRO TRYNEXT (VARIABLE END VALUE)
  (%CODE `(COND ((SETQ ,VARIABLE (%AWAKE ,VARIABLE ,VALUE)) (%LIBRARY POP ,VARIABLE))
                (T ,END))))

(DE CLEANPOSLST (POSSIBILITIES)
  (FOR X IN POSSIBILITIES WHEN (%HANDLEP X) DO (RELSTK (CAR X)) (RELSTK (CDR X))))
