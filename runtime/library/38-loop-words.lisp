; Further words of loops, which are rewritten into the plain ones before a loop is expanded.

; Each word that I.S.OPR has defined, in both cases, with its form and other clauses.
(SETQ %DEFINED-WORDS NIL)

(SETQ %RANGE-WORDS '(INSIDE |inside| INSTRING |instring| INATOM |inatom| INPNAME |inpname|))

; The words that a loop must be searched for.
(SETQ %FURTHER-WORDS `(DECLARE |declare| DECLARE: |declare:| ,@%RANGE-WORDS))

(DE %LOOP-WORDP (X)
  (MEMB (%WORD X) %LOOP-WORDS))

; An operand may have the name of such a word, so a word must follow an operand and come before one.
(DE %PLAIN-LOOP (FORM)
  (PROG ((ITEMS FORM) DONE LATEST)
    NEXT (LET ((ITEM (CAR ITEMS)))
           (COND ((NULL ITEMS) (RETURN (DREVERSE DONE)))
                 ((OR (NULL (CDR ITEMS)) (%LOOP-WORDP (CAR DONE)) (%ARROWP (CAR DONE))) (PUSH DONE ITEM))
                 ((ASSOC ITEM %DEFINED-WORDS) (SETQ ITEMS (CONS NIL (%USE-WORD (CDR (ASSOC ITEM %DEFINED-WORDS)) (CDR ITEMS) DONE))))
                 ((OR (NOT (MEMB ITEM %FURTHER-WORDS)) (%LOOP-WORDP (CADR ITEMS))) (PUSH DONE ITEM))
                 ((NOT (MEMB ITEM %RANGE-WORDS)) (POP ITEMS))
                 ((MEMB LATEST '(NIL FOR AS FIND))
                  (POP ITEMS)
                  (PUSH DONE (LIST '%LIBRARY (IF (EQ (U-CASE ITEM) 'INSIDE) '%INSIDE 'CHCON) (CAR ITEMS)) 'IN))
                 (T (PUSH DONE ITEM)))
           (AND (%LOOP-WORDP ITEM) (SETQ LATEST (%WORD ITEM))))
         (POP ITEMS)
         (GO NEXT)))

; Lists the items of X, with any atom that ends it.
(DE %INSIDE (X)
  (COND ((NULL X) NIL)
        ((NLISTP X) (LIST X))
        ((CDR (LAST X)) (NCONC1 (FOR ITEM IN X COLLECT ITEM) (CDR (LAST X))))
        (T X)))

; Returns the rest of a loop, whose ITEMS follow a defined word. DONE is what came before, in reverse.
(DE %USE-WORD (DEFINITION ITEMS DONE)
  (IF (AND (CAR DEFINITION) (LITATOM (CAR DEFINITION)))
      (CONS (CAR DEFINITION) ITEMS)
      (LET* ((REST (FOR TAIL ON (CDR ITEMS) THEREIS (OR (%LOOP-WORDP (CAR TAIL)) (MEMB (CAR TAIL) %FURTHER-WORDS))))
             (OPERANDS (LDIFF ITEMS REST))
             (NAMING (FOR TAIL ON DONE THEREIS (AND (CDR TAIL) (MEMB (%WORD (CADR TAIL)) '(FOR AS FIND)))))
             (OTHERS (IF (CADDR DEFINITION) (EVAL (CADR DEFINITION)) (CADR DEFINITION))))
        (APPEND (SUBLIS `((BODY . ,(IF (CDR OPERANDS) (CONS 'PROGN OPERANDS) (CAR OPERANDS))) (I.V. . ,(CAR NAMING)))
                        (APPEND (AND (CAR DEFINITION) (LIST 'DO (CAR DEFINITION))) OTHERS))
                REST))))

;;; Section: Control

; Defines a word of loops, and returns NAME. FORM is a word that it stands for, or else is evaluated on each
; pass, with `BODY` for the word's operand and `I.V.` for the loop's variable. OTHERS are further clauses, or if
; COMPUTED is true a form that gives them. The words that loops have already stay as they are.
; Raises NOT-SYMBOL, BAD-ARGUMENT.
(DE I.S.OPR (NAME &OPTIONAL FORM OTHERS COMPUTED)
  (OR (%VARIABLEP NAME) (%ERROR 'NOT-SYMBOL "not a symbol" NAME))
  (UNLESS (OR (%LOOP-WORDP NAME) (MEMB NAME %RANGE-WORDS))
    (OR FORM OTHERS (ASSOC NAME %DEFINED-WORDS) (%ERROR 'BAD-ARGUMENT "a new word of loops needs a form or other clauses" NAME))
    (FOR WORD IN (AND (OR FORM OTHERS) (LIST (U-CASE NAME) (L-CASE NAME)))
      DO (PUSH %DEFINED-WORDS (LIST WORD FORM OTHERS COMPUTED))
         (PUSHNEW %FURTHER-WORDS WORD)))
  NAME)
