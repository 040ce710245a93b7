; Common Lisp's definitions and control, for Medley's files. A name with the prefix CL: that
; is not defined in these files is undefined; builtin/read_medley.go says which names get it.

; Interlisp has functions of these names that differ from Common Lisp's. Since the symbols
; exist, a file in Common Lisp's package means them, and finds them undefined.
(SETQ %LACKING
      '(CL:ARRAY CL:CHARACTER CL:MAP CL:MAPCON CL:MERGE CL:REPLACE CL:SUBLIS CL:READ CL:READ-LINE
        CL:READ-FROM-STRING CL:STRING-TRIM CL:TAN CL:VECTOR-PUSH CL:VECTOR-POP CL:VECTORP CL:APROPOS CL:TIME CL:TRACE CL:BREAK
        CL:PHASE CL:SLEEP CL:SUBSETP CL:BOOLE CL:ARRAYP))

; Returns a LAMBDA of ours for one with Common Lisp's parameters.
(DE %PLAIN-LAMBDA (LAMBDA)
  (LET* ((PARAMETERS (CADR LAMBDA))
         (LATER (FOR TAIL ON PARAMETERS THEREIS (MEMB (CAR TAIL) '(&OPTIONAL &REST &KEY &AUX)))))
    (IF (OR (SOME LATER (FUNCTION LISTP)) (INTERSECTION LATER '(&KEY &AUX)))
        `(LAMBDA (,@(LDIFF PARAMETERS LATER) &REST $$ARGUMENTS)
           ,(%NEST-BINDINGS (%DESTRUCTURE LATER '$$ARGUMENTS) (CDDR LAMBDA)))
        (CONS 'LAMBDA (CDR LAMBDA)))))

(DE %LEAVESP (NAME FORM)
  (AND (LISTP FORM)
       (OR (AND (EQ (CAR FORM) 'CL:RETURN-FROM) (EQ (CAR (LISTP (CDR FORM))) NAME))
           (FOR PART IN FORM THEREIS (%LEAVESP NAME PART)))))

; Returns BODY, within a block if anything there leaves it.
(DE %NAMED-BODY (NAME BODY)
  (IF (%LEAVESP NAME BODY) `((CL:BLOCK ,NAME ,@BODY)) BODY))

;;; Section: Common Lisp

; (CL:DEFUN name parameters form…)
; Defines a function. The PARAMETERS may have `&OPTIONAL`, `&REST`, `&KEY` and `&AUX`, with defaults.
; Raises SYNTAX.
(DEFMACRO CL:DEFUN (NAME PARAMETERS . BODY)
  `(DE ,NAME ,@(CDR (%PLAIN-LAMBDA `(LAMBDA ,PARAMETERS ,@(%NAMED-BODY NAME BODY))))))

(MOVD 'CL:DEFUN 'DEFINLINE)

; (CL:LAMBDA parameters form…)
; Makes a CLOSURE, with PARAMETERS as for CL:DEFUN.
(DM CL:LAMBDA (FORM)
  `(CLOSURE ,(%PLAIN-LAMBDA FORM)))

; Is what `#'` reads as. It returns the name FN, or a closure of a LAMBDA.
(DEFMACRO CL:FUNCTION (FN)
  (IF (LISTP FN) (CONS 'CL:LAMBDA (CDR FN)) (KWOTE FN)))

(DE %PROCLAIM-SPECIAL (VARIABLE)
  (PUTPROP VARIABLE '%PROCLAIMED T)
  VARIABLE)

; (CL:DEFVAR variable value)
; Declares VARIABLE special, gives it any VALUE if it has none, and returns its name.
(DEFMACRO CL:DEFVAR (VARIABLE . REST)
  `(PROGN ,(AND REST `(%LIBRARY RPAQ? ,VARIABLE ,(CAR REST))) (%LIBRARY %PROCLAIM-SPECIAL ',VARIABLE)))

(MOVD 'CL:DEFVAR 'DEFGLOBALVAR)

; (CL:DEFPARAMETER variable value)
; Declares VARIABLE special, gives it VALUE, and returns its name.
(DEFMACRO CL:DEFPARAMETER (VARIABLE VALUE)
  `(PROGN (%LIBRARY RPAQ ,VARIABLE ,VALUE) (%LIBRARY %PROCLAIM-SPECIAL ',VARIABLE)))

(MOVD 'CL:DEFPARAMETER 'CL:DEFCONSTANT)
(MOVD 'CL:DEFPARAMETER 'DEFGLOBALPARAMETER)

; Declares variables special, if DECLARATION is `(SPECIAL variable…)`, and returns NIL.
(DE CL:PROCLAIM (DECLARATION)
  (AND (%HEADED DECLARATION 'SPECIAL) (MAPC (CDR DECLARATION) (FUNCTION %PROCLAIM-SPECIAL))))

; (DEFDEFINER name type parameters form…)
; Is DEFMACRO, for a macro that makes definitions of a TYPE.
; Raises SYNTAX.
(DEFMACRO DEFDEFINER (NAME TYPE . REST)
  `(%LIBRARY DEFMACRO ,(CAR (MKLIST NAME)) ,@REST))

; (DEF-DEFINE-TYPE operand…)
; Does nothing, and returns NIL. It and its kin serve Medley's file manager and executive, or packages.
; Also DEFINE-FILE-ENVIRONMENT DEFCOMMAND CL:DEFPACKAGE CL:IN-PACKAGE CL:EXPORT CL:IMPORT CL:PROVIDE.
(DM DEF-DEFINE-TYPE (FORM) NIL)

(FOR NAME IN '(DEFINE-FILE-ENVIRONMENT DEFCOMMAND CL:DEFPACKAGE CL:IN-PACKAGE CL:EXPORT CL:IMPORT CL:PROVIDE) DO (MOVD 'DEF-DEFINE-TYPE NAME))

; (CL:EVAL-WHEN (situation…) form…)
; Evaluates each FORM if a SITUATION is `EVAL` or `LOAD`.
(DEFMACRO CL:EVAL-WHEN (SITUATIONS . BODY)
  (AND (INTERSECTION (MAPCAR SITUATIONS (FUNCTION %KEYWORD)) '(:EVAL :LOAD :EXECUTE :LOAD-TOPLEVEL))
       `(%LIBRARY DECLARE: ,@BODY)))

; Returns the value of THEN if TEST is true, and otherwise that of ELSE.
(DEFMACRO CL:IF (TEST THEN &OPTIONAL ELSE)
  `(COND (,TEST ,THEN) (T ,ELSE)))

; (CL:ECASE x (key form…)…)
; Is CASE, with an error if no KEY matches.
; Raises BAD-ARGUMENT.
(DEFMACRO CL:ECASE (KEY . CLAUSES)
  `(%LIBRARY CASE ,KEY ,@CLAUSES (OTHERWISE (%LIBRARY %ERROR 'BAD-ARGUMENT "no clause of ECASE has this key" $$KEY))))

; (CL:TYPECASE x (type form…)…)
; Evaluates the forms of the first clause whose TYPE X has, by TYPEP.
(DEFMACRO CL:TYPECASE (KEY . CLAUSES)
  `(LET (($$KEY ,KEY))
     (COND ,@(FOR CLAUSE IN CLAUSES COLLECT `((%LIBRARY TYPEP $$KEY ',(CAR CLAUSE)) ,@(OR (CDR CLAUSE) '(NIL)))))))

; (CL:ETYPECASE x (type form…)…)
; Is CL:TYPECASE, with an error if no TYPE matches.
; Raises BAD-ARGUMENT.
(DEFMACRO CL:ETYPECASE (KEY . CLAUSES)
  `(CL:TYPECASE ,KEY ,@CLAUSES (T (%LIBRARY %ERROR 'BAD-ARGUMENT "no clause of ETYPECASE has the type of" $$KEY))))

; Returns the value of FORM. The TYPE is not checked.
(DEFMACRO CL:THE (TYPE FORM) FORM)

; (CL:BLOCK name form…)
; Is PROGN, which CL:RETURN-FROM can leave.
(DEFMACRO CL:BLOCK (NAME . BODY)
  (IF NAME
      (LET ((TAG (PACK* '$$BLOCK- NAME)))
        `(LET ((,TAG (%LIBRARY LIST ',NAME))) (%LIBRARY CATCH ,TAG ,@BODY)))
      `(PROG NIL (RETURN (PROGN ,@BODY)))))

; Makes the block or function NAME return VALUE.
(DEFMACRO CL:RETURN-FROM (NAME &OPTIONAL VALUE)
  (IF NAME `(%LIBRARY THROW ,(PACK* '$$BLOCK- NAME) ,VALUE) `(RETURN ,VALUE)))

; (CL:LOOP form…)
; Evaluates the forms again and again, until RETURN. There are no words of the later LOOP.
; Raises SYNTAX.
(DEFMACRO CL:LOOP BODY
  (AND (SOME BODY (FUNCTION NLISTP)) (%ERROR 'SYNTAX "CL:LOOP takes only forms; for words, use FOR" (CAR BODY)))
  `(PROG NIL ,%AGAIN ,@BODY (GO ,%AGAIN)))

(DE %DO-LOOP (BINDER STEPPER VARIABLES END BODY)
  `(%LIBRARY ,BINDER ,(FOR V IN VARIABLES COLLECT (IF (LISTP V) (LIST (CAR V) (CADR V)) V))
     ,%AGAIN (COND (,(CAR END) (RETURN (PROGN ,@(CDR END)))))
             ,@BODY
             (,STEPPER ,@(FOR V IN VARIABLES WHEN (CDDR (LISTP V)) JOIN (LIST (CAR V) (CADDR V))))
             (GO ,%AGAIN)))

; (CL:DO ((variable initial step)…) (test result…) statement…)
; Repeats the statements until TEST is true, stepping the variables all at once, and returns the last RESULT.
(DEFMACRO CL:DO (VARIABLES END . BODY)
  (%DO-LOOP 'PROG 'CL:PSETQ VARIABLES END BODY))

; (CL:DO* ((variable initial step)…) (test result…) statement…)
; Is CL:DO, but binds and steps the variables one after another.
(DEFMACRO CL:DO* (VARIABLES END . BODY)
  (%DO-LOOP 'PROG* 'CL:SETQ VARIABLES END BODY))

; (CL:DOLIST (variable list result) statement…)
; Evaluates the statements for each item of LIST, and returns the value of RESULT.
(DEFMACRO CL:DOLIST ((VARIABLE LIST RESULT) . BODY)
  (%CODE `(CL:DO* (($$REST ,LIST (CDR $$REST)) (,VARIABLE (CAR $$REST) (CAR $$REST))) ((NULL $$REST) ,RESULT) ,@BODY)))

; (CL:DOTIMES (variable count result) statement…)
; Evaluates the statements for each integer from 0 up to COUNT, and returns the value of RESULT.
(DEFMACRO CL:DOTIMES ((VARIABLE COUNT RESULT) . BODY)
  (%CODE `(CL:DO (($$COUNT ,COUNT) (,VARIABLE 0 (ADD1 ,VARIABLE))) ((GEQ ,VARIABLE $$COUNT) ,RESULT) ,@BODY)))

(DE %LOCAL-FUNCTIONS (DEFINITIONS BODY RECURSIVE)
  (LET* ((NAMES (FOR D IN DEFINITIONS COLLECT (CONS (CAR D) (PACK* '$$FUNCTION- (CAR D)))))
         (VALUES (FOR D IN DEFINITIONS
                   COLLECT (%WALK `(CL:LAMBDA ,(CADR D) ,@(%NAMED-BODY (CAR D) (CDDR D))) NIL (AND RECURSIVE NAMES))))
         (BINDINGS (FOR NAME IN NAMES AS VALUE IN VALUES COLLECT (LIST (CDR NAME) VALUE))))
    (IF RECURSIVE
        `(LET ,(MAPCAR NAMES (FUNCTION CDR)) ,@(FOR B IN BINDINGS COLLECT (CONS 'SETQ B)) ,@(%WALK-EACH BODY NIL NAMES))
        `(LET ,BINDINGS ,@(%WALK-EACH BODY NIL NAMES)))))

; (CL:FLET ((name parameters form…)…) form…)
; Evaluates the forms with functions that only they can call.
(DEFMACRO CL:FLET (DEFINITIONS . BODY)
  (%LOCAL-FUNCTIONS DEFINITIONS BODY NIL))

; (CL:LABELS ((name parameters form…)…) form…)
; Is CL:FLET, but the functions can call each other and themselves.
(DEFMACRO CL:LABELS (DEFINITIONS . BODY)
  (%LOCAL-FUNCTIONS DEFINITIONS BODY T))

; (CL:MACROLET ((name pattern form…)…) form…)
; Evaluates the forms with macros that only they can use.
(DEFMACRO CL:MACROLET (DEFINITIONS . BODY)
  (CONS 'PROGN (%WALK-EACH BODY NIL (FOR D IN DEFINITIONS
                                      COLLECT `(,(CAR D) (LAMBDA ($$FORM) ,(%MACRO-BODY (CADR D) (CDDR D))))))))

; (DESTRUCTURING-BIND pattern value form…)
; Evaluates the forms with the variables of a PATTERN, as for DEFMACRO, bound to the parts of VALUE.
(DEFMACRO DESTRUCTURING-BIND (PATTERN VALUE . BODY)
  (%NEST-BINDINGS `(($$WHOLE ,VALUE) ,@(%DESTRUCTURE PATTERN '$$WHOLE)) BODY))

; What CL:VALUES was last given. A form has those values if it returns the first of them.
(SETQ %VALUES T)

; Returns the first of VALUES, and leaves the others for CL:MULTIPLE-VALUE-BIND and its kin.
(DE CL:VALUES (&REST VALUES)
  (CAR (SETQ %VALUES VALUES)))

(DE %FORGET-VALUES ()
  (SETQ %VALUES T))

(DE %ALL-VALUES-OF (FIRST)
  (PROG1 (IF (AND (NEQ %VALUES T) (EQ (CAR %VALUES) FIRST)) %VALUES (LIST FIRST))
         (%FORGET-VALUES)))

; Lists the values of FORM: those of the last CL:VALUES that it called, if it returns the first of them.
(DEFMACRO CL:MULTIPLE-VALUE-LIST (FORM)
  (%CODE `(%ALL-VALUES-OF (PROGN (%FORGET-VALUES) ,FORM))))

; (CL:MULTIPLE-VALUE-BIND (variable…) values form…)
; Evaluates the forms with the variables bound to what the form VALUES gives.
(DEFMACRO CL:MULTIPLE-VALUE-BIND (VARIABLES FORM . BODY)
  `(%LIBRARY DESTRUCTURING-BIND ,VARIABLES (CL:MULTIPLE-VALUE-LIST ,FORM) ,@BODY))

; Assigns the values of FORM to VARIABLES, and returns the first.
(DEFMACRO CL:MULTIPLE-VALUE-SETQ (VARIABLES FORM)
  (%CODE `(LET (($$VALUES (CL:MULTIPLE-VALUE-LIST ,FORM)))
            ,@(FOR V IN VARIABLES AS I FROM 1 COLLECT (%CODE `(SETQ ,V (CAR (NTH $$VALUES ,I)))))
            (CAR $$VALUES))))

; Calls FN with ARGUMENTS, of which the last is a list of more.
(DE CL:APPLY (FN &REST ARGUMENTS)
  (APPLY FN (APPLY (FUNCTION LIST*) ARGUMENTS)))

; Returns X as it is.
(DE CL:IDENTITY (X) X)

; Raises an error whose message is what FORMAT makes of CONTROL and ARGUMENTS.
; Raises USER.
(DE CL:ERROR (CONTROL &REST ARGUMENTS)
  (ERROR (IF (STRINGP CONTROL) (CL:APPLY (FUNCTION CL:FORMAT) NIL CONTROL ARGUMENTS) (CONS CONTROL ARGUMENTS))))

; Is CL:ERROR. It ignores CONTINUING, which says what going on would do.
; Raises USER.
(DE CL:CERROR (CONTINUING CONTROL &REST ARGUMENTS)
  (CL:APPLY (FUNCTION CL:ERROR) CONTROL ARGUMENTS))

; Prints a warning on the console, made as by FORMAT, and returns NIL.
(DE CL:WARN (CONTROL &REST ARGUMENTS)
  (FORMAT T "~&Warning: ~A~%" (CL:APPLY (FUNCTION CL:FORMAT) NIL CONTROL ARGUMENTS)))

; (CL:ASSERT test places control argument…)
; Raises an error unless TEST is true.
; Raises USER.
(DEFMACRO CL:ASSERT (TEST PLACES . MESSAGE)
  `(COND (,TEST NIL) (T (CL:ERROR ,@(OR MESSAGE `("the assertion ~S failed" ',TEST))))))
