; QUERY. The host answers it, with every test that it knows how to try. Other
; tests are tried here, on each row, and the host then groups the rows that pass.

;;; Section: The database

; (QUERY (term…) clause…)
; Returns the sorted list of the rows, each a list of the terms' values, for which all the clauses hold.
; A clause is a pattern of facts or records, (TEST form) or (NOT clause). A term is a variable, or
; (COUNT), or COUNT, SUM, MIN, MAX or AVG of a variable, which group by the other terms.
; Raises DATABASE.
(DEFMACRO QUERY (TERMS . CLAUSES)
  (LET* ((PARTS (%QUERY-PARTS CLAUSES))
         (TESTS (CDR PARTS))
         (NAMES (%PATTERN-VARIABLES (LIST TERMS TESTS))))
    (IF (NULL TESTS)
        (%CODE `(%ASK-DATABASE (LIST ,(KWOTE TERMS) ,@(CAR PARTS)) NIL))
        (%CODE `(%REGROUP ,(KWOTE TERMS) ,(KWOTE NAMES)
                          (FOR $$ROW IN ,(%CODE `(%ASK-DATABASE (LIST ,(KWOTE NAMES) ,@(CAR PARTS)) NIL))
                               WHEN (LET ,(FOR NAME IN NAMES AS I FROM 1 COLLECT (LIST NAME (%CODE `(CAR (NTH $$ROW ,I)))))
                                      (AND ,@TESTS))
                               COLLECT $$ROW))))))

; (QUERY-PLAN (term…) clause…)
; Returns a list of strings that say how QUERY would find its rows, one for each clause in the order
; in which they are tried.
; Raises DATABASE.
(DEFMACRO QUERY-PLAN (TERMS . CLAUSES)
  (LET ((PARTS (%QUERY-PARTS CLAUSES)))
    (%CODE `(APPEND (%ASK-DATABASE (LIST ,(KWOTE TERMS) ,@(CAR PARTS)) T)
                    ,(KWOTE (FOR FORM IN (CDR PARTS) COLLECT (CONCAT (LIST 'TEST FORM) ": in Lisp, on each row")))))))

(DE %REGROUP (TERMS NAMES ROWS)
  (%ASK-DATABASE (LIST TERMS (LIST '%ROWS NAMES ROWS)) NIL))

; Returns the forms that make the host's clauses, consed on the tests that are left.
(DE %QUERY-PARTS (CLAUSES)
  (LET ((SENT) (KEPT))
    (FOR CLAUSE IN CLAUSES
         DO (IF (%TEST-OF CLAUSE)
                THEN (FOR FORM IN (%CONJUNCTS (CAR (%TEST-OF CLAUSE)))
                          DO (IF (%HOST-CAN-TRY FORM)
                                 THEN (PUSH SENT (%QUERY-CLAUSE (LIST 'TEST FORM)))
                                 ELSE (PUSH KEPT FORM)))
                ELSE (PUSH SENT (%QUERY-CLAUSE CLAUSE))))
    (CONS (REVERSE SENT) (REVERSE KEPT))))

; Returns a list of the form that a clause tests, if it is a test or the negation of one.
(DE %TEST-OF (CLAUSE)
  (COND ((OR (NLISTP CLAUSE) (NLISTP (CDR CLAUSE)) (CDDR CLAUSE)) NIL)
        ((EQ (CAR CLAUSE) 'TEST) (CDR CLAUSE))
        ((AND (EQ (CAR CLAUSE) 'NOT) (%TEST-OF (CADR CLAUSE)))
         (LIST (CONS 'NOT (%TEST-OF (CADR CLAUSE)))))))

(DE %CONJUNCTS (FORM)
  (IF (%HEADED FORM 'AND)
      (FOR PART IN (CDR FORM) JOIN (%CONJUNCTS PART))
      (LIST FORM)))

(DE %HOST-CAN-TRY (FORM)
  (OR (NLISTP FORM) (%HEADED FORM 'QUOTE) (NULL (%PATTERN-VARIABLES FORM))
      (AND (%QUERY-FUNCTION (CAR FORM)) (FOR PART IN (CDR FORM) ALWAYS (%HOST-CAN-TRY PART)))))

; A backquoted clause, or a variable, is evaluated.
(DE %QUERY-CLAUSE (CLAUSE)
  (COND ((OR (NLISTP CLAUSE) (%HEADED CLAUSE 'BQUOTE)) CLAUSE)
        ((EQ (CAR CLAUSE) 'TEST) (%CODE `(LIST 'TEST ,@(FOR FORM IN (CDR CLAUSE) COLLECT (%QUERY-FORM FORM)))))
        ((EQ (CAR CLAUSE) 'NOT) (%CODE `(LIST 'NOT ,@(FOR INNER IN (CDR CLAUSE) COLLECT (%QUERY-CLAUSE INNER)))))
        (T (KWOTE CLAUSE))))

; The parts of a test that have none of the query's variables are evaluated once, beforehand.
(DE %QUERY-FORM (FORM)
  (COND ((OR (%HEADED FORM 'QUOTE) (NULL (%PATTERN-VARIABLES FORM))) (%CODE `(LIST 'QUOTE ,FORM)))
        ((NLISTP FORM) (KWOTE FORM))
        (T (%CODE `(LIST ,(KWOTE (CAR FORM)) ,@(FOR PART IN (CDR FORM) COLLECT (%QUERY-FORM PART)))))))
