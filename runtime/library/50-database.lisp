; FOREACH. When the pattern is written out, its variables are known as the form
; is expanded. When it is computed, the loop is made at each run.

;;; Section: The database

; (FOREACH pattern form…)
; Evaluates the forms for each fact that matches PATTERN, with the pattern's variables bound, and
; returns NIL. RETURN leaves it.
(DEFMACRO FOREACH (PATTERN . BODY)
  (COND ((%HEADED PATTERN 'QUOTE) (%FOREACH-LOOP PATTERN (CADR PATTERN) BODY))
        ((%HEADED PATTERN 'BQUOTE) (%FOREACH-LOOP PATTERN (%WITHOUT-COMMAS (CADR PATTERN)) BODY))
        ((AND (LISTP PATTERN) (NOT (%CALLABLE (CAR PATTERN)))) (%FOREACH-LOOP (KWOTE PATTERN) PATTERN BODY))
        (T (%CODE `(EVAL (%LIBRARY %COMPUTED-FOREACH ,PATTERN ,(KWOTE BODY)))))))

(DE %CALLABLE (HEAD)
  (OR (%HEADED HEAD 'LAMBDA) (AND (LITATOM HEAD) (OR (AND (GETD HEAD) (NOT (%NEWER HEAD))) (GETPROP HEAD 'MACRO)))))

(DE %WITHOUT-COMMAS (TEMPLATE)
  (COND ((NLISTP TEMPLATE) TEMPLATE)
        ((MEMB (CAR TEMPLATE) '(UNQUOTE UNQUOTE-SPLICING)) NIL)
        (T (CONS (%WITHOUT-COMMAS (CAR TEMPLATE)) (%WITHOUT-COMMAS (CDR TEMPLATE))))))

(DE %COMPUTED-FOREACH (PATTERN BODY)
  (%FOREACH-LOOP (KWOTE PATTERN) PATTERN BODY))

(DE %FOREACH-LOOP (FORM PATTERN BODY)
  (%CODE `(PROG (($$SEARCH (%SEARCH-FACTS ,FORM)) $$MATCH)
            $$LOOP (COND ((SETQ $$MATCH (%NEXT-MATCH $$SEARCH))
                          (LET ,(FOR NAME IN (%PATTERN-VARIABLES PATTERN)
                                     COLLECT (%CODE `(,NAME (CDR (ASSOC ,(KWOTE NAME) (CDR $$MATCH))))))
                            ,@BODY)
                          (GO $$LOOP))))))
