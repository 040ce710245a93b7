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

; Some saved files write a backquote out, with \, for its comma.
(DE %SPLICEP (X)
  (AND (LISTP X) (MEMB (CAR X) '(UNQUOTE-SPLICING |\\,@| |\\,.|))))

(DE %BACKQUOTE (X)
  (COND ((NLISTP X) (KWOTE X))
        ((MEMB (CAR X) '(UNQUOTE |\\,|)) (CADR X))
        ((%SPLICEP X) (%ERROR 'SYNTAX ",@ belongs among the items of a list" (CADR X)))
        ((AND (EQ (CAR X) 'BQUOTE) (LISTP (CDR X))) (%BACKQUOTE (%BACKQUOTE (CADR X))))
        (T (%BACKQUOTE-ITEMS (%OLD-COMMA X)))))

(DE %BACKQUOTE-ITEMS (X)
  (LET ((REST (%BACKQUOTE (CDR X))))
    (COND ((NOT (%SPLICEP (CAR X))) (%CONS-FORM (%BACKQUOTE (CAR X)) REST))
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

; Lists the bindings that take the value of SOURCE apart as PATTERN shows. MODE is the
; latest of the words &OPTIONAL, &KEY and &AUX in it, or NIL.
(DE %DESTRUCTURE (PATTERN SOURCE MODE)
  (LET ((ITEM (CAR (LISTP PATTERN))))
    (COND ((NULL PATTERN) NIL)
          ((LITATOM PATTERN) `((,PATTERN ,SOURCE)))
          ((NLISTP PATTERN) (%ERROR 'SYNTAX "a macro's parameter must be a symbol or a list" PATTERN))
          ((MEMB ITEM '(&REST &BODY)) (APPEND (%DESTRUCTURE (CADR PATTERN) SOURCE) (%DESTRUCTURE (CDDR PATTERN) SOURCE)))
          ((MEMB ITEM '(&OPTIONAL &KEY &AUX &ALLOW-OTHER-KEYS)) (%DESTRUCTURE (CDR PATTERN) SOURCE ITEM))
          ((EQ ITEM '&ENVIRONMENT) `((,(CADR PATTERN) NIL) ,@(%DESTRUCTURE (CDDR PATTERN) SOURCE MODE)))
          ((EQ MODE '&AUX) (CONS ITEM (%DESTRUCTURE (CDR PATTERN) SOURCE MODE)))
          ((EQ MODE '&KEY) (APPEND (%KEY-BINDINGS (MKLIST ITEM) SOURCE) (%DESTRUCTURE (CDR PATTERN) SOURCE MODE)))
          (T (APPEND (COND ((AND MODE (LISTP ITEM)) (%DEFAULT-BINDINGS ITEM SOURCE))
                           (T (%DESTRUCTURE ITEM (%CODE `(CAR ,SOURCE)))))
                     (%DESTRUCTURE (CDR PATTERN) (%CODE `(CDR ,SOURCE)) MODE))))))

; PARAMETER is (variable default supplied), and SOURCE gives a list that starts with its value, or NIL.
(DE %DEFAULT-BINDINGS (PARAMETER SOURCE)
  `((,(CAR PARAMETER) ,(%CODE `(COND (,SOURCE (CAR ,SOURCE)) (T ,(CADR PARAMETER)))))
    ,@(AND (CDDR PARAMETER) `((,(CADDR PARAMETER) (AND ,SOURCE T))))))

; A keyword parameter's variable may be a list of a keyword and a variable.
(DE %KEY-BINDINGS (PARAMETER SOURCE)
  (LET ((NAMES (OR (LISTP (CAR PARAMETER)) (LIST (%KEYWORD (CAR PARAMETER)) (CAR PARAMETER)))))
    (%DEFAULT-BINDINGS (CONS (CADR NAMES) (CDR PARAMETER))
                       `(%LIBRARY CDR (%LIBRARY GETLIS (OR ,SOURCE '(NIL)) '(,(CAR NAMES)))))))

(DE %NEST-BINDINGS (BINDINGS BODY)
  (COND ((CDR BINDINGS) `(LET (,(CAR BINDINGS)) ,(%NEST-BINDINGS (CDR BINDINGS) BODY)))
        (T `(LET ,BINDINGS ,@BODY))))

; Returns the form that gives a macro's expansion, from the whole form in $$FORM.
(DE %MACRO-BODY (PATTERN BODY)
  (%NEST-BINDINGS (COND ((%HEADED PATTERN '&WHOLE) `((,(CADR PATTERN) $$FORM) ,@(%DESTRUCTURE (CDDR PATTERN) (%CODE `(CDR $$FORM)))))
                        (T (%DESTRUCTURE PATTERN (%CODE `(CDR $$FORM)))))
                  BODY))

; (DEFMACRO name pattern form…)
; Defines a macro, whose last FORM gives the expansion, and returns NAME. The PATTERN for its
; operands may nest, and have `&OPTIONAL`, `&REST`, `&BODY`, `&KEY` or `&WHOLE`.
; Raises SYNTAX.
(DM DEFMACRO (FORM)
  `(DM ,(CADR FORM) ($$FORM)
     ',(CADDR FORM)   ; for ARGLIST
     ,(%MACRO-BODY (CADDR FORM) (CDDDR FORM))))
