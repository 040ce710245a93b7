; Backquote and DEFMACRO, on which the rest of the library is built.

;;; Section: Definitions

; Returns a form whose value is X: X itself if it is a constant, and otherwise X quoted.
(DE KWOTE (X)
  (COND ((OR (NULL X) (EQ X T) (NUMBERP X) (STRINGP X)) X)
        (T (LIST 'QUOTE X))))

(DE %HEADED (X HEAD)
  (AND (LISTP X) (EQ (CAR X) HEAD)))

(DE %CONSTANTP (FORM)
  (OR (EQ (KWOTE FORM) FORM) (%HEADED FORM 'QUOTE)))

(DE %CONSTANT-VALUE (FORM)
  (COND ((LISTP FORM) (CADR FORM))
        (T FORM)))

; In old files the comma is a symbol, or the start of one:
; (, X ,Y) => ((UNQUOTE X) (UNQUOTE Y))
(DE %OLD-COMMA (ITEMS)
  (LET ((ITEM (CAR ITEMS)))
    (COND ((NOT (AND (LITATOM ITEM) (EQ (NTHCHAR ITEM 1) '|,|))) ITEMS)
          ((MEMB (NTHCHAR ITEM 2) '(@ |.|)) (%COMMA-OPERAND 'UNQUOTE-SPLICING 3 ITEMS))
          (T (%COMMA-OPERAND 'UNQUOTE 2 ITEMS)))))

(DE %COMMA-OPERAND (KIND START ITEMS)
  (LET ((REST (SUBSTRING (CAR ITEMS) START)))
    (COND (REST (CONS (LIST KIND (MKATOM REST)) (CDR ITEMS)))
          (T (CONS (LIST KIND (CADR ITEMS)) (CDDR ITEMS))))))

(DE %BACKQUOTE (X)
  (COND ((NLISTP X) (KWOTE X))
        ((EQ (CAR X) 'UNQUOTE) (CADR X))
        ((EQ (CAR X) 'UNQUOTE-SPLICING) (%ERROR 'SYNTAX ",@ belongs among the items of a list" (CADR X)))
        ((AND (EQ (CAR X) 'BQUOTE) (LISTP (CDR X))) (%BACKQUOTE (%BACKQUOTE (CADR X))))
        (T (%BACKQUOTE-ITEMS (%OLD-COMMA X)))))

(DE %BACKQUOTE-ITEMS (X)
  (LET ((REST (%BACKQUOTE (CDR X))))
    (COND ((NOT (%HEADED (CAR X) 'UNQUOTE-SPLICING)) (%CONS-FORM (%BACKQUOTE (CAR X)) REST))
          (REST (LIST '%LIBRARY 'APPEND (CADAR X) REST))
          (T (CADAR X)))))

(DE %CONS-FORM (HEAD TAIL)
  (COND ((AND (%CONSTANTP HEAD) (%CONSTANTP TAIL))
         (KWOTE (CONS (%CONSTANT-VALUE HEAD) (%CONSTANT-VALUE TAIL))))
        ((NULL TAIL) (LIST '%LIBRARY 'LIST HEAD))
        ((AND (%HEADED TAIL '%LIBRARY) (EQ (CADR TAIL) 'LIST))
         (CONS '%LIBRARY (CONS 'LIST (CONS HEAD (CDDR TAIL)))))
        (T (LIST '%LIBRARY 'CONS HEAD TAIL))))

; (BQUOTE template)
; Is what a backquote reads as. It returns TEMPLATE, with the value of each form after a comma put
; in, and the items of each after `,@`.
; Raises SYNTAX.
(DM BQUOTE (FORM)
  (%BACKQUOTE (COND ((CDDR FORM) (CAR (%OLD-COMMA (CDR FORM))))
                    (T (CADR FORM)))))

; (%CODE `template) is the template for an expansion. The functions that it
; names are the library's, whatever a user has defined by those names.
(DM %CODE (FORM)
  (LIST 'BQUOTE (%PROTECT (CADR (CADR FORM)))))

(DE %PROTECT (X)
  (COND ((OR (NLISTP X) (MEMB (CAR X) '(QUOTE UNQUOTE UNQUOTE-SPLICING))) X)
        ((AND (LITATOM (CAR X)) (MEMB (FNTYP (CAR X)) '(SUBR SUBR*)))
         (CONS '%LIBRARY (CONS (CAR X) (%PROTECT-EACH (CDR X)))))
        (T (%PROTECT-EACH X))))

(DE %PROTECT-EACH (X)
  (COND ((OR (NLISTP X) (EQ (CAR X) 'UNQUOTE)) X)
        (T (CONS (%PROTECT (CAR X)) (%PROTECT-EACH (CDR X))))))

; Lists the bindings that take the value of SOURCE apart as PATTERN shows.
(DE %DESTRUCTURE (PATTERN SOURCE OPTIONAL)
  (COND ((NULL PATTERN) NIL)
        ((LITATOM PATTERN) `((,PATTERN ,SOURCE)))
        ((NLISTP PATTERN) (%ERROR 'SYNTAX "a macro's parameter must be a symbol or a list" PATTERN))
        ((MEMB (CAR PATTERN) '(&REST &BODY)) (%DESTRUCTURE (CADR PATTERN) SOURCE))
        ((EQ (CAR PATTERN) '&OPTIONAL) (%DESTRUCTURE (CDR PATTERN) SOURCE T))
        (T (APPEND (COND ((AND OPTIONAL (LISTP (CAR PATTERN)))
                          `((,(CAAR PATTERN) ,(%CODE `(COND (,SOURCE (CAR ,SOURCE)) (T ,(CADAR PATTERN)))))))
                         (T (%DESTRUCTURE (CAR PATTERN) (%CODE `(CAR ,SOURCE)))))
                   (%DESTRUCTURE (CDR PATTERN) (%CODE `(CDR ,SOURCE)) OPTIONAL)))))

(DE %NEST-BINDINGS (BINDINGS BODY)
  (COND ((CDR BINDINGS) `(LET (,(CAR BINDINGS)) ,(%NEST-BINDINGS (CDR BINDINGS) BODY)))
        (T `(LET ,BINDINGS ,@BODY))))

; (DEFMACRO name pattern form…)
; Defines a macro, whose last FORM gives the expansion, and returns NAME. The PATTERN for its
; operands may nest, and have `&OPTIONAL`, `&REST` or `&BODY`.
; Raises SYNTAX.
(DM DEFMACRO (FORM)
  `(DM ,(CADR FORM) ($$FORM)
     ',(CADDR FORM)   ; for ARGLIST
     ,(%NEST-BINDINGS (%DESTRUCTURE (CADDR FORM) (%CODE `(CDR $$FORM))) (CDDDR FORM))))
