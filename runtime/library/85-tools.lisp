; Testing, timing and printing a program, from inside it.

;;; Section: Tools

; (DEFTEST name form…)
; Defines a test for `telos test`, which fails if one of its forms raises an error. It returns NAME.
(DEFMACRO DEFTEST (NAME . BODY)
  (%CODE `(PROGN (DE ,(PACK* "test " NAME) () ,@BODY T) ',NAME)))

; Returns the value of FORM, which it is an error for to be NIL.
; Raises CHECK.
(DEFMACRO CHECK (FORM)
  (%CODE `(OR ,FORM (%ERROR 'CHECK "this is false" ',FORM))))

; Returns GOT. It is an error, which shows both, if that is not EQUAL to WANT.
; Raises CHECK.
(DE CHECK-EQUAL (GOT WANT)
  (OR (EQUAL GOT WANT) (%ERROR 'CHECK (CONCAT "got " (MKSTRING GOT T) ", want " (MKSTRING WANT T))))
  GOT)

; Returns the value of FORM, after printing the time and the fuel that it took.
(DEFMACRO TIME (FORM)
  (%CODE `(%TIMED (CLOCK) (%FUEL-USED) ,FORM)))

(DE %TIMED (BEGAN FUEL VALUE)
  (SETQ FUEL (- (%FUEL-USED) FUEL))
  (%SAY (- (CLOCK) BEGAN) " ms, " FUEL " fuel")
  VALUE)

; Prints EXPR so that READ gives it back, laid out as `telos fmt` would, in LINELENGTH columns or else 80.
; It returns NIL. LEFT, DEF, TAILFLG and FNSLST are Interlisp's, and have no effect.
; Raises FILE.
(DE PRINTDEF (EXPR &OPTIONAL LEFT DEF TAILFLG FNSLST FILE)
  (PRIN1 (%LAID-OUT (MKSTRING EXPR T)) FILE)
  NIL)

; (PP name…)
; Prints the definition of each NAME, which is not evaluated, or else its global value. It returns NIL.
(DF PP NAMES
  (FOR NAME IN NAMES DO (PRINTDEF (%DEFINING-FORM NAME (%UNADVISED NAME)))))

(DE %DEFINING-FORM (NAME DEFINITION)
  (SELECTQ (CAR (LISTP DEFINITION))
    (LAMBDA `(DE ,NAME ,@(CDR DEFINITION)))
    (NLAMBDA `(DF ,NAME ,@(CDR DEFINITION)))
    (COND (DEFINITION `(PUTD ',NAME ',DEFINITION))
          ((EQ (GETTOPVAL NAME) 'NOBIND) (%ERROR 'UNDEFINED "no definition and no value" NAME))
          (T `(SETQ ,NAME ,(KWOTE (GETTOPVAL NAME)))))))

; Returns the parameters of a frame's function with their values, as text, or NIL if it has none.
(DE %ARGUMENTS-AT (FRAME)
  (LET* ((DEFINITION (AND (FRAMENM FRAME) (GETD (FRAMENM FRAME))))
         (PARAMETERS (CADR (LISTP DEFINITION)))
         (SHOWN (FOR NAME IN (AND PARAMETERS (VARIABLES FRAME)) AS VALUE IN (AND PARAMETERS (STKARGS FRAME))
                  WHEN (MEMB NAME (%PARAMETER-NAMES PARAMETERS))
                  COLLECT (CONCAT NAME " = " (%SHOW VALUE)))))
    (AND SHOWN (STRING-JOIN SHOWN ", "))))

(DE %PARAMETER-NAMES (PARAMETERS)
  (COND ((NLISTP PARAMETERS) (AND PARAMETERS (LIST PARAMETERS)))
        ((MEMB (CAR PARAMETERS) '(&OPTIONAL &REST)) (%PARAMETER-NAMES (CDR PARAMETERS)))
        (T (CONS (CAR (MKLIST (CAR PARAMETERS))) (%PARAMETER-NAMES (CDR PARAMETERS))))))

; For the debugger: returns "value" and the value of TEXT in FRAME, or "error" and a message, as a pair.
(DE %EVALUATE-TEXT (TEXT FRAME)
  (LET ((VALUE (NLSETQ (ENVEVAL (READ-FROM-STRING TEXT) (%REVEALED FRAME)))))
    (IF VALUE (CONS "value" (CAR VALUE)) (CONS "error" (MKATOM (CADR (ERRORN)))))))
