; The Interlisp manual's less common forms of control, definitions and errors.

;;; Section: Control

; (SELECTC x (key form…) default)
; Is SELECTQ, but each KEY is evaluated, and gives one key or a list of them.
(DEFMACRO SELECTC (KEY . CLAUSES)
  `(LET (($$KEY ,KEY))
     (COND ,@(FOR TAIL ON CLAUSES WHEN (OR (NULL (CDR TAIL)) (NOT (%HEADED (CAR TAIL) '*)))
               COLLECT (IF (CDR TAIL)
                           `((%LIBRARY EQMEMB $$KEY ,(CAAR TAIL)) ,@(OR (CDAR TAIL) '(NIL)))
                           `(T ,(CAR TAIL)))))))

; (SELCHARQ code (name form…) ((name…) form…) default)
; Is SELECTQ of a character's CODE, with keys that are names as for CHARCODE.
; Raises BAD-ARGUMENT.
(DEFMACRO SELCHARQ (CODE . CLAUSES)
  `(%LIBRARY SELECTQ ,CODE
             ,@(FOR TAIL ON CLAUSES
                 COLLECT (IF (AND (CDR TAIL) (NOT (%COMMENTP (CAR TAIL))))
                             (CONS (CHARCODE.DECODE (CAAR TAIL)) (CDAR TAIL))
                             (CAR TAIL)))))

; Returns the value of FORM, which is evaluated only the first time.
(DEFMACRO CONSTANT (FORM)
  (LET ((CELL (KWOTE (LIST NIL))))
    (%CODE `(CAAR (COND ((CAR ,CELL) ,CELL) (T (RPLACA ,CELL (LIST ,FORM))))))))

(MOVD 'CONSTANT 'DEFERREDCONSTANT)
(MOVD 'CONSTANT 'LOADTIMECONSTANT)

; (UNINTERRUPTABLY form…)
; Is PROGN. Interlisp ignores the keyboard meanwhile; here other processes still run.
(DEFMACRO UNINTERRUPTABLY BODY
  `(PROGN ,@BODY))

; Evaluates the value of FORM N times, as RPTQ does.
; Raises NOT-NUMBER.
(DE RPT (N FORM)
  (EVAL (LIST '%LIBRARY 'RPTQ N FORM)))

; Returns the value of FORM with the variables in a list of PAIRS bound to their CDRs.
(DE EVALA (FORM PAIRS)
  (EVAL `(LET ,(FOR PAIR IN (REVERSE PAIRS) COLLECT (LIST (CAR PAIR) (KWOTE (CDR PAIR)))) ,FORM)))

; Takes any arguments, and returns T.
(DE TRUE (&REST IGNORED) T)

; Takes any arguments, and returns 0.
(DE ZERO (&REST IGNORED) 0)

; What the innermost RESETLST is to undo, latest first. Each is a list (old-value function argument…).
(%SPECIAL '%RESETS)
(SETQ %RESETS NIL)

; (RESETLST form…)
; Evaluates each FORM and returns the last value. However it is left, it then undoes each RESETSAVE
; made meanwhile, with the variable RESETSTATE bound to NIL, or to `ERROR` if it did not finish.
(DEFMACRO RESETLST BODY
  (LIST '%LIBRARY '%RESETLST (CONS '%THUNK BODY)))

(DE %RESETLST (BODY)
  (LET ((%RESETS NIL) (STATE 'ERROR))
    (UNWIND-PROTECT (PROG1 (APPLY* BODY) (SETQ STATE NIL))
      (WHILE %RESETS BIND ENTRY
        DO (SETQ ENTRY (POP %RESETS))
           (EVALA `(%LIBRARY APPLY ',(CADR ENTRY) ',(CDDR ENTRY)) `((OLDVALUE . ,(CAR ENTRY)) (RESETSTATE . ,STATE)))))))

; (RESETSAVE variable value)
; (RESETSAVE form undo)
; Sets the global VARIABLE until the RESETLST ends. Or it evaluates FORM, and then the RESETLST applies the list that UNDO
; gives, with OLDVALUE bound to the form's value. With no UNDO, the form's function is called with that value.
(DEFMACRO RESETSAVE (FORM &OPTIONAL UNDO)
  (COND ((%VARIABLEP FORM)
         (%CODE `(PROGN (%NOTE-RESET (LIST 'SETTOPVAL ',FORM (GETTOPVAL ',FORM))) (SETTOPVAL ',FORM ,UNDO))))
        (UNDO `(%LIBRARY %NOTE-RESET ,UNDO ,FORM))
        (T (%CODE `(LET (($$OLD ,FORM))
                     (%NOTE-RESET (LIST ',(CAR (IF (%HEADED FORM 'SETQ) (CADDR FORM) FORM)) $$OLD) $$OLD))))))

(DE %NOTE-RESET (UNDO OLD)
  (AND UNDO (PUSH %RESETS (CONS OLD (MKLIST UNDO))))
  OLD)

; (RESETFORM setting form…)
; Is a RESETLST of `(RESETSAVE setting)` and each FORM.
(DEFMACRO RESETFORM (SETTING . BODY)
  `(%LIBRARY RESETLST (%LIBRARY RESETSAVE ,SETTING) ,@BODY))

; (RESETVARS (variable…) statement…)
; Is PROG. Variables are dynamic, so binding one has the effect of setting it for a while.
(DM RESETVARS (FORM)
  (CONS 'PROG (CDR FORM)))

; Returns the value of FORM with VARIABLE bound to VALUE.
(DEFMACRO RESETVAR (VARIABLE VALUE FORM)
  `(LET ((,VARIABLE ,VALUE)) ,FORM))

;;; Section: Places and records

; Exchanges the values of the places A and B.
; Raises SYNTAX.
(DEFMACRO SWAP (A B)
  (%MODIFY A (LAMBDA (OLD PLACE)
               `(LET (($$SWAPPED ,OLD))
                  (%LIBRARY CHANGE ,B (%LIBRARY PROG1 $$SWAPPED (SETQ $$SWAPPED DATUM)))
                  ,(%STORE PLACE '$$SWAPPED)))))

; Puts the items of LIST at the front of the list in PLACE, and returns the new list.
; Raises SYNTAX.
(DEFMACRO PUSHLIST (PLACE LIST)
  (%MODIFY PLACE (LAMBDA (OLD PLACE) (%STORE PLACE (%CODE `(APPEND ,LIST ,OLD))))))

(%ALSO-IN-LOWER-CASE '(SWAP PUSHLIST))

; Adds 1 to VARIABLE, and returns the sum.
; Raises NOT-NUMBER.
(DEFMACRO ADD1VAR (VARIABLE)
  (%CODE `(SETQ ,VARIABLE (ADD1 ,VARIABLE))))

; Takes 1 from VARIABLE, and returns the difference.
; Raises NOT-NUMBER.
(DEFMACRO SUB1VAR (VARIABLE)
  (%CODE `(SETQ ,VARIABLE (SUB1 ,VARIABLE))))

;;; Section: Definitions

(MOVD 'GETD 'FGETD)

; Is MOVD, unless TO has a definition, when it returns NIL.
; Raises NOT-SYMBOL.
(DE MOVD? (FROM TO)
  (AND (NULL (GETD TO)) (MOVD FROM TO)))

; Is PUTD, with neither operand evaluated, and returns NAME.
; Raises NOT-SYMBOL.
(DF PUTDQ (NAME DEFINITION)
  (PUTD NAME DEFINITION)
  NAME)

; Is PUTDQ, unless NAME has a definition, when it returns NIL.
; Raises NOT-SYMBOL.
(DF PUTDQ? (NAME DEFINITION)
  (AND (NULL (GETD NAME)) (PUTD NAME DEFINITION) NAME))

; Is true if FN is defined by a list, or is such a list.
(DE EXPRP (FN)
  (AND (LISTP (IF (LITATOM FN) (GETD FN) FN)) T))

; Is true if FN is one of the library's functions.
(DE CCODEP (FN)
  (AND (%LIBRARYP FN) (NEQ (FNTYP FN) 'MACRO)))

(MOVD 'CCODEP 'SUBRP)

; Returns 0 if FN evaluates its arguments and has a parameter for each, 1 more if it does not
; evaluate them, and 2 more if it takes any number. It returns NIL if FN is no function.
(DE ARGTYPE (FN)
  (LISTGET '(EXPR 0 SUBR 0 FUNARG 0 FEXPR 1 FSUBR 1 EXPR* 2 SUBR* 2 FEXPR* 3 FSUBR* 3) (FNTYP FN)))

; Returns the number of parameters of FN, which is 1 if it takes any number of arguments.
; Raises NOT-FUNCTION.
(DE NARGS (FN)
  (LET ((PARAMETERS (ARGLIST (IF (%HEADED FN 'FUNARG) (CADR FN) FN))))
    (IF (%VARIABLEP PARAMETERS) 1 (LENGTH (LDIFFERENCE PARAMETERS '(&OPTIONAL &REST))))))

; Returns the arguments of an NLAMBDA as a list, without any quotes.
(DE NLAMBDA.ARGS (ARGUMENTS)
  (FOR X IN (MKLIST (IF (%HEADED ARGUMENTS 'QUOTE) (CADR ARGUMENTS) ARGUMENTS)) COLLECT (IF (%HEADED X 'QUOTE) (CADR X) X)))

; Gives NAME a DEFINITION of a TYPE, and returns the name. `FNS` and `VARS` are its function and its
; global value. One of any other type is for Interlisp's file package, and is only kept for GETDEF.
; Raises NOT-SYMBOL.
(DE PUTDEF (NAME TYPE DEFINITION)
  (SELECTQ TYPE
    ((FNS NIL) (PUTD NAME DEFINITION))
    (VARS (SETTOPVAL NAME DEFINITION))
    (PUTHASH (LIST NAME TYPE) DEFINITION (OR %DEFINITIONS (SETQ %DEFINITIONS (HASHARRAY 'EQUAL)))))
  NAME)

(SETQ %DEFINITIONS NIL)

; Returns the definition of a TYPE that NAME has, or NIL.
; Raises NOT-SYMBOL.
(DE GETDEF (NAME &OPTIONAL TYPE)
  (SELECTQ TYPE
    ((FNS NIL) (COPY (GETD NAME)))
    (VARS (GETTOPVAL NAME))
    (AND %DEFINITIONS (GETHASH (LIST NAME TYPE) %DEFINITIONS))))

; Keeps the definition of NAME as its property `EXPR`, and returns that word.
; Raises NOT-SYMBOL.
(DE SAVEDEF (NAME)
  (PUTPROP NAME 'EXPR (GETD NAME))
  'EXPR)

; Gives NAME the definition that SAVEDEF kept, and returns `EXPR`, or NIL if there is none.
; Raises NOT-SYMBOL.
(DE UNSAVEDEF (NAME)
  (AND (GETPROP NAME 'EXPR) (PUTD NAME (GETPROP NAME 'EXPR)) 'EXPR))

; Gives NAME any DEFINITION, and returns the name. It will be compiled if it proves busy, as any function is.
; Raises NOT-SYMBOL.
(DE COMPILE1 (NAME &OPTIONAL DEFINITION)
  (AND DEFINITION (PUTD NAME DEFINITION))
  NAME)

(MOVD 'COMPILE1 'COMPILE!)

; Has the function FN call NEW where it called OLD, and returns FN, or NIL if it is not defined by a list.
(DE CHANGENAME (FN OLD NEW)
  (AND (EXPRP FN) (PUTD FN (SUBST NEW OLD (GETD FN))) FN))

;;; Section: Errors

; Is ERROR, for what a program cannot go on from. With no MESSAGE that is "Help!".
; Raises USER.
(DE INTERLISP:HELP (&OPTIONAL MESSAGE CULPRIT)
  (ERROR (OR MESSAGE "Help!") CULPRIT))

; Raises the error "Shouldn't happen!", with any MESSAGE.
; Raises USER.
(DE SHOULDNT (&OPTIONAL MESSAGE)
  (ERROR "Shouldn't happen!" MESSAGE))

; Raises an error with one of Interlisp's own messages.
; Raises BAD-ARGUMENT.
(DE LISPERROR (MESSAGE CULPRIT)
  (%ERROR 'BAD-ARGUMENT MESSAGE CULPRIT))

; Raises the error for a bad argument, X.
; Raises BAD-ARGUMENT.
(DE \ILLEGAL.ARG (X)
  (%ERROR 'BAD-ARGUMENT "not a possible argument" X))

;;; Section: Processes

; Returns a lock for WITH.MONITOR. It ignores NAME.
(DE CREATE.MONITORLOCK (&OPTIONAL NAME)
  (LIST (SEMAPHORE 1)))

; (WITH.MONITOR lock form…)
; Evaluates each FORM while no other process holds LOCK, and returns the last value.
(DEFMACRO WITH.MONITOR (LOCK . BODY)
  `(%LIBRARY %WITH-MONITOR ,LOCK (%THUNK ,@BODY)))

; A lock is a pair of a semaphore and the process that holds it, which may enter again.
(DE %WITH-MONITOR (LOCK BODY)
  (COND ((EQ (CDR LOCK) (THIS-PROCESS)) (APPLY* BODY))
        (T (OBTAIN (CAR LOCK))
           (RPLACD LOCK (THIS-PROCESS))
           (UNWIND-PROTECT (APPLY* BODY) (RPLACD LOCK NIL) (RELEASE (CAR LOCK))))))

; Is YIELD in saved files.
(DE INTERLISP:BLOCK ()
  (YIELD)
  NIL)
