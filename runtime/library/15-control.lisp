; Conditionals and sequencing, and the words that Interlisp's own forms are made of.

; Each word of an if, a loop or a record form, in either case, maps to itself in upper case.
(SETQ %WORDS (HASHARRAY))

(DE %WORD (X)
  (GETHASH X %WORDS))

(DE %DECLARE-WORDS (WORDS)
  (COND (WORDS (PUTHASH (CAR WORDS) (CAR WORDS) %WORDS)
               (PUTHASH (L-CASE (CAR WORDS)) (CAR WORDS) %WORDS)
               (%DECLARE-WORDS (CDR WORDS)))))

(DE %ALSO-IN-LOWER-CASE (NAMES)
  (COND (NAMES (MOVD (CAR NAMES) (L-CASE (CAR NAMES)))
               (%ALSO-IN-LOWER-CASE (CDR NAMES)))))

(DE %ARROWP (X)
  (MEMB X '(_ ←)))

; Returns the tail of ITEMS that starts with one of the words.
(DE %FIND-WORD (ITEMS WORDS)
  (COND ((NLISTP ITEMS) NIL)
        ((MEMB (%WORD (CAR ITEMS)) WORDS) ITEMS)
        (T (%FIND-WORD (CDR ITEMS) WORDS))))

; Among clauses, (* …) could also be the one for the key *. Medley's comments start with semicolons.
(DE %COMMENTP (X)
  (AND (%HEADED X '*) (MEMB (CAR (LISTP (CDR X))) '(|;| |;;| |;;;|))))

(DE %WITHOUT-COMMENTS (FORMS)
  (COND ((NULL FORMS) NIL)
        ((%HEADED (CAR FORMS) '*) (%WITHOUT-COMMENTS (CDR FORMS)))
        (T (CONS (CAR FORMS) (%WITHOUT-COMMENTS (CDR FORMS))))))

; Returns the one form that follows WORD. Beside it, (* …) can only be a comment.
(DE %OPERAND (WORD FORMS)
  (LET ((KEPT (COND ((CDR FORMS) (%WITHOUT-COMMENTS FORMS)) (T FORMS))))
    (COND ((AND KEPT (NULL (CDR KEPT))) (CAR KEPT))
          (T (%ERROR 'SYNTAX (CONCAT WORD " takes one form; operators are written first, as in (< X 3)")
                     (CONS WORD FORMS))))))

(%DECLARE-WORDS '(THEN ELSEIF ELSE))

(DE %IF-CLAUSES (ITEMS)
  (LET ((THEN (%FIND-WORD ITEMS '(THEN ELSEIF ELSE))))
    (OR (EQ (%WORD (CAR THEN)) 'THEN) (%ERROR 'SYNTAX "THEN must follow the test" (CAR ITEMS)))
    (LET ((NEXT (%FIND-WORD (CDR THEN) '(THEN ELSEIF ELSE))))
      (CONS (CONS (%OPERAND 'IF (LDIFF ITEMS THEN)) (LDIFF (CDR THEN) NEXT))
            (COND ((NULL NEXT) NIL)
                  ((EQ (%WORD (CAR NEXT)) 'ELSEIF) (%IF-CLAUSES (CDR NEXT)))
                  ((OR (EQ (%WORD (CAR NEXT)) 'THEN) (%FIND-WORD (CDR NEXT) '(THEN ELSEIF ELSE)))
                   (%ERROR 'SYNTAX "a further test needs ELSEIF, and ELSE comes last" NEXT))
                  (T `((T ,@(OR (CDR NEXT) '(NIL))))))))))

;;; Section: Control

; (IF test then else)
; (IF test THEN form… ELSEIF test THEN form… ELSE form…)
; Evaluates the branch for the first TEST that is true, or else the last branch, and returns its
; value.
; Raises SYNTAX.
(DM IF (FORM)
  (COND ((%FIND-WORD (CDDR FORM) '(THEN)) (CONS 'COND (%IF-CLAUSES (CDR FORM))))
        ((OR (NULL (CDDR FORM)) (CDDDDR FORM))
         (%ERROR 'SYNTAX "write (IF test a b), or (IF test THEN a … ELSE b …)" FORM))
        (T `(COND (,(CADR FORM) ,(CADDR FORM)) (T ,(CADDDR FORM))))))

(%ALSO-IN-LOWER-CASE '(IF))

; (WHEN test form…)
; Evaluates each FORM if TEST is true, and returns the last value or else NIL.
(DEFMACRO WHEN (TEST . BODY)
  `(COND (,TEST ,@(OR BODY '(NIL)))))

; (UNLESS test form…)
; Evaluates each FORM if TEST is NIL, and returns the last value or else NIL.
(DEFMACRO UNLESS (TEST . BODY)
  `(COND (,TEST NIL) (T ,@(OR BODY '(NIL)))))

;;; Section: Variables

; (LET* (variable…) form…)
; Is LET, but each initial value sees the variables before it.
(DEFMACRO LET* (BINDINGS . BODY)
  (%NEST-BINDINGS BINDINGS BODY))

;;; Section: Control

; (PROG* (variable…) statement…)
; Is PROG, but each initial value sees the variables before it.
(DEFMACRO PROG* (BINDINGS . BODY)
  (%NEST-BINDINGS BINDINGS `((PROG NIL ,@BODY))))

; (PROG1 first form…)
; Evaluates its operands in order, and returns the value of FIRST.
(DEFMACRO PROG1 (FIRST . REST)
  `(LET (($$FIRST ,FIRST)) ,@REST $$FIRST))

; (PROG2 first second form…)
; Evaluates its operands in order, and returns the value of SECOND.
(DEFMACRO PROG2 (FIRST SECOND . REST)
  `(PROGN ,FIRST (LET (($$FIRST ,SECOND)) ,@REST $$FIRST)))

;;; Section: Variables

; Assigns VALUE, which is not evaluated, to VARIABLE, and returns it.
(DEFMACRO SETQQ (VARIABLE VALUE)
  `(SETQ ,VARIABLE ',VALUE))

(DE %KEY-TESTS (KEYS)
  (AND KEYS (CONS (%CODE `(EQ $$KEY ',(CAR KEYS))) (%KEY-TESTS (CDR KEYS)))))

(DE %SELECTQ-CLAUSES (CLAUSES)
  (COND ((NULL (CDR CLAUSES)) `((T ,(CAR CLAUSES))))
        ((%COMMENTP (CAR CLAUSES)) (%SELECTQ-CLAUSES (CDR CLAUSES)))
        ((NLISTP (CAR CLAUSES)) (%ERROR 'SYNTAX "a clause of SELECTQ is a list of keys and forms" (CAR CLAUSES)))
        (T (CONS `((OR ,@(%KEY-TESTS (OR (LISTP (CAAR CLAUSES)) (LIST (CAAR CLAUSES)))))
                   ,@(OR (CDAR CLAUSES) '(NIL)))
                 (%SELECTQ-CLAUSES (CDR CLAUSES))))))

;;; Section: Control

; (SELECTQ x (key form…) ((key…) form…) default)
; Evaluates the forms of the first clause with a key that is EQ to X. Keys are not evaluated, and
; the last operand is always the DEFAULT.
; Raises SYNTAX.
(DEFMACRO SELECTQ (KEY . CLAUSES)
  `(LET (($$KEY ,KEY)) (COND ,@(%SELECTQ-CLAUSES CLAUSES))))

(DE %CASE-TESTS (KEYS)
  (AND KEYS (CONS (%CODE `(EQUAL $$KEY ',(CAR KEYS))) (%CASE-TESTS (CDR KEYS)))))

(DE %CASE-CLAUSES (CLAUSES)
  (LET ((CLAUSE (CAR CLAUSES)))
    (COND ((NULL CLAUSES) NIL)
          ((NLISTP CLAUSE) (%ERROR 'SYNTAX "a clause of CASE is a list of keys and forms" CLAUSE))
          ((AND (NULL (CDR CLAUSES)) (MEMB (CAR CLAUSE) '(OTHERWISE T))) `((T ,@(OR (CDR CLAUSE) '(NIL)))))
          ((EQ (CAR CLAUSE) 'OTHERWISE) (%ERROR 'SYNTAX "OTHERWISE must be the last clause of CASE" CLAUSE))
          (T (CONS `((OR ,@(%CASE-TESTS (OR (LISTP (CAR CLAUSE)) (LIST (CAR CLAUSE))))) ,@(OR (CDR CLAUSE) '(NIL)))
                   (%CASE-CLAUSES (CDR CLAUSES)))))))

; (CASE x (key form…) ((key…) form…) (OTHERWISE form…))
; Evaluates the forms of the first clause with a key that is EQUAL to X, or gives NIL if
; there is none. Keys are not evaluated. In the last clause T is the same as OTHERWISE.
; Raises SYNTAX.
(DEFMACRO CASE (KEY . CLAUSES)
  `(LET (($$KEY ,KEY)) (COND ,@(%CASE-CLAUSES CLAUSES))))

; No other function can GO to a label that is not interned, which makes for faster code.
(SETQ %AGAIN (%NEW-SYMBOL "AGAIN"))

; (RPTQ n form…)
; Evaluates the forms N times, with the variable RPTN counting down, and returns the last value.
; Raises NOT-NUMBER.
(DEFMACRO RPTQ (N . BODY)
  (%CODE `(PROG ((RPTN ,N) $$VAL)
            ,%AGAIN (COND ((GREATERP RPTN 0)
                          (SETQ $$VAL (PROGN ,@BODY))
                          (SETQ RPTN (SUB1 RPTN))
                          (GO ,%AGAIN)))
                   (RETURN $$VAL))))

(MOVD 'RPTQ 'FRPTQ)

; Takes any arguments, and returns NIL.
(DE NILL () NIL)
