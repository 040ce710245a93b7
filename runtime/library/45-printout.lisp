; Laying out text, and reading whole files.

;;; Section: Input and output

; Moves to COLUMN, counted from 0, on a new line if this one is past it.
; Raises FILE, NOT-NUMBER.
(DE TAB (COLUMN &OPTIONAL FILE)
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
                  ((EQ ITEM '.TAB0) (%CODE `(SPACES (DIFFERENCE ,(POP ITEMS) (POSITION $$FILE)) $$FILE)))
                  ((AND INTERLISP (EQ ITEM '.SKIP)) (%CODE `(%LIBRARY RPTQ ,(POP ITEMS) (TERPRI $$FILE))))
                  ((AND INTERLISP (EQ ITEM '.FONT)) (POP ITEMS) NIL)
                  ((AND INTERLISP (EQ ITEM '|#|)) (POP ITEMS))
                  ((MEMB ITEM '(|,,| |,,,|)) (%CODE `(SPACES ,(NCHARS ITEM) $$FILE)))
                  ((EQ ITEM '|,|) (%CODE `(SPACES 1 $$FILE)))
                  ((AND INTERLISP (FIXP ITEM))
                   (IF (MINUSP ITEM) (%CODE `(SPACES ,(- ITEM) $$FILE)) (%CODE `(TAB ,ITEM $$FILE))))
                  ((SETQ FORMAT (%NUMBER-FORMAT ITEM))
                   (%CODE `(%PRINT-RIGHT ,(COND ((EQ (CAR FORMAT) 'I) (%CODE `(FIXR ,(POP ITEMS))))
                                                ((CADDR FORMAT) (%CODE `(FIXEDSTRING ,(POP ITEMS) ,(CADDR FORMAT))))
                                                (T (%CODE `(FLOAT ,(POP ITEMS)))))
                                         ,(CADR FORMAT) $$FILE)))
                  (T (%CODE `(PRIN1 ,ITEM $$FILE))))))

; Prints ITEMS, and returns NIL. T ends the line; `.P2 x`, `.SP n`, `.TAB n`, `.I5 n` and `.F8.2
; x` format what follows; all else goes to PRIN1.
; Raises FILE.
(DEFMACRO PRINTOUT (FILE . ITEMS)
  `(LET (($$FILE ,FILE)) ,@(%PRINTOUT-FORMS ITEMS NIL) NIL))

; Is PRINTOUT in saved files, where a number is a column to move to, or if negative a count of
; blanks.
; Raises FILE.
(DEFMACRO INTERLISP:PRINTOUT (FILE . ITEMS)
  `(LET (($$FILE ,FILE)) ,@(%PRINTOUT-FORMS ITEMS T) NIL))

(MOVD 'INTERLISP:PRINTOUT '|printout|)

;;; Section: Files

; Lists the forms in the file NAME.
; Raises NO-FILE, FILE, SYNTAX.
(DE READFILE (NAME)
  (LET ((FILE (OPENFILE NAME 'INPUT)))
    (BIND FORM UNTIL (EQ FILE (SETQ FORM (READ FILE FILE))) COLLECT FORM FINALLY (CLOSEF FILE))))
