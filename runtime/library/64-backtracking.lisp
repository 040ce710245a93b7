; Backtracking, over the core's SELECT, FAIL, CHOICES and CUT.

;;; Section: Backtracking

; (ONCE form…)
; Returns the first value of the forms, and drops their choice points, so that FAIL does not go back into them.
(DEFMACRO ONCE (&REST FORMS)
  (%CODE `(CUT (CHOICES) (PROGN ,@FORMS))))

; (ALL-VALUES form…)
; Returns a list of every value of the forms, in order, by failing back into them until they have no choice left.
(DEFMACRO ALL-VALUES (&REST FORMS)
  (%CODE `(LET (($$FOUND (LIST NIL)))
            (CUT (CHOICES)
                 (COND ((SELECT '(T NIL)) (TCONC $$FOUND (PROGN ,@FORMS)) (FAIL))
                       (T (CAR $$FOUND)))))))

;;; Section: Backtracking

; (/SETQ variable value)
; Assigns to a variable until FAIL undoes that.
(DEFMACRO /SETQ (VARIABLE VALUE)
  (%CODE `(LET (($$NEW ,VALUE)
                ($$OLD (COND ((BOUNDP ',VARIABLE) ,VARIABLE) (T 'NOBIND))))
            (%ON-FAILURE (CLOSURE (LAMBDA NIL (SETQ ,VARIABLE $$OLD))))
            (SETQ ,VARIABLE $$NEW))))

; Gives SYMBOL a property until FAIL undoes that, and returns VALUE.
; Raises NOT-SYMBOL.
(DE /PUTPROP (SYMBOL KEY VALUE)
  (LET ((OLD (FOR TAIL ON (GETPROPLIST SYMBOL) BY (CDDR TAIL)
               WHEN (EQ (CAR TAIL) KEY) DO (RETURN (LIST (CADR TAIL))))))
    (%ON-FAILURE (CLOSURE (LAMBDA () (IF OLD (PUTPROP SYMBOL KEY (CAR OLD)) (REMPROP SYMBOL KEY)))))
    (PUTPROP SYMBOL KEY VALUE)))

; Stores FACT until FAIL undoes that. Returns it, or NIL if it was there already.
; Raises BAD-ARGUMENT.
(DE /ASSERT (FACT)
  (LET* ((STORED (ASSERT FACT))
         (AS-STORED (COPY STORED)))
    (AND STORED (%ON-FAILURE (CLOSURE (LAMBDA () (%ERASE-FACT AS-STORED)))))
    STORED))

; Removes the facts that match PATTERN until FAIL asserts them again, and returns a list of them.
; Raises BAD-ARGUMENT DATABASE.
(DE /ERASE (PATTERN)
  (LET* ((ERASED (ERASE PATTERN))
         (OLDEST-FIRST (REVERSE (COPY ERASED))))
    (AND ERASED (%ON-FAILURE (CLOSURE (LAMBDA () (FOR FACT IN OLDEST-FIRST DO (ASSERT FACT))))))
    ERASED))
