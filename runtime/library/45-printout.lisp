; Laying out text, and reading whole files.

; Moves to a column, counted from 0, on a new line if this one is past it.
(DE TAB (COLUMN FILE)
  (AND (> (POSITION FILE) COLUMN) (TERPRI FILE))
  (SPACES (- COLUMN (POSITION FILE)) FILE))

(DE %PRINT-RIGHT (X WIDTH FILE)
  (SPACES (- WIDTH (NCHARS X)) FILE)
  (PRIN1 X FILE))

; .I5 => (I 5) and .F8.2 => (F 8 2); NIL for any other item.
(DE %NUMBER-FORMAT (ITEM)
  (AND (LITATOM ITEM) (EQ (NTHCHAR ITEM 1) '|.|) (MEMB (NTHCHAR ITEM 2) '(I F))
       (LET* ((DOT (STRPOS "." ITEM 3))
              (WIDTH (MKATOM (OR (SUBSTRING ITEM 3 (AND DOT (SUB1 DOT))) 0)))
              (DECIMALS (AND DOT (MKATOM (OR (SUBSTRING ITEM (ADD1 DOT)) 0)))))
         (AND (FIXP WIDTH) (OR (NULL DOT) (FIXP DECIMALS)) (LIST (NTHCHAR ITEM 2) WIDTH DECIMALS)))))

(DE %PRINTOUT-FORMS (ITEMS INTERLISP)
  (WHILE ITEMS BIND ITEM FORMAT
    EACHTIME (SETQ ITEM (CAR ITEMS))
    COLLECT (POP ITEMS)
            (COND ((EQ ITEM T) (%CODE `(TERPRI $$FILE)))
                  ((EQ ITEM '.P2) (%CODE `(PRIN2 ,(POP ITEMS) $$FILE)))
                  ((EQ ITEM '.SP) (%CODE `(SPACES ,(POP ITEMS) $$FILE)))
                  ((EQ ITEM '.TAB) (%CODE `(TAB ,(POP ITEMS) $$FILE)))
                  ((EQ ITEM '|,|) (%CODE `(SPACES 1 $$FILE)))
                  ((AND INTERLISP (FIXP ITEM))
                   (IF (MINUSP ITEM) (%CODE `(SPACES ,(- ITEM) $$FILE)) (%CODE `(TAB ,ITEM $$FILE))))
                  ((SETQ FORMAT (%NUMBER-FORMAT ITEM))
                   (%CODE `(%PRINT-RIGHT ,(COND ((EQ (CAR FORMAT) 'I) (%CODE `(FIXR ,(POP ITEMS))))
                                                ((CADDR FORMAT) (%CODE `(FIXEDSTRING ,(POP ITEMS) ,(CADDR FORMAT))))
                                                (T (%CODE `(FLOAT ,(POP ITEMS)))))
                                         ,(CADR FORMAT) $$FILE)))
                  (T (%CODE `(PRIN1 ,ITEM $$FILE))))))

(DEFMACRO PRINTOUT (FILE . ITEMS)
  `(LET (($$FILE ,FILE)) ,@(%PRINTOUT-FORMS ITEMS NIL) NIL))

; There a number is a column to move to, or if negative a count of blanks.
(DEFMACRO INTERLISP:PRINTOUT (FILE . ITEMS)
  `(LET (($$FILE ,FILE)) ,@(%PRINTOUT-FORMS ITEMS T) NIL))

(MOVD 'INTERLISP:PRINTOUT '|printout|)

(DE READFILE (NAME)
  (LET ((FILE (OPENFILE NAME 'INPUT)))
    (BIND FORM UNTIL (EQ FILE (SETQ FORM (READ FILE FILE))) COLLECT FORM FINALLY (CLOSEF FILE))))
