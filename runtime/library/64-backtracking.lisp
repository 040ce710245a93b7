; Backtracking, after section 4 of Bobrow and Wegbreit. %FAILIST is a stack of:
;
;   a descriptor              where a FAILSET returns again
;   (descriptor set . form)   where a SELECT does, what it has left, and its undolist
;   a function                which undoes something done since
;
; This code changes no entry, so each context has its own stack. For (FAIL) and
; (SELECT set) the core has faster equivalents.

(SETQ %FAILIST NIL)

; Returns NIL, and then once more the value of the form that FAIL is given.
(DE FAILSET ()
  (PUSH %FAILIST (ENVIRON 2))
  NIL)

(DE SELECT (SET UNDOLIST)
  (IF SET
      (%CHOOSE (ENVIRON 2) SET UNDOLIST)
      (FAIL UNDOLIST)))

(DE %CHOOSE (ED SET UNDOLIST)
  (PUSH %FAILIST (CONS ED (CONS (CDR SET) UNDOLIST)))
  (CAR SET))

(DE FAIL (FORM)
  (BIND ENTRY WHILE %FAILIST
    DO (SETQ ENTRY (POP %FAILIST))
       (COND ((LISTP ENTRY)
              (AND FORM (ENVEVAL FORM (CAR ENTRY)))
              (IF (CADR ENTRY)
                  (RETTO (CAR ENTRY) (%CHOOSE (CAR ENTRY) (CADR ENTRY) (CDDR ENTRY)))
                  (SETQ FORM (CDDR ENTRY))))
             ((STACKP ENTRY) (ENVEVAL FORM ENTRY ENTRY))
             (T (APPLY* ENTRY))))
  (%ERROR 'FAIL "FAIL has no FAILSET or SELECT left to go back to"))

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
