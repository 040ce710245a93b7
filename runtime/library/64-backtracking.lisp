; Backtracking, after section 4 of Bobrow and Wegbreit. %FAILIST is a stack of
; descriptors to fail back to, and of functions that undo what was done since.

(SETQ %FAILIST NIL)

; Returns NIL, and then once more the value of the form that FAIL is given.
(DE FAILSET ()
  (PUSH %FAILIST (ENVIRON 2))
  NIL)

(DE FAIL (FORM)
  (WHILE (AND %FAILIST (NOT (STACKP (CAR %FAILIST))))
    DO (APPLY* (POP %FAILIST)))
  (IF %FAILIST
      (LET ((ED (POP %FAILIST)))
        (ENVEVAL FORM ED ED))
      (%ERROR 'FAIL "FAIL has no FAILSET or SELECT left to go back to")))

; Both returns from FAILSET share one FAILED, which is how they differ.
(DE SELECT (SET UNDOLIST)
  (PROG (FAILED)
    NEXT (IF (NULL SET) (RETURN (FAIL UNDOLIST)))
         (SETQ FAILED NIL)
         (FAILSET)
         (IF FAILED (GO NEXT))
         (SETQ FAILED T)
         (RETURN (POP SET))))

(DE %ON-FAILURE (UNDO)
  (AND %FAILIST (PUSH %FAILIST UNDO)))

(DEFMACRO /SETQ (VARIABLE VALUE)
  (%CODE `(LET (($$NEW ,VALUE)
                ($$OLD (COND ((BOUNDP ',VARIABLE) ,VARIABLE) (T 'NOBIND))))
            (%ON-FAILURE (CLOSURE (LAMBDA NIL (SETQ ,VARIABLE $$OLD))))
            (SETQ ,VARIABLE $$NEW))))

(DE /RPLACA (PAIR VALUE)
  (LET ((OLD (CAR PAIR)))
    (%ON-FAILURE (LAMBDA () (RPLACA PAIR OLD)))
    (RPLACA PAIR VALUE)))

(DE /RPLACD (PAIR VALUE)
  (LET ((OLD (CDR PAIR)))
    (%ON-FAILURE (LAMBDA () (RPLACD PAIR OLD)))
    (RPLACD PAIR VALUE)))

(DE /PUTPROP (SYMBOL KEY VALUE)
  (LET ((OLD (FOR TAIL ON (GETPROPLIST SYMBOL) BY (CDDR TAIL)
               WHEN (EQ (CAR TAIL) KEY) DO (RETURN (LIST (CADR TAIL))))))
    (%ON-FAILURE (LAMBDA () (IF OLD (PUTPROP SYMBOL KEY (CAR OLD)) (REMPROP SYMBOL KEY))))
    (PUTPROP SYMBOL KEY VALUE)))
