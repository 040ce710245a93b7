; Advice is code that runs before, after or around a function, with no change to its text.
; Tracing and breaking are advice too.
;
; An advised function is defined anew, to call its own definition under a hidden name.
; Its property %ADVISED is a list of that new definition, the hidden name, and the pieces
; of advice, each (kind when form). A function that has been defined since has no advice.

;;; Section: Tools

(DE %ADVISED (FN)
  (LET ((ENTRY (GETPROP FN '%ADVISED)))
    (AND ENTRY (EQUAL (CAR ENTRY) (GETD FN)) ENTRY)))

(DE %UNADVISED (FN)
  (GETD (OR (CADR (%ADVISED FN)) FN)))

(SETQ %ADVISED-NAMES NIL)

; Gives FN just these pieces of advice, and returns it.
(DE %SET-ADVICE (FN PIECES)
  (LET ((HIDDEN (CADR (%ADVISED FN))))
    (COND (PIECES
           (OR (MEMB (FNTYP FN) '(EXPR EXPR* FEXPR FEXPR* SUBR SUBR*)) (%ERROR 'NOT-FUNCTION "not a function that can be advised" FN))
           (OR HIDDEN (MOVD FN (SETQ HIDDEN (%NEW-SYMBOL (MKSTRING FN)))))
           (PUTD FN (%ADVISED-DEFINITION HIDDEN PIECES))
           (PUTPROP FN '%ADVISED `(,(GETD FN) ,HIDDEN ,@PIECES))
           (PUSHNEW %ADVISED-NAMES FN))
          (HIDDEN (MOVD HIDDEN FN) (REMPROP FN '%ADVISED)))
    FN))

(DE %ADVISED-DEFINITION (HIDDEN PIECES)
  (LET* ((DEFINITION (LISTP (GETD HIDDEN)))
         (PARAMETERS (IF DEFINITION (CADR DEFINITION) (ARGLIST HIDDEN)))
         (KIND (OR (CAR DEFINITION) 'LAMBDA))
         (ARGUMENTS (%ARGUMENTS-FORM KIND PARAMETERS))
         (CALL (%CODE `(APPLY ',HIDDEN ,ARGUMENTS))))
    (FOR PIECE IN PIECES WHEN (EQ (CADR PIECE) 'AROUND)
      DO (SETQ CALL (IF (EQ (CAR PIECE) 'TRACE)
                        `(%TRACED ',(CADDR PIECE) ,ARGUMENTS (%THUNK ,CALL))
                        (SUBST CALL '* (CADDR PIECE)))))
    `(,KIND ,PARAMETERS
       (PROG (!VALUE)
         (SETQ !VALUE (PROG NIL ,@(%ADVICE-FOR 'BEFORE PIECES) (RETURN ,CALL)))
         ,@(%ADVICE-FOR 'AFTER PIECES)
         (RETURN !VALUE)))))

(DE %ADVICE-FOR (TIME PIECES)
  (FOR PIECE IN PIECES WHEN (EQ (CADR PIECE) TIME) COLLECT (LIST 'PROGN (CADDR PIECE))))

; Returns a form that lists the arguments of a function of this kind, from inside it.
(DE %ARGUMENTS-FORM (KIND PARAMETERS)
  (COND ((NULL PARAMETERS) NIL)
        ((NLISTP PARAMETERS) (IF (EQ KIND 'LAMBDA) (%CODE `(FOR $$I TO ,PARAMETERS COLLECT (ARG ,PARAMETERS $$I))) PARAMETERS))
        ((EQ (CAR PARAMETERS) '&REST) (CADR PARAMETERS))
        ((EQ (CAR PARAMETERS) '&OPTIONAL) (%ARGUMENTS-FORM NIL (CDR PARAMETERS)))
        (T (%CODE `(CONS ,(CAR (MKLIST (CAR PARAMETERS))) ,(%ARGUMENTS-FORM NIL (CDR PARAMETERS)))))))

; Takes the advice of one kind from the functions that are named, or from all, and lists those that had some.
(DE %REMOVE-ADVICE (KIND NAMES)
  (FOR FN IN (OR NAMES (REVERSE %ADVISED-NAMES)) WHEN (ASSOC KIND (CDDR (%ADVISED FN)))
    COLLECT (%SET-ADVICE FN (FOR PIECE IN (CDDR (%ADVISED FN)) UNLESS (EQ (CAR PIECE) KIND) COLLECT PIECE))))

(DE %ADD-ADVICE (FN PIECE &OPTIONAL FIRST)
  (LET ((PIECES (CDDR (%ADVISED FN))))
    (%SET-ADVICE FN (IF FIRST (CONS PIECE PIECES) (APPEND PIECES (LIST PIECE))))))

; Has the form WHAT evaluated at each call of FN, where it sees the parameters, and returns FN. TIME is
; `BEFORE`, `AFTER`, where `!VALUE` is the value, or `AROUND`, where `*` stands for the call. `RETURN`
; gives the call's value. WHERE is `FIRST` or `LAST` among other advice. WHERE, or it and TIME, may be left
; out, for `BEFORE` and `LAST`. If FN has no definition it returns NIL.
; Raises NOT-FUNCTION BAD-ARGUMENT.
(DE ADVISE (FN TIME &OPTIONAL WHERE WHAT)
  (COND ((NULL (GETD FN)) NIL)
        ((LISTP TIME) (ADVISE FN 'BEFORE NIL TIME))
        ((NULL WHAT) (IF WHERE (ADVISE FN TIME NIL WHERE) FN))
        ((MEMB TIME '(NIL BEFORE AFTER AROUND)) (%ADD-ADVICE FN (LIST 'ADVISE (OR TIME 'BEFORE) WHAT) (MEMB WHERE '(FIRST TOP))))
        (T (%ERROR 'BAD-ARGUMENT "advice is BEFORE, AFTER or AROUND" TIME))))

; (UNADVISE name…)
; Undoes ADVISE for each NAME, which is not evaluated, or for all. It lists those that it changed.
(DF UNADVISE NAMES (%REMOVE-ADVICE 'ADVISE NAMES))

; (TRACE name…)
; Has each call of each NAME, which is not evaluated, print its arguments and its value. It lists the names.
; Raises NOT-FUNCTION.
(DF TRACE NAMES
  (FOR FN IN NAMES
    DO (%REMOVE-ADVICE 'TRACE (LIST FN))
       (%ADD-ADVICE FN (LIST 'TRACE 'AROUND FN)))
  NAMES)

; (UNTRACE name…)
; Undoes TRACE for each NAME, or for all. It lists those that it changed.
(DF UNTRACE NAMES (%REMOVE-ADVICE 'TRACE NAMES))

(%SPECIAL '%TRACE-DEPTH)
(SETQ %TRACE-DEPTH 0)

(DE %TRACED (NAME ARGUMENTS CALL)
  (LET ((INDENT (CONCATLIST (FOR I TO (MIN %TRACE-DEPTH 30) COLLECT "| ")))
        (%TRACE-DEPTH (ADD1 %TRACE-DEPTH)))
    (%SAY INDENT (%SHOW (CONS NAME ARGUMENTS)))
    (LET ((VALUE (APPLY CALL NIL)))
      (%SAY INDENT NAME " = " (%SHOW VALUE))
      VALUE)))

; (BREAK name…)
; Has each call of each NAME, which is not evaluated, open a [break](lisp-control.md#the-executive). For
; `(name test)`, only a call in which the test is true does. It lists the names.
; Raises NOT-FUNCTION.
(DF BREAK ENTRIES
  (FOR ENTRY IN ENTRIES
    COLLECT (LET ((FN (CAR (MKLIST ENTRY))))
              (%REMOVE-ADVICE 'BREAK (LIST FN))
              (%ADD-ADVICE FN `(BREAK BEFORE (AND ,(OR (CADR (MKLIST ENTRY)) T)
                                                  (SETQ !VALUE (%OPEN-BREAK ,(CONCAT FN " is called")))
                                                  (RETURN (CAR !VALUE))))))))

; (UNBREAK name…)
; Undoes BREAK for each NAME, or for all. It lists those that it changed.
(DF UNBREAK NAMES (%REMOVE-ADVICE 'BREAK NAMES))
