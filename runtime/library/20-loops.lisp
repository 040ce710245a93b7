; The iterative statement: (for X in L as I from 1 when (ODDP X) collect (CONS I X)).
;
; A loop is one PROG. A driver is a FOR or an AS with its IN, ON, FROM, TO, BY and
; OUTOF. Each adds to the four lists below, which are kept in reverse.

(%SPECIAL '%BINDINGS)
(%SPECIAL '%PROLOGUE)
(%SPECIAL '%TESTS)
(%SPECIAL '%STEPS)

(SETQ %ITERATE (%NEW-SYMBOL "ITERATE"))
(SETQ %OUT (%NEW-SYMBOL "OUT"))

(SETQ %LOOP-WORDS
      '(FOR FIND AS BIND IN ON FROM TO BY OUTOF FIRST EACHTIME FINALLY
        WHILE UNTIL REPEATWHILE REPEATUNTIL WHEN UNLESS
        DO COLLECT JOIN SUM COUNT ALWAYS NEVER THEREIS SUCHTHAT LARGEST SMALLEST))

(%DECLARE-WORDS (CONS 'OLD %LOOP-WORDS))

; Lists each operator with its operands. What follows an operator, OLD or an
; arrow is an operand, so a variable may be called COUNT or SUM.
(DE %LOOP-CLAUSES (ITEMS)
  (AND ITEMS
       (LET ((NEXT (%NEXT-OPERATOR (CDDR ITEMS) (CADR ITEMS))))
         (OR (CDR ITEMS) (%ERROR 'SYNTAX "something must follow this word of a loop" (CAR ITEMS)))
         (CONS (CONS (SELECTQ (%WORD (CAR ITEMS)) (FIND 'FOR) (SUCHTHAT 'THEREIS) (%WORD (CAR ITEMS)))
                     (LDIFF (CDR ITEMS) NEXT))
               (%LOOP-CLAUSES NEXT)))))

(DE %NEXT-OPERATOR (ITEMS PREVIOUS)
  (COND ((NULL ITEMS) NIL)
        ((AND (MEMB (%WORD (CAR ITEMS)) %LOOP-WORDS) (NOT (%ARROWP PREVIOUS))) ITEMS)
        (T (%NEXT-OPERATOR (CDR ITEMS) (CAR ITEMS)))))

(DE %VARIABLEP (X)
  (AND X (LITATOM X) (NEQ X T)))

(DE %OLDP (ITEMS)
  (AND (CDR ITEMS) (EQ (%WORD (CAR ITEMS)) 'OLD)))

; Lists the variables of a FOR, AS or BIND, each as (name) or (name initial-value).
(DE %LOOP-VARIABLES (ITEMS)
  (LET ((ITEM (CAR ITEMS)))
    (COND ((NULL ITEMS) NIL)
          ((%HEADED ITEM '*) (%LOOP-VARIABLES (CDR ITEMS)))
          ((AND (LISTP ITEM) (EQ (LENGTH ITEM) 2) (%VARIABLEP (CAR ITEM)) (NOT (%VARIABLEP (CADR ITEM))))
           (CONS ITEM (%LOOP-VARIABLES (CDR ITEMS))))
          ((LISTP ITEM) (APPEND (%LOOP-VARIABLES ITEM) (%LOOP-VARIABLES (CDR ITEMS))))
          ((NOT (%VARIABLEP ITEM)) (%ERROR 'SYNTAX "a loop's variable is written X or (X _ value)" ITEM))
          ((%ARROWP (CADR ITEMS)) (CONS (LIST ITEM (CADDR ITEMS)) (%LOOP-VARIABLES (CDDDR ITEMS))))
          (T (CONS (LIST ITEM) (%LOOP-VARIABLES (CDR ITEMS)))))))

(DE %BIND (VARIABLE VALUE)
  (SETQ %BINDINGS (CONS (LIST VARIABLE VALUE) %BINDINGS))
  VARIABLE)

(DE %BIND-ALL (VARIABLES)
  (WHEN VARIABLES
    (%BIND (CAAR VARIABLES) (CADAR VARIABLES))
    (%BIND-ALL (CDR VARIABLES))))

; Returns a variable that holds the value of FORM as the loop starts.
(DE %TEMPORARY (FORM)
  (%BIND (PACK* '$$ (LENGTH %BINDINGS)) FORM))

(DE %AT-START (FORM) (SETQ %PROLOGUE (CONS FORM %PROLOGUE)))
(DE %EACH-PASS (FORM) (SETQ %TESTS (CONS FORM %TESTS)))
(DE %AT-STEP (FORM) (SETQ %STEPS (CONS FORM %STEPS)))
(DE %END-IF (TEST) (%EACH-PASS `(AND ,TEST (GO ,%OUT))))

; VALUE is a list of a form, or NIL to leave an old variable as it is.
(DE %START-VARIABLE (VARIABLE OLD VALUE)
  (COND ((NOT OLD) (%BIND VARIABLE (CAR VALUE)))
        (VALUE (%AT-START `(SETQ ,VARIABLE ,(%TEMPORARY (CAR VALUE)))))))

; Returns a list of the operand of WORD, or NIL if the driver has no such clause.
(DE %GIVEN (WORD DRIVER)
  (LET ((CLAUSE (ASSOC WORD DRIVER)))
    (AND CLAUSE (LIST (%OPERAND WORD (CDR CLAUSE))))))

(DE %DRIVE-LIST (VARIABLE OLD CLAUSE BY)
  (LET* ((IN (EQ (CAR CLAUSE) 'IN))
         (GIVEN (AND (%OLDP (CDR CLAUSE)) (CAR (%LOOP-VARIABLES (CDDR CLAUSE)))))
         (TAIL (COND (GIVEN (%START-VARIABLE (CAR GIVEN) T (CDR GIVEN)) (CAR GIVEN))
                     (IN (%TEMPORARY (LIST '%LIBRARY '%ELEMENTS (%OPERAND 'IN (CDR CLAUSE)))))
                     (T (%START-VARIABLE VARIABLE OLD (LIST (%OPERAND 'ON (CDR CLAUSE)))) VARIABLE))))
    (%END-IF (%CODE `(NLISTP ,TAIL)))
    (UNLESS (EQ TAIL VARIABLE)
      (%START-VARIABLE VARIABLE OLD NIL)
      (%EACH-PASS `(SETQ ,VARIABLE ,(IF IN (%CODE `(CAR ,TAIL)) TAIL))))
    (%AT-STEP `(SETQ ,TAIL ,(COND ((NULL BY) (%CODE `(CDR ,TAIL)))
                                  ((%HEADED (CAR BY) 'FUNCTION) (LIST (CADAR BY) TAIL))
                                  ((EQ TAIL VARIABLE) (CAR BY))
                                  (T `(LET ((,VARIABLE ,TAIL)) ,(CAR BY))))))))

(DE %DRIVE-NUMBERS (VARIABLE OLD FROM TO BY)
  (%START-VARIABLE VARIABLE OLD FROM)
  (LET ((END (AND TO (OR (NUMBERP (CAR TO)) (%TEMPORARY (CAR TO)))))
        (STEP (COND (BY (CAR BY))
                    ((AND (NUMBERP (CAR FROM)) (NUMBERP (CAR TO)) (> (CAR FROM) (CAR TO))) -1)
                    (T 1))))
    (COND ((NULL TO))
          ((NOT (NUMBERP STEP))
           (LET ((LATEST (%TEMPORARY 0)))
             (%AT-START `(SETQ ,LATEST ,STEP))
             (%END-IF (%CODE `(COND ((LESSP ,LATEST 0) (LESSP ,VARIABLE ,END)) (T (GREATERP ,VARIABLE ,END)))))
             (SETQ STEP `(SETQ ,LATEST ,STEP))))
          ((MINUSP STEP) (%END-IF (%CODE `(LESSP ,VARIABLE ,END))))
          (T (%END-IF (%CODE `(GREATERP ,VARIABLE ,END)))))
    (%AT-STEP (%CODE `(SETQ ,VARIABLE (PLUS ,VARIABLE ,STEP))))))

(DE %DRIVE-GENERATOR (VARIABLE OLD FORM)
  (LET ((HANDLE (%TEMPORARY (LIST '%LIBRARY '%MAKE-GENERATOR (LIST '%THUNK FORM)))))
    (%START-VARIABLE VARIABLE OLD NIL)
    (%END-IF (%CODE `(EQ ,HANDLE (SETQ ,VARIABLE (GENERATE ,HANDLE)))))))

; Adds the code of one driver, and returns its variable.
(DE %DRIVE (DRIVER)
  (LET* ((NAMES (CDR (OR (ASSOC 'FOR DRIVER) (ASSOC 'AS DRIVER))))
         (OLD (%OLDP NAMES))
         (VARIABLES (%LOOP-VARIABLES (IF OLD (CDR NAMES) NAMES)))
         (VARIABLE (OR (CAAR VARIABLES) '$$ITEM))
         (INITIAL (CDAR VARIABLES))
         (LIST (OR (ASSOC 'IN DRIVER) (ASSOC 'ON DRIVER)))
         (FROM (%GIVEN 'FROM DRIVER))
         (TO (%GIVEN 'TO DRIVER))
         (BY (%GIVEN 'BY DRIVER))
         (OUTOF (%GIVEN 'OUTOF DRIVER)))
    (COND ((CDR (REMOVE NIL (LIST LIST (OR FROM TO) OUTOF)))
           (%ERROR 'SYNTAX "a variable has one range; give a second its own, with AS" VARIABLE))
          (LIST (%DRIVE-LIST VARIABLE OLD LIST BY))
          (OUTOF (%DRIVE-GENERATOR VARIABLE OLD (CAR OUTOF)))
          ((OR FROM TO (AND (NUMBERP (CAR BY)) (NULL INITIAL)))
           (%DRIVE-NUMBERS VARIABLE OLD (OR FROM INITIAL '(1)) TO BY))
          (T (%START-VARIABLE VARIABLE OLD INITIAL)
             (AND BY (%AT-STEP `(SETQ ,VARIABLE ,(CAR BY))))))
    (%BIND-ALL (CDR VARIABLES))
    VARIABLE))

; Adds every driver and BIND in order, and lists the drivers' variables.
(DE %DRIVE-ALL (CLAUSES DRIVER)
  (LET ((WORD (CAAR CLAUSES)))
    (COND ((AND DRIVER (OR (NULL CLAUSES) (EQ WORD 'AS) (AND (EQ WORD 'FOR) (ASSOC 'FOR DRIVER))))
           (CONS (%DRIVE DRIVER) (%DRIVE-ALL CLAUSES NIL)))
          ((NULL CLAUSES) NIL)
          ((ASSOC WORD DRIVER) (%ERROR 'SYNTAX "this word is given twice for one variable" WORD))
          ((MEMB WORD '(FOR AS IN ON FROM TO BY OUTOF)) (%DRIVE-ALL (CDR CLAUSES) (CONS (CAR CLAUSES) DRIVER)))
          (T (AND (EQ WORD 'BIND) (%BIND-ALL (%LOOP-VARIABLES (CDAR CLAUSES))))
             (%DRIVE-ALL (CDR CLAUSES) DRIVER)))))

; In a PROG a symbol is a label, and another atom does nothing.
(DE %STATEMENTS (FORMS)
  (COND ((NULL FORMS) NIL)
        ((OR (LISTP (CAR FORMS)) (%VARIABLEP (CAR FORMS))) (CONS (CAR FORMS) (%STATEMENTS (CDR FORMS))))
        (T (%STATEMENTS (CDR FORMS)))))

; Lists the statements for a clause. Forms that follow a test are a DO without its word.
(DE %CLAUSE-CODE (CLAUSE VARIABLE)
  (LET* ((FORMS (OR (AND (CDDR CLAUSE) (%WITHOUT-COMMENTS (CDR CLAUSE))) (CDR CLAUSE)))
         (VALUE (IF (CDDR CLAUSE) (CONS 'PROGN (CDR CLAUSE)) (CADR CLAUSE))))
    (SELECTQ (CAR CLAUSE)
      ((WHILE REPEATWHILE) `((OR ,(CAR FORMS) (GO ,%OUT)) ,@(%IMPLICIT-BODY CLAUSE FORMS)))
      ((UNTIL REPEATUNTIL) `((AND ,(CAR FORMS) (GO ,%OUT)) ,@(%IMPLICIT-BODY CLAUSE FORMS)))
      (WHEN `((OR ,(CAR FORMS) (GO ,%ITERATE)) ,@(%IMPLICIT-BODY CLAUSE FORMS)))
      (UNLESS `((AND ,(CAR FORMS) (GO ,%ITERATE)) ,@(%IMPLICIT-BODY CLAUSE FORMS)))
      (COLLECT (%CODE `((SETQ $$NEW (CONS ,VALUE NIL))
                        (COND ($$LAST (RPLACD $$LAST $$NEW)) (T (SETQ $$VAL $$NEW)))
                        (SETQ $$LAST $$NEW))))
      (JOIN (%CODE `((COND ((LISTP (SETQ $$NEW ,VALUE))
                            (COND ($$LAST (RPLACD $$LAST $$NEW)) (T (SETQ $$VAL $$NEW)))
                            (SETQ $$LAST (LAST $$NEW)))))))
      (SUM (%CODE `((SETQ $$VAL (PLUS $$VAL ,VALUE)))))
      (COUNT (%CODE `((AND ,VALUE (SETQ $$VAL (ADD1 $$VAL))))))
      (ALWAYS `((COND (,VALUE) (T (SETQ $$VAL NIL) (GO ,%OUT)))))
      (NEVER `((COND (,VALUE (SETQ $$VAL NIL) (GO ,%OUT)))))
      (THEREIS `((COND (,VALUE (SETQ $$VAL (OR ,VARIABLE T)) (GO ,%OUT)))))
      ((LARGEST SMALLEST)
       (%CODE `((SETQ $$NEW ,VALUE)
                (COND ((OR (NULL $$LAST)
                           ,(IF (EQ (CAR CLAUSE) 'LARGEST) (%CODE `(LESSP $$LAST $$NEW)) (%CODE `(LESSP $$NEW $$LAST))))
                       (SETQ $$LAST $$NEW)
                       (SETQ $$VAL ,VARIABLE))))))
      (%STATEMENTS (CDR CLAUSE)))))

(DE %IMPLICIT-BODY (CLAUSE FORMS)
  (COND ((NULL (CDR FORMS)) NIL)
        ((NLISTP (CADR FORMS)) (%OPERAND (CAR CLAUSE) FORMS))
        (T (%STATEMENTS (CDR FORMS)))))

(DE %CODE-FOR (WORDS CLAUSES VARIABLE)
  (AND CLAUSES
       (APPEND (AND (MEMB (CAAR CLAUSES) WORDS) (%CLAUSE-CODE (CAR CLAUSES) VARIABLE))
               (%CODE-FOR WORDS (CDR CLAUSES) VARIABLE))))

(DE %ANY-CLAUSE (WORDS CLAUSES)
  (AND WORDS (OR (ASSOC (CAR WORDS) CLAUSES) (%ANY-CLAUSE (CDR WORDS) CLAUSES))))

; A loop has Interlisp's own labels only if it mentions them.
(DE %LABEL-IF-NAMED (LABEL FORM)
  (COND ((EQ FORM LABEL) (LIST LABEL))
        ((%HEADED FORM 'QUOTE) NIL)
        (T (PROG NIL
             NEXT (COND ((NLISTP FORM) (RETURN NIL))
                        ((%LABEL-IF-NAMED LABEL (CAR FORM)) (RETURN (LIST LABEL))))
                  (SETQ FORM (CDR FORM))
                  (GO NEXT)))))

(SETQ %FURTHER-WORDS NIL)   ; see 38-loop-words.lisp

(DE %LOOP (FORM)
  (AND (INTERSECTION %FURTHER-WORDS FORM) (SETQ FORM (%PLAIN-LOOP FORM)))
  (LET* ((CLAUSES (AND (CDR FORM) (%LOOP-CLAUSES FORM)))
         (%BINDINGS) (%PROLOGUE) (%TESTS) (%STEPS))
    ; (FIRST L) or (SUM 1 2) is a call of something undefined, not an endless loop.
    (OR (CDR CLAUSES)
        (MEMB (CAAR CLAUSES) '(DO WHILE UNTIL REPEATWHILE REPEATUNTIL))
        (%ERROR 'UNDEFINED (CONCAT (CAR FORM) " is a word of loops, and no function has that name") FORM))
    (%BIND '$$VAL (COND ((%ANY-CLAUSE '(SUM COUNT) CLAUSES) 0) ((%ANY-CLAUSE '(ALWAYS NEVER) CLAUSES) T)))
    (AND (%ANY-CLAUSE '(COLLECT JOIN LARGEST SMALLEST) CLAUSES) (%BIND-ALL '(($$NEW) ($$LAST))))
    (LET ((VARIABLE (CAR (%DRIVE-ALL CLAUSES NIL))))
      `(PROG ,(REVERSE %BINDINGS)
             ,@(REVERSE %PROLOGUE)
             ,@(%CODE-FOR '(FIRST) CLAUSES NIL)
         ,%AGAIN
             ,@(REVERSE %TESTS)
             ,@(%CODE-FOR '(EACHTIME) CLAUSES NIL)
             ,@(%CODE-FOR '(WHILE UNTIL) CLAUSES NIL)
             ,@(%CODE-FOR '(WHEN UNLESS) CLAUSES NIL)
             ,@(%CODE-FOR (MEMB 'DO %LOOP-WORDS) CLAUSES VARIABLE)
         ,%ITERATE ,@(%LABEL-IF-NAMED '$$ITERATE FORM)
             ,@(%CODE-FOR '(REPEATWHILE REPEATUNTIL) CLAUSES NIL)
             ,@(REVERSE %STEPS)
             (GO ,%AGAIN)
         ,%OUT ,@(%LABEL-IF-NAMED '$$OUT FORM)
             ,@(%CODE-FOR '(FINALLY) CLAUSES NIL)
             (RETURN $$VAL)))))

;;; Section: Control

; (FOR variable word operand…)
; Is a [loop](lisp.md#loops), which may start with any of its words.
; Also FIND AS BIND IN ON FROM TO BY OUTOF FIRST EACHTIME FINALLY WHILE UNTIL REPEATWHILE REPEATUNTIL.
; Also DO COLLECT SUM COUNT ALWAYS NEVER THEREIS SUCHTHAT LARGEST SMALLEST.
; Raises SYNTAX.
(DM FOR (FORM) (%LOOP FORM))

; WHEN, UNLESS and JOIN have meanings of their own in upper case.
(FOR WORD IN %LOOP-WORDS
  DO (MOVD 'FOR (L-CASE WORD))
     (OR (MEMB WORD '(FOR WHEN UNLESS JOIN)) (MOVD 'FOR WORD)))
