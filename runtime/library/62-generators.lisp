; Generators, over the core's GENERATE and PRODUCE, and possibilities lists.
; %GENERATOR is bound to the handle of the one that is running.

(%SPECIAL '%GENERATOR)
(%SPECIAL '%NOTED)
(SETQ %GENERATOR NIL)
(SETQ %NOTED NIL)

;;; Section: Coroutines and generators

; (GENERATOR form)
; Returns the handle of a generator that will evaluate FORM, for GENERATE.
(DEFMACRO GENERATOR (FORM)
  (%CODE `(%MAKE-GENERATOR (%THUNK ,FORM))))

(DE %HANDLEP (X)
  (AND (LISTP X) (STACKP (CAR X)) (STACKP (CDR X))))

; A possibilities list holds items, and generators that stand for more. Such a
; generator produces the list that is to take its place.

; (POSSIBILITIES form)
; Returns a list that FORM extends on demand, by NOTE, AU-REVOIR and ADIEU, for TRYNEXT.
(DEFMACRO POSSIBILITIES (FORM)
  (%CODE `(%MAKE-POSSIBILITIES (%THUNK ,FORM))))

(DE %MAKE-POSSIBILITIES (BODY)
  (LET ((%NOTED (LIST NIL)))
    (LIST (GENERATOR (PROGN (APPLY* BODY) (ADIEU))))))

; (NOTE value [listp])
; Adds VALUE to the possibilities list being made, or if LISTP is true its elements.
; Raises NO-FRAME.
(DE NOTE (VALUE &OPTIONAL LISTP)
  (OR %NOTED (%ERROR 'NO-FRAME "no POSSIBILITIES form is running, to note" VALUE))
  (LCONC %NOTED (IF LISTP (APPEND VALUE) (LIST VALUE)))
  VALUE)

(DE %HAND-OVER (VALUES REST)
  (NOTE VALUES T)
  (LET ((ITEMS (CAR %NOTED)))
    (SETQ %NOTED (LIST NIL))
    (PRODUCE (NCONC ITEMS REST))))

; Adds the VALUES to the possibilities list, and waits until more are wanted.
; Raises NO-FRAME.
(DE AU-REVOIR (&REST VALUES)
  (%HAND-OVER VALUES (LIST %GENERATOR)))

; Adds the VALUES to the possibilities list, and ends it.
; Raises NO-FRAME.
(DE ADIEU (&REST VALUES)
  (%HAND-OVER VALUES NIL)
  (DO (PRODUCE NIL)))

(DE %AWAKE (POSSIBILITIES VALUE)
  (WHILE (%HANDLEP (CAR POSSIBILITIES))
    DO (SETQ POSSIBILITIES (NCONC (GENERATE (CAR POSSIBILITIES) VALUE) (CDR POSSIBILITIES))))
  POSSIBILITIES)

; (TRYNEXT variable end value)
; Pops the possibilities list in VARIABLE, or evaluates END if it has no more. VALUE is what AU-REVOIR returns.
(DEFMACRO TRYNEXT (VARIABLE &OPTIONAL END VALUE)
  (%CODE `(COND ((SETQ ,VARIABLE (%AWAKE ,VARIABLE ,VALUE)) (%LIBRARY POP ,VARIABLE))
                (T ,END))))

; Releases the generators in a list of POSSIBILITIES.
(DE CLEANPOSLST (POSSIBILITIES)
  (FOR X IN POSSIBILITIES WHEN (%HANDLEP X) DO (RELSTK (CAR X)) (RELSTK (CDR X))))
